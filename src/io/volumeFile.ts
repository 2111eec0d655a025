/** What the writers of volumes are told, and what they give. */
import type { DisplayWindow } from '../core/picture.ts';

export interface VolumeHeader {
  /** [depth, height, width] */
  shape: readonly number[];
  /** A voxel's sides, in the same order. */
  spacing: readonly number[];
  /** Absent where the scan's unit is not known. */
  unit?: 'mm';
  /** Where the slices lie in a volume `of` more, so that slabs line up. Absent: they are all of it. */
  slab?: { first: number; of: number };
  /** What a viewer should open with. Fiji otherwise goes by the top slice, which is often empty. */
  window?: DisplayWindow;
}

/** The file is `head`, then each slice's float32 values, little-endian and in order, then `tail`. */
export interface VolumeFrame {
  head: Uint8Array;
  tail: Uint8Array;
}
