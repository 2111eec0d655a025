/**
 * The tag directories of TIFF and BigTIFF. Parsed here because geotiff misreads big-endian data
 * with a predictor, and unpacks without a bound.
 */
import { viewOf } from '../bytes.ts';
import type { ByteSource } from '../dataFile.ts';
import { decodeNumbers, sizeOfDtype, type Dtype } from '../numbers.ts';
import { damaged } from '../refusal.ts';
import { checkByteCount, entryCounter, MAX_TEXT_BYTES } from '../sizes.ts';
import { buffered, checkRange } from '../source.ts';

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  sampleFormat: 339,
  jpegTables: 347,
  depth: 32997,
} as const;

const WANTED = new Set<number>(Object.values(TAG));
// prettier-ignore
const FIELD_TYPES: Record<number, Dtype> = {
  1: 'uint8', 2: 'uint8', 3: 'uint16', 4: 'uint32', 6: 'int8', 7: 'uint8', 8: 'int16', 9: 'int32', 16: 'uint64', 17: 'int64',
};

/** One page's tags. Values are fetched on demand, as a stack can list millions of strips. */
export interface Directory {
  readonly littleEndian: boolean;
  readonly big: boolean;
  count(tag: number): number;
  number(tag: number, index?: number): Promise<number | undefined>;
  numbers(tag: number): Promise<number[]>;
  bytes(tag: number): Promise<Uint8Array>;
}

type Fields = Map<number, { dtype: Dtype; count: number; at: number }>;

export async function* readDirectories(file: ByteSource): AsyncGenerator<Directory, undefined> {
  const source = buffered(file, 2048);
  const start = await source.read(0, 8);
  const littleEndian = start[0] === 0x49;
  const big = viewOf(start).getUint16(2, littleEndian) === 43;
  const [word, countSize, entrySize] = big ? [8, 8, 20] : [4, 2, 12];
  const unsigned = (bytes: Uint8Array, at: number, size: number) =>
    decodeNumbers(bytes.subarray(at, at + size), `uint${8 * size}` as Dtype, littleEndian)[0];

  const seen = new Set<number>();
  const countPage = entryCounter();
  for (let at = unsigned(await source.read(word, word), 0, word); at !== 0;) {
    if (seen.has(at)) throw damaged('its pages form a loop');
    seen.add(at);
    countPage();
    const entries = unsigned(await source.read(at, countSize), 0, countSize);
    if (entries > 4096) throw damaged(`a page claims ${entries} tags`);
    const table = await source.read(at + countSize, entries * entrySize + word);
    const view = viewOf(table);
    const fields: Fields = new Map();
    for (let entry = 0; entry < entries * entrySize; entry += entrySize) {
      const tag = view.getUint16(entry, littleEndian);
      if (!WANTED.has(tag) || fields.has(tag)) continue;
      const dtype = FIELD_TYPES[view.getUint16(entry + 2, littleEndian)];
      if (!dtype) throw damaged(`its tag ${tag} is of the wrong type`);
      const count = unsigned(table, entry + 4, word);
      const length = count * sizeOfDtype(dtype);
      const value = entry + 4 + word;
      const valueAt = length <= word ? at + countSize + value : unsigned(table, value, word);
      checkRange(source, valueAt, length);
      fields.set(tag, { dtype, count, at: valueAt });
    }
    yield { littleEndian, big, ...accessors(source, fields, littleEndian) };
    at = unsigned(table, entries * entrySize, word);
  }
}

function accessors(source: ByteSource, fields: Fields, littleEndian: boolean) {
  async function bytes(tag: number) {
    const field = fields.get(tag);
    if (!field) return new Uint8Array(0);
    const length = field.count * sizeOfDtype(field.dtype);
    checkByteCount(length, `its tag ${tag}`, MAX_TEXT_BYTES);
    return source.read(field.at, length);
  }
  return {
    bytes,
    count: (tag: number) => fields.get(tag)?.count ?? 0,
    async number(tag: number, index = 0) {
      const field = fields.get(tag);
      if (!field || index >= field.count) return undefined;
      const size = sizeOfDtype(field.dtype);
      return decodeNumbers(
        await source.read(field.at + index * size, size),
        field.dtype,
        littleEndian,
      )[0];
    },
    numbers: async (tag: number) => [
      ...decodeNumbers(await bytes(tag), fields.get(tag)?.dtype ?? 'uint8', littleEndian),
    ],
  };
}
