import { ascii, viewOf } from './bytes.ts';
import type { ByteSource } from './dataFile.ts';
import { Refusal } from './refusal.ts';
import { readStart } from './source.ts';
import { decodeText } from './text.ts';

export type Format =
  'npy' | 'npz' | 'tiff' | 'png' | 'jpeg' | 'dicom' | 'hdf5' | 'mat4' | 'mat5' | 'mat73' | 'csv';

const HDF5 = '\x89HDF\r\n\x1a\n';

const SIGNATURES: [string, Format][] = [
  ['\x93NUMPY', 'npy'],
  ['PK\x03\x04', 'npz'],
  ['PK\x05\x06', 'npz'],
  ['II*\0', 'tiff'],
  ['MM\0*', 'tiff'],
  ['II+\0', 'tiff'],
  ['MM\0+', 'tiff'],
  ['\x89PNG', 'png'],
  ['\xff\xd8\xff', 'jpeg'],
  [HDF5, 'hdf5'],
];

const CONVERT = 'Convert it to TIFF, NPY or HDF5.';
const UNSUPPORTED: [signature: string, offset: number, what: string][] = [
  ['\x1f\x8b', 0, 'a gzip archive. Unpack it first.'],
  ['version https://git-lfs', 0, 'a Git LFS pointer, not the data. Run "git lfs pull".'],
  ['%PDF', 0, `a PDF document. ${CONVERT}`],
  ['GIF8', 0, 'a GIF picture. Convert it to PNG.'],
  ['WEBP', 8, 'a WebP picture. Convert it to PNG.'],
  ['ftyp', 4, 'a HEIC or AVIF picture, or a video. Convert it to PNG.'],
  ['\0\0\0\x0cjP', 0, `a JPEG 2000 picture. ${CONVERT}`],
  ['CDF\x01', 0, `classic NetCDF. ${CONVERT}`],
  ['CDF\x02', 0, `classic NetCDF. ${CONVERT}`],
  ['\x0e\x03\x13\x01', 0, `HDF4. ${CONVERT}`],
  ['SIMPLE  =', 0, `FITS. ${CONVERT}`],
  ['MAP \x44', 208, `MRC. ${CONVERT}`],
  ['\xd0\xcf\x11\xe0', 0, 'an OLE container (Zeiss TXRM or Excel). Export it as TIFF or CSV.'],
];

/** A file's format by its content, since extensions are often wrong or missing. */
export async function detectFormat(source: ByteSource): Promise<Format> {
  if (source.size === 0) throw new Refusal('is empty.');
  const bytes = await readStart(source, 1024);
  const head = ascii(bytes);
  // First, because a DICOM preamble may hold a TIFF header.
  if (head.startsWith('DICM', 128)) return 'dicom';
  const signed = SIGNATURES.find(([signature]) => head.startsWith(signature));
  if (signed) return signed[1];
  if (['\0\x01IM', '\x01\0MI'].includes(head.slice(124, 128))) return 'mat5';
  if (['\0\x02IM', '\x02\0MI'].includes(head.slice(124, 128))) return 'mat73';

  const known = UNSUPPORTED.find(([signature, offset]) => head.startsWith(signature, offset));
  if (known) throw new Refusal(`cannot be read: it is ${known[2]}`);
  // HDF5 may follow a user block of 512 bytes, 1024, and so on.
  for (let at = 512; at + 8 <= source.size; at *= 2) {
    if (ascii(await source.read(at, 8)) === HDF5) return 'hdf5';
  }
  if (looksLikeMat4(bytes)) return 'mat4';
  if (looksLikeBareDicom(bytes)) return 'dicom';
  if (![...decodeText(bytes)].some(isBinaryCharacter)) return 'csv';
  throw new Refusal(
    'is in no format that can be read: NPY, NPZ, TIFF, HDF5, MAT, CSV, PNG, JPEG or DICOM. ' +
      'Raw binary data need a header; save them as NPY or TIFF.',
  );
}

const isBinaryCharacter = (c: string) => c < ' ' && !'\t\n\v\f\r\x1a'.includes(c);

/** MAT v4 has no signature: a type code, a size, a complex flag and then a name. */
function looksLikeMat4(bytes: Uint8Array): boolean {
  if (bytes.length < 22) return false;
  return [true, false].some((littleEndian) => {
    const [type, complex, nameLength] = [0, 12, 16].map((at) =>
      viewOf(bytes).getUint32(at, littleEndian),
    );
    const name = ascii(bytes, 20, 20 + nameLength);
    return (
      type < 5000 && complex <= 1 && name.endsWith('\0') && /^[A-Za-z_]\w*$/.test(name.slice(0, -1))
    );
  });
}

/** Old DICOM files have no preamble, and start with an early element of group 8. */
function looksLikeBareDicom(bytes: Uint8Array): boolean {
  if (bytes.length < 132 || viewOf(bytes).getUint16(0, true) !== 8 || bytes[3] !== 0) return false;
  return bytes[2] <= 0x16 && ascii(bytes).includes('1.2.840.10008.');
}
