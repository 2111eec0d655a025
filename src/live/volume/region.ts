/** The part of a volume that is to be made. */
import { clamp } from '../../core/clamp.ts';
import type { Span } from '../../core/space.ts';

/** In shares of the whole volume, so that it stays the same part at another binning. */
export interface Region {
  /** From the top of the volume. */
  top: number;
  bottom: number;
  /** About the axis. */
  width: number;
}

export const WHOLE_REGION: Region = { top: 0, bottom: 1, width: 1 };

/** The whole volume, and the slices of it that can be made. */
export interface Extent {
  geometry: { depth: number; width: number };
  slices: Span;
}

const within = (value: number, least: number, most: number) =>
  clamp(Math.round(value), least, most);

/** At least one. */
export function slicesIn({ top, bottom }: Region, { geometry, slices }: Extent): Span {
  const first = within(top * geometry.depth, slices[0], slices[1] - 1);
  return [first, within(bottom * geometry.depth, first + 1, slices[1])];
}

/** In voxels. */
export function widthOf(region: Region, { geometry }: Extent): number {
  return within(region.width * geometry.width, 1, geometry.width);
}

/** This share of the region's slices, around its middle. */
export function slabOf(region: Region, extent: Extent, share: number): Region {
  const [first, end] = slicesIn(region, extent).map((slice) => slice / extent.geometry.depth);
  const [middle, half] = [(first + end) / 2, (share * (end - first)) / 2];
  return { ...region, top: middle - half, bottom: middle + half };
}
