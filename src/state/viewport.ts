/**
 * Which part of a picture a frame shows. A frame's **shape** is its aspect over the picture's: 1 if
 * it fits the picture, and 2 if the whole picture takes half its width.
 */
import { clamp } from '../core/clamp.ts';

/** A place in a picture, from (0, 0) at its top left corner to (1, 1). */
export type Spot = readonly [x: number, y: number];

/** At zoom 1 the whole picture just fits in its frame. */
export interface Viewport {
  zoom: number;
  centre: Spot;
}

/** A rectangle of a picture, in shares of its sides or in its pixels. */
export interface Part {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Size {
  width: number;
  height: number;
}

/** What a frame covers, in shares of the picture. Along an axis with margins its span is over 1. */
export interface Sight {
  centre: Spot;
  span: Spot;
}

export const WHOLE: Viewport = { zoom: 1, centre: [0.5, 0.5] };

export const eachAxis = (of: (axis: 0 | 1) => number): Spot => [of(0), of(1)];

/** A margin shows only along an axis that is wholly in view, and then equally on both sides. */
export function sightOf({ zoom, centre }: Viewport, shape = 1): Sight {
  const span = [Math.max(1, shape) / zoom, Math.max(1, 1 / shape) / zoom] as const;
  const half = eachAxis((i) => Math.min(1, span[i]) / 2);
  return { span, centre: eachAxis((i) => clamp(centre[i], half[i], 1 - half[i])) };
}

/** For a frame that fits its picture, and is to hold all that a frame of this shape shows. */
export function enclosing({ zoom, centre }: Viewport, shape: number): Viewport {
  return { zoom: Math.max(1, zoom / Math.max(shape, 1 / shape)), centre };
}

/** From shares of the picture to shares of the frame. */
export const toFrame = ({ centre, span }: Sight, spot: Spot) =>
  eachAxis((i) => (spot[i] - centre[i]) / span[i] + 0.5);

/** From shares of the frame to shares of the picture, which in a margin are outside 0 to 1. */
export const toPicture = ({ centre, span }: Sight, place: Spot) =>
  eachAxis((i) => centre[i] + (place[i] - 0.5) * span[i]);

/** The part of the picture in view, in shares. */
export function partInView(viewport: Viewport, shape = 1): Part {
  const { centre, span } = sightOf(viewport, shape);
  const [width, height] = eachAxis((i) => Math.min(1, span[i]));
  return { left: centre[0] - width / 2, top: centre[1] - height / 2, width, height };
}

/** The whole pixels nearest to a part that is given in shares, and at least one. */
export function inPixels(part: Part, size: Size): Part {
  function along(from: number, share: number, length: number) {
    const first = clamp(Math.round(from * length), 0, length - 1);
    return [first, clamp(Math.round((from + share) * length) - first, 1, length - first)];
  }
  const [left, width] = along(part.left, part.width, size.width);
  const [top, height] = along(part.top, part.height, size.height);
  return { left, top, width, height };
}
