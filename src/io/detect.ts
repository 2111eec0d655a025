import { ascii } from './bytes.ts';
import type { ByteSource } from './dataFile.ts';
import {
  FORMAT_NAMES,
  FORMATS,
  formatByExtension,
  type Format,
  type Signature,
} from './formats.ts';
import { Refusal } from './refusal.ts';
import { readStart } from './source.ts';

const CONVERT = 'Convert it to TIFF, NPY or HDF5.';
/** Formats that are known only to be refused by name. */
const UNSUPPORTED: [signature: string, offset: number, what: string][] = [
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
];

/** A file's format by its content, since extensions are often wrong or missing. */
export async function detectFormat(source: ByteSource): Promise<Format> {
  if (source.size === 0) throw new Refusal('is empty.');
  const bytes = await readStart(source, 1024);
  const head = ascii(bytes);
  const has = ([signature, offset]: Signature) => head.startsWith(signature, offset);
  const signed = FORMATS.find(({ signatures }) => signatures?.some(has));
  if (signed) return signed;
  const known = UNSUPPORTED.find(([signature, offset]) => has([signature, offset]));
  if (known) throw new Refusal(`cannot be read: it is ${known[2]}`);
  for (const format of FORMATS) if (await format.resembles?.(bytes, source)) return format;

  const promised = formatByExtension(source.name);
  throw new Refusal(
    `is in no format that can be read: ${FORMAT_NAMES.join(', ')}. ` +
      (promised
        ? `It is named like ${promised.name} but does not begin like it, so it may be damaged. `
        : '') +
      'If it holds raw binary numbers, give their shape and type.',
  );
}
