// A volume's geometry along the axis, and its kernel: see core/volume/footprint.ts.
//
// The projectors work on columns: the values of one pixel in all slices, or of one bin in all rows,
// one after another. The float before a column is always zero, and a few after it are spare.
import { roundUp4 } from '../arrays';

export enum Box {
  long,
  short,
  bin,
  none,
}

/** How a column of voxels meets a column of the detector. */
export enum Along {
  /** Each voxel and row share the length by which they overlap. */
  overlap,
  /** A voxel's centre is interpolated between two rows. */
  interpolated,
  /** Each slice has its own row. */
  level,
}

export let slices: i32 = 1;
export let rows: i32 = 1;
export let centreSlice: f64 = 0;
export let centreRow: f64 = 0;
export let rowsPerSlice: f64 = 1;
/** Bytes from one column to the next, in the volume and on the detector. */
export let voxelStride: usize = 0;
export let rayStride: usize = 0;

/** The two rooms are what the columns have space for, which a part of a volume need not fill. */
export function setVolume(
  sliceCount: i32,
  rowCount: i32,
  sourceSlice: f64,
  sourceRow: f64,
  rowsPerVoxel: f64,
  sliceRoom: i32,
  rowRoom: i32,
): void {
  slices = sliceCount;
  rows = rowCount;
  centreSlice = sourceSlice;
  // On the grid of the fixed-point places their sums are exact, so slabs agree to the bit.
  centreRow = nearest(sourceRow * 4294967296) / 4294967296;
  rowsPerSlice = rowsPerVoxel;
  voxelStride = <usize>(roundUp4(sliceRoom + 2) + 8) * 4;
  rayStride = <usize>(roundUp4(rowRoom + 2) + 8) * 4;
}

export let wideBox: Box = Box.long;
export let narrowBox: Box = Box.short;
export let leastNarrow: f32 = 0;
export let averaged: bool = true;
export let along: Along = Along.overlap;
/** FDK's distance weight takes the place of the ray's length in the voxel. */
export let isFbp: bool = false;

export function setKernel(
  wide: Box,
  narrow: Box,
  ramp: f32,
  mean: bool,
  axial: Along,
  fbp: bool,
): void {
  wideBox = wide;
  narrowBox = narrow;
  leastNarrow = ramp;
  averaged = mean;
  along = axial;
  isFbp = fbp;
}
