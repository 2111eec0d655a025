/** The calls of assembly/volume, and the memory that they work in. */
import type { Kernel } from '../../core/operators/operator.ts';
import { separableRow } from '../../core/volume/entries.ts';
import { edgeRamp, obliquities } from '../../core/volume/footprint.ts';
import {
  centreRowOf,
  centreSliceOf,
  rowsOf,
  rowsPerSlice,
  type VolumeGeometry,
} from '../../core/volume/geometry.ts';
import { call, enumValue, type BlockAddress, type Call } from './calls.ts';
import { reserved } from './solver/arrays.ts';

/** Floats from one column to the next, as in assembly/volume/grid.ts. */
const columnStride = (length: number) => 4 * Math.ceil((length + 2) / 4) + 8;

export type VolumeArrays = ReturnType<typeof volumeArrays>;

export function volumeArrays(geometry: VolumeGeometry, block: (bytes: number) => BlockAddress) {
  const { width, height, depth, bins, anglesDeg } = geometry;
  const view = 4 * (bins + 1) * columnStride(rowsOf(geometry));
  return {
    voxels: block(4 * width * height * columnStride(depth)),
    rays: block(anglesDeg.length * view),
    obliquity: geometry.beam === 'cone' ? block(view) : undefined,
  };
}

/** The most that a thread needs for a run of shadows, and for a column of its own. */
export function volumeScratch(geometry: VolumeGeometry) {
  return {
    shadows: 4 * (192 + 16 * geometry.bins),
    column: 48 + 4 * columnStride(rowsOf(geometry)),
  };
}

export function writeObliquities(
  geometry: VolumeGeometry,
  { obliquity }: VolumeArrays,
  buffer: ArrayBufferLike,
): void {
  if (!obliquity) return;
  const { bins } = geometry;
  const stride = columnStride(rowsOf(geometry));
  const columns = new Float32Array(buffer, obliquity, bins * stride);
  obliquities(geometry).forEach((factor, i) => {
    columns[(i % bins) * stride + Math.floor(i / bins)] = factor;
  });
}

/** `part` may have fewer slices and rows than the geometry that the memory was laid out for. */
export function setVolume(part: VolumeGeometry, room = part): Call {
  return call('setVolume', {
    sliceCount: part.depth,
    rowCount: rowsOf(part),
    sourceSlice: centreSliceOf(part),
    sourceRow: centreRowOf(part),
    rowsPerVoxel: rowsPerSlice(part),
    sliceRoom: room.depth,
    rowRoom: rowsOf(room),
  });
}

export function setKernel({ beam }: VolumeGeometry, kernel: Kernel): Call {
  const { boxes, averaged, voxelDriven } = separableRow(kernel);
  const along = beam === 'stack' ? 'level' : voxelDriven ? 'interpolated' : 'overlap';
  return call('setKernel', {
    wide: reserved(enumValue('Box', boxes[0])),
    narrow: reserved(enumValue('Box', boxes[1])),
    ramp: edgeRamp(averaged),
    mean: averaged,
    axial: reserved(enumValue('Along', along)),
    fbp: kernel === 'fbp',
  });
}
