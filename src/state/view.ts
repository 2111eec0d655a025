/** How the results are looked at. Panels of the same space share zoom, pan and the cursor. */
import { create } from 'zustand';
import { clamp } from '../core/clamp.ts';
import type { ImagePoint } from '../core/metrics/lineProfile.ts';
import type { DisplayWindow } from '../core/picture.ts';
import { PLANES, USUAL_CUT, type Cut, type Place } from '../core/volume/cut.ts';
import {
  eachAxis,
  partInView,
  sightOf,
  WHOLE,
  type Part,
  type Size,
  type Spot,
  type Viewport,
} from './viewport.ts';

export { WHOLE, type Spot, type Viewport };

export type Space = 'image' | 'sinogram';
/** Panels with the same scale share a window. */
export type Scale = 'image' | 'sinogram' | 'error' | 'difference';
export const TABS = [
  'curves',
  'convergence',
  'verdict',
  'histogram',
  'centre',
  'profile',
  'pixel',
  'sweep',
  'map',
] as const;
export type Tab = (typeof TABS)[number];

export const COLOUR_MAPS = ['grey', 'viridis', 'inferno', 'magma', 'cividis', 'turbo'] as const;
export type ColourMap = (typeof COLOUR_MAPS)[number];

export interface View {
  viewports: Record<Space, Viewport>;
  /** Of the frame that holds the large pictures: see `viewport.ts`. */
  frameShapes: Record<Space, number>;
  cursor?: { space: Space; spot: Spot };
  /** A scale that is absent has its automatic window. */
  windows: Partial<Record<Scale, DisplayWindow>>;
  /** Of the pictures on the `image` scale. */
  colourMap: ColourMap;
  /** Opposite corners of the rectangle whose values are measured. */
  region?: readonly [Spot, Spot];
  /** A drag on a zoomed image pans, even where the open tab would have it draw. */
  panning: boolean;
  /** Where the wipe divides left from right; absent when they are side by side. */
  wipe?: number;
  /** The plane of a volume that every panel shows. */
  cut: Cut;
  tab: Tab;
  profile: readonly [Spot, Spot];
  probe: Spot;
  xAxis: 'iteration' | 'seconds';
  yAxis: 'linear' | 'log';
}

export const MAX_ZOOM = 128;

export const useView = create<View>(() => ({
  viewports: { image: WHOLE, sinogram: WHOLE },
  frameShapes: { image: 1, sinogram: 1 },
  windows: {},
  colourMap: 'grey',
  panning: false,
  cut: USUAL_CUT,
  tab: 'curves',
  profile: [
    [0.02, 0.5],
    [0.98, 0.5],
  ],
  probe: [0.6, 0.4],
  xAxis: 'iteration',
  yAxis: 'log',
}));

function setViewport(space: Space, viewport: Viewport): void {
  useView.setState(({ viewports }) => ({ viewports: { ...viewports, [space]: viewport } }));
}

/** Takes the viewport to where `move` puts the centre of the large pictures, as far as they can go. */
function moveViewport(space: Space, zoom: number, move: (from: number, axis: 0 | 1) => number) {
  const { viewports, frameShapes } = useView.getState();
  const from = sightOf(viewports[space], frameShapes[space]).centre;
  const wanted = { zoom, centre: eachAxis((i) => move(from[i], i)) };
  setViewport(space, { zoom, centre: sightOf(wanted, frameShapes[space]).centre });
}

/** The spot `about` stays where it is on screen. */
export function zoomBy(space: Space, factor: number, about?: Spot): void {
  const { zoom } = useView.getState().viewports[space];
  const next = clamp(zoom * factor, 1, MAX_ZOOM);
  covering = undefined;
  moveViewport(space, next, (from, i) =>
    about ? about[i] + ((from - about[i]) * zoom) / next : from,
  );
}

/** By shares of the picture's width and height. */
export function panBy(space: Space, by: Spot): void {
  moveViewport(space, useView.getState().viewports[space].zoom, (from, i) => from + by[i]);
}

export function showWhole(): void {
  covering = undefined;
  useView.setState({ viewports: { image: WHOLE, sinogram: WHOLE } });
}

/** The zoom before `fillWidth`, and the one that it has set. */
let covering: { before: number; zoom: number } | undefined;

/**
 * Zooms in until the image covers the width of the frame that it fills. Until the zoom is changed
 * otherwise it follows that frame, which may so come later, change its shape, or go.
 */
export function fillWidth(): void {
  const { zoom } = useView.getState().viewports.image;
  if (covering?.zoom !== zoom) covering = { before: zoom, zoom };
  keepCovering();
}

/** Undoes `fillWidth`, unless the user has zoomed since. */
export function stopFilling(): void {
  const { image } = useView.getState().viewports;
  if (covering?.zoom === image.zoom) setViewport('image', { ...image, zoom: covering.before });
  covering = undefined;
}

function keepCovering(): void {
  const { viewports, frameShapes } = useView.getState();
  if (covering?.zoom !== viewports.image.zoom) return;
  covering.zoom = clamp(frameShapes.image, covering.before, MAX_ZOOM);
  setViewport('image', { ...viewports.image, zoom: covering.zoom });
}

const fillingFrames = new Set<{ space: Space; shape: number }>();

/** Makes a frame that fills its box known, until the function that is returned is called. */
export function addFrame(space: Space, shape: number): () => void {
  const frame = { space, shape };
  function publish(): void {
    const newest = [...fillingFrames].findLast((other) => other.space === space);
    const { frameShapes } = useView.getState();
    useView.setState({ frameShapes: { ...frameShapes, [space]: newest?.shape ?? 1 } });
    keepCovering();
  }
  fillingFrames.add(frame);
  publish();
  return () => {
    fillingFrames.delete(frame);
    publish();
  };
}

/** The part that the large pictures of a space show now, in shares. */
export function shownPart(space: Space, { viewports, frameShapes } = useView.getState()): Part {
  return partInView(viewports[space], frameShapes[space]);
}

export function setWindow(scale: Scale, window: DisplayWindow | undefined): void {
  useView.setState(({ windows }) => ({ windows: { ...windows, [scale]: window } }));
}

/** Moves planes of a volume of this shape, whichever of them is shown. */
export function moveCut(shape: readonly number[], ...places: Place[]): void {
  const { plane, at } = useView.getState().cut;
  const moved = places.map(({ axis, index }) => [PLANES[axis], (index + 0.5) / shape[axis]]);
  useView.setState({ cut: { plane, at: { ...at, ...Object.fromEntries(moved) } } });
}

export function pixelAt([x, y]: Spot, { width, height }: Size): ImagePoint {
  return [clamp(Math.floor(x * width), 0, width - 1), clamp(Math.floor(y * height), 0, height - 1)];
}
