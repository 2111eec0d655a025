import { encode } from 'fast-png';
import { quote } from '../core/errors.ts';
import { concatBytes, utf8 } from './bytes.ts';
import { joinChunks, splitChunks, textOfChunks, type Chunk } from './pngChunks.ts';
import { asInputError } from './refusal.ts';

export interface PngImage {
  readonly width: number;
  readonly height: number;
  /** Row-major, channels last. The array's type sets the bit depth. */
  readonly data: Uint8Array | Uint16Array;
  readonly channels: 1 | 3 | 4;
}

/** The values of `text` may be any Unicode; PNG limits its keys to 79 plain characters. */
export function encodePng(image: PngImage, text: Record<string, string> = {}) {
  const depth = image.data.BYTES_PER_ELEMENT === 2 ? 16 : 8;
  const [header, ...rest] = splitChunks(encode({ ...image, depth }));
  return joinChunks([header, ...Object.entries(text).map(textChunk), ...rest]);
}

/** Always iTXt, the only text chunk that holds UTF-8. */
function textChunk([key, value]: [string, string]): Chunk {
  if (!/^[ -~]{1,79}$/.test(key)) throw new RangeError(`${quote(key)} is no valid PNG keyword`);
  return { type: 'iTXt', data: concatBytes([utf8(key), new Uint8Array(5), utf8(value)]) };
}

/** The embedded text by keyword, without decoding the pixels. */
export function readPngText(bytes: Uint8Array, fileName = 'PNG file'): Record<string, string> {
  try {
    return { ...textOfChunks(splitChunks(bytes)) };
  } catch (error) {
    throw asInputError(fileName, error);
  }
}
