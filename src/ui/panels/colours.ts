import {
  interpolateCividis,
  interpolateInferno,
  interpolateMagma,
  interpolateTurbo,
  interpolateViridis,
} from 'd3-scale-chromatic';
import { levelOf, type DisplayWindow } from '../../core/picture.ts';
import type { ColourMap } from '../../state/view.ts';
import type { Layer } from './layer.ts';

/** `heat` is for the size of an error, and `signed` for a difference. */
export type Colours = ColourMap | 'heat' | 'signed';

/** From a share of the window to red, green and blue, each 0 to 255. */
type Ramp = (share: number) => number[];

/** The library writes some maps as "#rrggbb" and others as "rgb(r, g, b)". */
const channelsOf = (colour: string) =>
  colour.startsWith('#')
    ? [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16))
    : colour.match(/[\d.]+/g)!.map(Number);

const fromLibrary =
  (interpolate: (share: number) => string): Ramp =>
  (share) =>
    channelsOf(interpolate(share));

const through =
  (...stops: string[]): Ramp =>
  (share) => {
    const position = share * (stops.length - 1);
    const below = Math.min(Math.floor(position), stops.length - 2);
    const [from, to] = stops.slice(below, below + 2).map(channelsOf);
    return from.map((channel, i) => channel + (position - below) * (to[i] - channel));
  };

const RAMPS: Record<Colours, Ramp> = {
  grey: through('#000000', '#ffffff'),
  viridis: fromLibrary(interpolateViridis),
  inferno: fromLibrary(interpolateInferno),
  magma: fromLibrary(interpolateMagma),
  cividis: fromLibrary(interpolateCividis),
  turbo: fromLibrary(interpolateTurbo),
  heat: fromLibrary(interpolateInferno),
  // The library's diverging maps are light at zero, which would glare beside the other pictures.
  signed: through('#bfe0ff', '#3b86dd', '#0c0f14', '#d9741a', '#ffe0b3'),
};

const STEPS = 16;

/** CSS colours at equal distances along a scale. */
export const stopsOf = (colours: Colours): readonly string[] =>
  Array.from(
    { length: STEPS + 1 },
    (_, i) =>
      `rgb(${RAMPS[colours](i / STEPS)
        .map(Math.round)
        .join()})`,
  );

export const gradientOf = (colours: Colours) =>
  `linear-gradient(to right, ${stopsOf(colours).join()})`;

const tables = new Map<Colours, Uint32Array>();

function tableOf(colours: Colours): Uint32Array {
  const known = tables.get(colours);
  if (known) return known;
  const bytes = new Uint8ClampedArray(4 * 256);
  for (let level = 0; level < 256; level++)
    bytes.set([...RAMPS[colours](level / 255), 255], 4 * level);
  const table = new Uint32Array(bytes.buffer);
  tables.set(colours, table);
  return table;
}

/** The layer's pixels, as both the screen and an exported PNG have them. */
export function pixelsOf(
  layer: Layer,
  window: DisplayWindow,
  colours: Colours,
  reuse?: ImageData,
): ImageData {
  const { width, height, values, minus, absolute } = layer;
  const pixels =
    reuse?.width === width && reuse.height === height ? reuse : new ImageData(width, height);
  const words = new Uint32Array(pixels.data.buffer);
  const table = tableOf(colours);
  const [low, gain] = [window[0], 255 / (window[1] - window[0])];
  for (let i = 0; i < words.length; i++) {
    const value = minus ? values[i] - minus[i] : values[i];
    words[i] = table[levelOf(absolute ? Math.abs(value) : value, low, gain, 255)];
  }
  return pixels;
}
