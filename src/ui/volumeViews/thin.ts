/** A volume as the 3-D rendering takes it: 256 greys, and few enough voxels for any texture. */
import { levelOf, type DisplayWindow } from '../../core/picture.ts';
import type { ShownVolume } from './planes.ts';

/** The side of a 3-D texture that WebGL2 promises. */
const MAX_SIDE = 256;

export interface ThinVolume {
  shape: readonly number[];
  spacing: readonly number[];
  levels: Uint8Array;
}

/**
 * Each voxel is the mean of a block, and black below the `ready` slices. It yields after each of
 * its slices, so that the caller can let the page breathe.
 */
export function* thin(
  { shape, spacing, values }: ShownVolume,
  [low, high]: DisplayWindow,
  ready: number,
  maxSide = MAX_SIDE,
): Generator<void, ThinVolume> {
  const steps = shape.map((count) => Math.ceil(count / maxSide));
  // The few voxels that fill no block are left out.
  const [depth, height, width] = shape.map((count, axis) => Math.floor(count / steps[axis]));
  const [stepZ, stepY, stepX] = steps;
  const block = stepZ * stepY * stepX;
  const levels = new Uint8Array(depth * height * width);
  const sums = new Float32Array(height * width);
  for (let z = 0; z < depth && (z + 1) * stepZ <= ready; z++) {
    sums.fill(0);
    for (let slice = z * stepZ; slice < (z + 1) * stepZ; slice++)
      for (let row = 0; row < height * stepY; row++) {
        const line = values.subarray((slice * shape[1] + row) * shape[2]);
        addLine(line, stepX, sums, Math.floor(row / stepY) * width, width);
      }
    const gain = 255 / (high - low);
    for (let i = 0; i < sums.length; i++)
      levels[z * sums.length + i] = levelOf(sums[i] / block, low, gain, 255);
    yield;
  }
  return {
    shape: [depth, height, width],
    spacing: spacing.map((side, axis) => side * steps[axis]),
    levels,
  };
}

function addLine(line: Float32Array, step: number, sums: Float32Array, at: number, count: number) {
  for (let x = 0, from = 0; x < count; x++) {
    let sum = 0;
    for (const end = from + step; from < end; from++) sum += line[from];
    sums[at + x] += sum;
  }
}
