import dicomParser, { type DataSet } from 'dicom-parser';
import { messageOf, quote } from '../../core/errors.ts';
import { ascii } from '../bytes.ts';
import { inflateStart } from '../inflate.ts';
import { damaged, Refusal } from '../refusal.ts';
import { checkByteCount } from '../sizes.ts';

const IMPLICIT = '1.2.840.10008.1.2';
const [EXPLICIT, DEFLATED, BIG_ENDIAN, RLE] = ['1', '1.99', '2', '5'].map(
  (end) => `${IMPLICIT}.${end}`,
);
/** A deflated file does not declare its size, so a bomb shows only while it is unpacked. */
const MAX_INFLATED_BYTES = 2 ** 27;

/** Compressed transfer syntaxes, by what follows the UID's common start. */
const VARIANTS: [RegExp, string][] = [
  [/^\.4\.5[01]$/, 'lossy JPEG'],
  [/^\.4\.(57|70)$/, 'JPEG Lossless'],
  [/^\.4\.8[01]$/, 'JPEG-LS'],
  [/^\.4\.9[0-3]$/, 'JPEG 2000'],
  [/^\.4\.10\d/, 'MPEG video'],
  [/^\.4\.11[0-2]$/, 'JPEG XL'],
  [/^\.4\.20[1-3]$/, 'High-Throughput JPEG 2000'],
];

export function parseElements(bytes: Uint8Array) {
  try {
    const syntax = syntaxOf(bytes);
    if (![IMPLICIT, EXPLICIT, DEFLATED, BIG_ENDIAN, RLE].includes(syntax)) {
      const variant = VARIANTS.find(([end]) => end.test(syntax.slice(IMPLICIT.length)))?.[1];
      throw new Refusal(
        `is DICOM compressed as ${variant ?? 'an unknown variant'} (transfer syntax ${quote(syntax)}), ` +
          'which cannot be read. Decompress it first, for example with "gdcmconv --raw".',
      );
    }
    const elements: DataSet = dicomParser.parseDicom(bytes, {
      TransferSyntaxUID: syntax,
      inflater,
    });
    return { elements, littleEndian: syntax !== BIG_ENDIAN, runLength: syntax === RLE };
  } catch (error) {
    if (error instanceof Refusal) throw error;
    // dicom-parser throws strings, and objects that wrap them.
    const cause = messageOf((error as { exception?: unknown }).exception ?? error);
    throw damaged(
      `its DICOM elements cannot be followed (${cause.replace(/^dicomParser\S* /, '').slice(0, 120)})`,
    );
  }
}

function syntaxOf(bytes: Uint8Array): string {
  if (ascii(bytes, 128, 132) !== 'DICM')
    return /^[A-Z]{2}$/.test(ascii(bytes, 4, 6)) ? EXPLICIT : IMPLICIT;
  return dicomParser.readPart10Header(bytes).string('x00020010') ?? '';
}

/** dicom-parser reads what this returns from its first byte, so the header is left off. */
function inflater(bytes: Uint8Array, position: number): Uint8Array {
  const body = inflateStart(bytes.subarray(position), 'raw', MAX_INFLATED_BYTES + 1);
  checkByteCount(body.length, 'its unpacked content', MAX_INFLATED_BYTES);
  return body;
}
