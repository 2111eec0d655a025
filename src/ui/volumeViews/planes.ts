/** The three planes through a voxel, each seen from outside and so not mirrored. */
import { clamp } from '../../core/clamp.ts';
import type { Picture } from '../../core/picture.ts';
import { pictureAt } from '../../core/volume/cut.ts';
import type { VolumeHeader } from '../../export/volumeFormats.ts';

export interface ShownVolume extends Pick<VolumeHeader, 'shape' | 'spacing' | 'unit' | 'slab'> {
  /** Tells it from the volume beside it. */
  label?: string;
  /** Of a thinned copy: it holds every so many voxels. */
  step?: number;
  values: Float32Array;
}

/** Indices into the values: [slice, row, column]. */
export type Voxel = readonly number[];

/** Its axes are places in a `Voxel`. */
export interface Plane {
  title: string;
  /** Which way the axes of space point on the screen. */
  compass: string;
  normal: number;
  across: number;
  down: number;
  /** Whether the index falls from left to right. */
  reversed?: boolean;
}

export const AXIS_NAMES = ['slice', 'row', 'column'];

export const PLANES: readonly Plane[] = [
  { title: 'Axial', compass: '→ x ↑ y', normal: 0, across: 2, down: 1 },
  { title: 'Coronal', compass: '→ x ↑ z', normal: 1, across: 2, down: 0 },
  { title: 'Sagittal', compass: '→ y ↑ z', normal: 2, across: 1, down: 0, reversed: true },
];

export const offsetOf = ([slice, row, column]: Voxel, [, height, width]: readonly number[]) =>
  (slice * height + row) * width + column;

/** The nearest voxel that the volume has. */
export const inside = (voxel: Voxel, shape: readonly number[]): Voxel =>
  voxel.map((index, axis) => clamp(index, 0, shape[axis] - 1));

/** A voxel's middle in space. */
export function placeOf([slice, row, column]: Voxel, volume: Omit<ShownVolume, 'values'>) {
  const [depth, height, width] = volume.shape;
  const [dz, dy, dx] = volume.spacing;
  const { slab = { first: 0, of: depth } } = volume;
  return {
    x: (column - (width - 1) / 2) * dx,
    y: ((height - 1) / 2 - row) * dy,
    z: ((slab.of - 1) / 2 - slab.first - slice) * dz,
  };
}

/** A copy of the plane's values at `index` along its normal. */
export function sectionOf(
  { shape, values }: Pick<ShownVolume, 'shape' | 'values'>,
  { normal }: Plane,
  index: number,
): Picture {
  return pictureAt(shape, values, { axis: normal, index });
}

/** Where a voxel's middle is in a plane's picture, as shares of its width and height. */
export function spotOf(voxel: Voxel, plane: Plane, shape: readonly number[]): number[] {
  const [x, y] = [plane.across, plane.down].map((axis) => (voxel[axis] + 0.5) / shape[axis]);
  return [plane.reversed ? 1 - x : x, y];
}

/** The voxel under a spot of the plane that goes through `voxel`. */
export function voxelAt([x, y]: number[], plane: Plane, shape: readonly number[], voxel: Voxel) {
  const { across, down, reversed } = plane;
  const moved = voxel
    .with(across, Math.floor((reversed ? 1 - x : x) * shape[across]))
    .with(down, Math.floor(y * shape[down]));
  return inside(moved, shape);
}
