/** The tagged elements of which a MAT v5 file is made. */
import { viewOf } from '../bytes.ts';
import { cached } from '../cache.ts';
import type { ByteSource } from '../dataFile.ts';
import { inflateNatively, inflateStart, MAX_DEFLATE_RATIO } from '../inflate.ts';
import { decodeNumbers, type Dtype } from '../numbers.ts';
import { damaged } from '../refusal.ts';
import { checkByteCount, MAX_TEXT_BYTES } from '../sizes.ts';
import { lazySource } from '../source.ts';

export const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
// prettier-ignore
const DTYPES: Record<number, Dtype> = {
  1: 'int8', 2: 'uint8', 3: 'int16', 4: 'uint16', 5: 'int32', 6: 'uint32', 7: 'float32', 9: 'float64',
  12: 'int64', 13: 'uint64', 17: 'uint16', 18: 'uint32',
};
/** Enough for the name and shape of a compressed array, which is then unpacked only if read. */
const HEAD_BYTES = 1024;

/** The same bytes twice: `headers` is cheap for small reads, `data` is for the values. */
export interface Stream {
  readonly headers: ByteSource;
  readonly data: ByteSource;
  readonly littleEndian: boolean;
}

export interface Element {
  readonly type: number;
  readonly start: number;
  readonly length: number;
}

/** Reads the elements between two offsets, one a call. */
export function elementCursor(stream: Stream, at: number, end: number) {
  return {
    done: () => at >= end,
    async next(): Promise<Element> {
      const tag = viewOf(await stream.headers.read(at, 8));
      const first = tag.getUint32(0, stream.littleEndian);
      // Up to four bytes of data share eight bytes with their tag.
      const small = first >>> 16 > 0;
      const type = first & 0xffff;
      const start = at + (small ? 4 : 8);
      const length = small ? first >>> 16 : tag.getUint32(4, stream.littleEndian);
      if (start + length > end || (small && length > 4)) throw damaged('a variable is cut short');
      at = small ? at + 8 : start + (type === COMPRESSED ? length : 8 * Math.ceil(length / 8));
      return { type, start, length };
    },
  };
}

export function dtypeOf({ type }: Element): Dtype {
  if (!DTYPES[type]) throw damaged(`numbers are stored with the unknown type ${type}`);
  return DTYPES[type];
}

export function bytesOfElement(stream: Stream, { start, length }: Element): Promise<Uint8Array> {
  checkByteCount(length, 'a name or a text', MAX_TEXT_BYTES);
  return stream.headers.read(start, length);
}

export async function numbersOfElement(stream: Stream, element: Element) {
  return decodeNumbers(
    await bytesOfElement(stream, element),
    dtypeOf(element),
    stream.littleEndian,
  );
}

/** The stream inside a compressed element. */
export async function openCompressed(
  { data: file, littleEndian }: Stream,
  element: Element,
): Promise<Stream> {
  const { start, length } = element;
  const head = inflateStart(
    await file.read(start, Math.min(length, 4 * HEAD_BYTES)),
    'zlib',
    HEAD_BYTES,
  );
  const size = head.length < 8 ? Infinity : 8 + viewOf(head).getUint32(4, littleEndian);
  if (size > length * MAX_DEFLATE_RATIO) throw damaged('a compressed variable is cut short');
  const unpack = cached(file, async () => {
    checkByteCount(Math.max(size, length), 'an unpacked variable');
    return inflateNatively(await file.read(start, length), size, size + 7);
  });
  const data = lazySource(file.name, size, unpack);
  const read = async (offset: number, count: number) =>
    size > HEAD_BYTES && offset + count <= head.length
      ? head.subarray(offset, offset + count)
      : data.read(offset, count);
  return { headers: { ...data, read }, data, littleEndian };
}
