/** Telling the formats that have no signature at a fixed place. */
import { ascii, viewOf } from './bytes.ts';
import type { ByteSource } from './dataFile.ts';
import { mrcShapeOf, namesEachAxis } from './mrc/shape.ts';
import { countOf } from './sizes.ts';
import { decodeText } from './text.ts';

export const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n';

/** HDF5 may follow a user block of 512 bytes, 1024, and so on. */
export async function followsUserBlock(source: ByteSource): Promise<boolean> {
  for (let at = 512; at + 8 <= source.size; at *= 2) {
    if (ascii(await source.read(at, 8)) === HDF5_SIGNATURE) return true;
  }
  return false;
}

export const looksLikeText = (bytes: Uint8Array) => ![...decodeText(bytes)].some(isBinaryCharacter);

const isBinaryCharacter = (c: string) => c < ' ' && !'\t\n\v\f\r\x1a'.includes(c);

/** MAT v4 has no signature: a type code, a size, a complex flag and then a name. */
export function looksLikeMat4(bytes: Uint8Array): boolean {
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

/** Old MRC files have no stamp. They name their axes, or else are as long as their header says. */
export function looksLikeMrc(bytes: Uint8Array, source?: ByteSource): boolean {
  const stored = mrcShapeOf(bytes);
  if (!stored) return false;
  if (ascii(bytes, 208, 211) === 'MAP' || namesEachAxis(stored.axes)) return true;
  return [1, 2, 4].some((size) => stored.offset + size * countOf(stored.shape) === source?.size);
}

/** A brace and then `key = value`, where JSON would have a quotation mark. */
export const looksLikeEdf = (bytes: Uint8Array) =>
  /^\s*\{[^"]*?\b(HeaderID|EDF_\w+|ByteOrder|DataType|Dim_1)\s*=/i.test(ascii(bytes));

/** Both readings are tried, as the values after a short header can pass for UTF-16. */
export const looksLikeMetaImage = (bytes: Uint8Array) =>
  [ascii(bytes), decodeText(bytes)].some((text) =>
    /^[ \t]*(ObjectType|NDims|DimSize)[ \t]*[=:]/im.test(text),
  );

/** Old DICOM files have no preamble, and start with an early element of group 8. */
export function looksLikeBareDicom(bytes: Uint8Array): boolean {
  if (bytes.length < 132 || viewOf(bytes).getUint16(0, true) !== 8 || bytes[3] !== 0) return false;
  return bytes[2] <= 0x16 && ascii(bytes).includes('1.2.840.10008.');
}
