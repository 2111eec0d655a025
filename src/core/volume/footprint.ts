/**
 * Separable footprints, after Long, Fessler and Balter, "3D Forward and Back-Projection for X-Ray CT
 * Using Separable Footprints". What a voxel gives to a detector pixel is a weight across the bins,
 * which a whole column of voxels shares, times a weight along the rows, times the ray's obliquity.
 * This is the definition that all back ends are tested against.
 */
import { centreOf, direction } from '../geometry.ts';
import type { Kernel } from '../operators/operator.ts';
import { hat } from '../projectors/pixelInView.ts';
import { centreRowOf, centreSliceOf, rowsPerSlice, type VolumeGeometry } from './geometry.ts';

/**
 * Across the bins, a footprint is a trapezoid: two boxes convolved. Their widths are those of the
 * longer and the shorter shadow that the voxel's sides cast, of a bin, or none.
 */
type Box = 'long' | 'short' | 'bin' | 'none';

export interface SeparableRow {
  boxes: readonly [wider: Box, narrower: Box];
  /** A bin takes the trapezoid's mean, and not its value at the bin's centre. */
  averaged: boolean;
  /** A voxel is interpolated between two rows at its centre, and not shared out by its height. */
  voxelDriven: boolean;
}

/** In a parallel beam, each is the projector of that name in ../projectors. */
export const SEPARABLE: Partial<Record<Kernel, SeparableRow>> = {
  strip: { boxes: ['long', 'short'], averaged: true, voxelDriven: false },
  line: { boxes: ['long', 'short'], averaged: false, voxelDriven: false },
  joseph: { boxes: ['long', 'long'], averaged: false, voxelDriven: false },
  distance: { boxes: ['long', 'none'], averaged: true, voxelDriven: false },
  pixel: { boxes: ['bin', 'bin'], averaged: false, voxelDriven: true },
  fbp: { boxes: ['bin', 'bin'], averaged: false, voxelDriven: true },
};

/**
 * The narrower box is at least this share of the wider. A ray that samples the trapezoid needs a
 * slope on its edges that is gentle beside float32's rounding of the ray's place.
 */
export const edgeRamp = (averaged: boolean) => (averaged ? 2 ** -10 : 2 ** -6);

/** One column of voxels as one view sees it. */
export interface ColumnInView {
  /** Where its centre falls, in bins. */
  position: number;
  /** The trapezoid's boxes, in bins. */
  wide: number;
  narrow: number;
  /** What a voxel's weights across the bins sum to. */
  mass: number;
  /** Where the middle of slice 0 falls, in rows, and how many rows high a voxel is. */
  firstRow: number;
  height: number;
}

export function columnInView(
  geometry: VolumeGeometry,
  kernel: Kernel,
  { boxes, averaged, voxelDriven }: SeparableRow,
  [view, row, column]: readonly number[],
): ColumnInView {
  const { width, height, pixelSize, binSize } = geometry;
  const cone = geometry.beam === 'cone' ? geometry : undefined;
  const [cos, sin] = direction(geometry.anglesDeg[view]);
  const [x, y] = [column - (width - 1) / 2, (height - 1) / 2 - row];
  const [across, along] = [x * cos + y * sin, y * cos - x * sin];
  const perSource = cone ? pixelSize / cone.sourceOrigin : 0;
  // How much larger it appears than a voxel on the axis.
  const nearness = 1 / (1 + along * perSource);
  const slope = across * perSource * nearness;
  const density =
    (nearness * pixelSize * (cone ? cone.sourceDetector / cone.sourceOrigin : 1)) / binSize;
  const shadows = [cos + slope * sin, sin - slope * cos].map((side) => density * Math.abs(side));
  const widths = { long: Math.max(...shadows), short: Math.min(...shadows), bin: 1, none: 0 };
  const wide = widths[boxes[0]];
  const rows = nearness * rowsPerSlice(geometry);
  return {
    position: centreOf(geometry) + across * density,
    wide,
    narrow: Math.max(widths[boxes[1]], edgeRamp(averaged) * wide),
    mass: kernel === 'fbp' ? nearness ** 2 : pixelSize * density * (voxelDriven ? rows : 1),
    firstRow: centreRowOf(geometry) - centreSliceOf(geometry) * rows,
    height: rows,
  };
}

export function weightAcross(column: ColumnInView, averaged: boolean, bin: number): number {
  const { position, wide, narrow, mass } = column;
  const clamp = (value: number, most: number) => Math.min(most, Math.max(0, value));
  const [offset, half] = [bin - position, (wide + narrow) / 2];
  function areaBefore(edge: number): number {
    const past = clamp(edge + half, 2 * half);
    const [rise, fall] = [Math.min(past, narrow), Math.max(past - wide, 0)];
    return past - rise + (rise ** 2 - fall ** 2) / (2 * narrow);
  }
  const share = averaged
    ? areaBefore(offset + 0.5) - areaBefore(offset - 0.5)
    : clamp((half - Math.abs(offset)) / narrow, 1);
  return (mass * share) / wide;
}

export function weightAlong(
  { firstRow, height }: ColumnInView,
  voxelDriven: boolean,
  slice: number,
  row: number,
): number {
  const offset = firstRow + slice * height - row;
  if (voxelDriven) return hat(offset);
  return Math.max(0, Math.min(0.5, offset + height / 2) - Math.max(-0.5, offset - height / 2));
}

/** For each detector pixel, rows × bins: its ray's length over that of the central ray. */
export function obliquities(geometry: VolumeGeometry): Float32Array {
  const { bins, binSize } = geometry;
  if (geometry.beam === 'stack') return new Float32Array(geometry.depth * bins).fill(1);
  const { rows, rowSize, sourceDetector } = geometry;
  const [centre, centreRow] = [centreOf(geometry), centreRowOf(geometry)];
  return new Float32Array(rows * bins).map((_, i) => {
    const [u, v] = [((i % bins) - centre) * binSize, (Math.floor(i / bins) - centreRow) * rowSize];
    return Math.sqrt(1 + (u * u + v * v) / sourceDetector ** 2);
  });
}
