/** How the results are looked at. Panels of the same space share zoom, pan and the cursor. */
import { create } from 'zustand';
import { clamp } from '../core/clamp.ts';
import type { ImagePoint } from '../core/metrics/lineProfile.ts';
import type { DisplayWindow } from '../core/picture.ts';
import { PLANES, USUAL_CUT, type Cut, type Place } from '../core/volume/cut.ts';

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

/** A place in a picture, from (0, 0) at its top left corner to (1, 1). */
export type Spot = readonly [x: number, y: number];

export interface Viewport {
  zoom: number;
  centre: Spot;
}

interface View {
  viewports: Record<Space, Viewport>;
  cursor?: { space: Space; spot: Spot };
  /** A scale that is absent has its automatic window. */
  windows: Partial<Record<Scale, DisplayWindow>>;
  /** Of the pictures on the `image` scale. */
  colourMap: ColourMap;
  /** Opposite corners of the rectangle whose values are measured. */
  region?: readonly [Spot, Spot];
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

export const WHOLE: Viewport = { zoom: 1, centre: [0.5, 0.5] };
const MAX_ZOOM = 128;

export const useView = create<View>(() => ({
  viewports: { image: WHOLE, sinogram: WHOLE },
  windows: {},
  colourMap: 'grey',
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

function setViewport(space: Space, zoom: number, [x, y]: Spot): void {
  const half = 0.5 / zoom;
  const centre = [clamp(x, half, 1 - half), clamp(y, half, 1 - half)] as const;
  useView.setState(({ viewports }) => ({ viewports: { ...viewports, [space]: { zoom, centre } } }));
}

/** The spot `about` stays where it is on screen. */
export function zoomBy(space: Space, factor: number, about?: Spot): void {
  const { zoom, centre } = useView.getState().viewports[space];
  const next = clamp(zoom * factor, 1, MAX_ZOOM);
  const [x, y] = about ?? centre;
  setViewport(space, next, [
    x + ((centre[0] - x) * zoom) / next,
    y + ((centre[1] - y) * zoom) / next,
  ]);
}

/** By shares of the panel's width and height. */
export function panBy(space: Space, right: number, down: number): void {
  const { zoom, centre } = useView.getState().viewports[space];
  setViewport(space, zoom, [centre[0] + right / zoom, centre[1] + down / zoom]);
}

export function showWhole(): void {
  useView.setState({ viewports: { image: WHOLE, sinogram: WHOLE } });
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

export function pixelAt(
  [x, y]: Spot,
  { width, height }: { width: number; height: number },
): ImagePoint {
  return [clamp(Math.floor(x * width), 0, width - 1), clamp(Math.floor(y * height), 0, height - 1)];
}
