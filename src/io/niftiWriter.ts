/** The header of a NIfTI-1 file of float32 (.nii). The fields' names are those of nifti1.h. */
import { InputError } from '../core/errors.ts';
import { bytesOf, utf8 } from './bytes.ts';
import type { VolumeHeader } from './volumeFile.ts';

const HEADER_BYTES = 348;
/** Four zeros after the header say that no extension follows. */
const VOXELS_AT = 352;
const MAX_SIDE = 2 ** 15 - 1;
const [FLOAT32, SCANNER_SPACE, MILLIMETRES] = [16, 1, 2];

export function niftiHeader({ shape, spacing, unit, slab, window }: VolumeHeader): Uint8Array {
  if (shape.some((side) => side > MAX_SIDE)) {
    throw new InputError(
      `NIfTI holds at most ${MAX_SIDE} voxels a side, not ${shape.join(' × ')}. Save TIFF or NPY.`,
    );
  }
  const [depth, height, width] = shape;
  const [dz, dy, dx] = spacing;
  const { first, of } = slab ?? { first: 0, of: depth };
  // Columns run along x, rows against y and slices against z: half a turn about x, and no mirror.
  const [x, y, z] = [(-dx * (width - 1)) / 2, (dy * (height - 1)) / 2, dz * ((of - 1) / 2 - first)];

  const fields: [at: number, values: ArrayBufferView][] = [
    [0, Int32Array.of(HEADER_BYTES)],
    [40, Int16Array.of(3, width, height, depth, 1, 1, 1, 1)], // dim
    [70, Int16Array.of(FLOAT32, 32)], // datatype, bitpix
    [76, Float32Array.of(1, dx, dy, dz, 1, 1, 1, 1)], // qfac, pixdim
    [108, Float32Array.of(VOXELS_AT, 1, 0)], // vox_offset, scl_slope, scl_inter
    [123, Uint8Array.of(unit ? MILLIMETRES : 0)], // xyzt_units
    [124, Float32Array.from(window?.toReversed() ?? [])], // cal_max, cal_min
    [252, Int16Array.of(SCANNER_SPACE, SCANNER_SPACE)], // qform_code, sform_code
    [256, Float32Array.of(1, 0, 0, x, y, z)], // quatern, qoffset
    [280, Float32Array.of(dx, 0, 0, x, 0, -dy, 0, y, 0, 0, -dz, z)], // srow
    [344, utf8('n+1')], // magic
  ];
  const header = new Uint8Array(VOXELS_AT);
  for (const [at, values] of fields) header.set(bytesOf(values), at);
  return header;
}
