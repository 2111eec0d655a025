/** A volume as one file, written as its slices come. */

export interface VolumeHeader {
  /** [depth, height, width] */
  shape: readonly number[];
  /** A voxel's sides, in the same order. */
  spacing: readonly number[];
  /** Absent where the scan's unit is not known. */
  unit?: 'mm';
}

/** The file is `head`, then each slice's float32 values, little-endian and in order, then `tail`. */
export interface VolumeFrame {
  head: Uint8Array;
  tail: Uint8Array;
}

export interface VolumeFormat {
  label: string;
  /** With the dot. The first is the usual one. */
  extensions: readonly string[];
  frame(header: VolumeHeader): VolumeFrame;
}
