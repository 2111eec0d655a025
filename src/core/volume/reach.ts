/** Which rows see which slices. Off the source's plane a slice falls on many rows, the more the wider it is. */
import { clamp } from '../clamp.ts';
import type { Span } from '../space.ts';
import {
  centreRowOf,
  centreSliceOf,
  rowsOf,
  rowsPerSlice,
  type VolumeGeometry,
} from './geometry.ts';

/** The radius of the volume's corners, and that of the cylinder which holds an object in it. */
export function radiiOf({ width, height, pixelSize }: VolumeGeometry) {
  return {
    corner: (Math.hypot(width, height) * pixelSize) / 2,
    cylinder: (Math.max(width, height) * pixelSize) / 2,
  };
}

/** How many rows high a voxel appears, at this radius behind the axis and before it. */
function heightsAt(geometry: VolumeGeometry, radius: number): number[] {
  const share = geometry.beam === 'cone' ? radius / geometry.sourceOrigin : 0;
  return [1 + share, 1 - share].map((distance) => rowsPerSlice(geometry) / distance);
}

/** The cells that a span's ends fall in, when cell `from` goes to `to` at any of these scales. */
function mapped([first, end]: Span, from: number, to: number, scales: number[]): Span {
  const edges = scales.flatMap((scale) =>
    [first, end].map((edge) => to + 0.5 + (edge - 0.5 - from) * scale),
  );
  return [Math.floor(Math.min(...edges) + 1e-9), Math.ceil(Math.max(...edges) - 1e-9)];
}

export function within([first, end]: Span, [least, most]: Span): Span {
  const start = clamp(first, least, most);
  return [start, clamp(end, start, most)];
}

export const widened = ([first, end]: Span, by: number): Span => [first - by, end + by];
export const lengthOf = ([first, end]: Span) => end - first;

/** The rows that these slices fall on, out to this radius. They may lie beyond the detector. */
export function rowsSeeing(geometry: VolumeGeometry, slices: Span, radius: number): Span {
  const heights = heightsAt(geometry, radius);
  return mapped(slices, centreSliceOf(geometry), centreRowOf(geometry), heights);
}

/** The slices that these rows' rays cross, out to this radius. They may lie beyond the volume. */
export function slicesSeen(geometry: VolumeGeometry, rows: Span, radius: number): Span {
  const scales = heightsAt(geometry, radius).map((height) => 1 / height);
  return mapped(rows, centreRowOf(geometry), centreSliceOf(geometry), scales);
}

export const allRows = (geometry: VolumeGeometry): Span => [0, rowsOf(geometry)];

/** Cuts a span at each multiple of `length` after `origin`. */
export function piecesOf([first, end]: Span, length: number, origin = first): Span[] {
  const pieces: Span[] = [];
  for (let at = first; at < end;) {
    const next = Math.min(end, origin + (Math.floor((at - origin) / length) + 1) * length);
    pieces.push([at, next]);
    at = next;
  }
  return pieces;
}
