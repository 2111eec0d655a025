import { quote } from '../core/errors.ts';
import type { Vector } from '../core/vector.ts';
import { viewOf } from './bytes.ts';
import type { ByteSource } from './dataFile.ts';
import { readTransposed, rowStarts, shapeOfBox, stridesOf, type Box } from './dataset.ts';
import { getterOf, nativeNumbers, sizeOfDtype, vectorFor, type Dtype } from './numbers.ts';
import { countOf } from './sizes.ts';
import { checkRange } from './source.ts';

/** An uncompressed array that lies in one piece in a file. */
export interface RawLayout {
  readonly offset: number;
  readonly shape: readonly number[];
  readonly dtype: Dtype;
  readonly littleEndian: boolean;
  readonly columnMajor?: boolean;
}

/** Skipping fewer bytes than this costs more than reading them. */
const SMALL_GAP = 16 * 1024;
/** A shorter row is quicker to copy value by value. */
const LONG_ROW = 32;
const MAX_BATCH_BYTES = 4 * 2 ** 20;
const MAX_BATCH_ROWS = 2 ** 16;

export const byteLengthOf = ({ shape, dtype }: Pick<RawLayout, 'shape' | 'dtype'>) =>
  countOf(shape) * sizeOfDtype(dtype);

/** Refuses a file that is too short for the array. A longer one may have the wrong shape or type. */
export function checkFilled(file: ByteSource, layout: RawLayout, warnings: string[]): void {
  const length = byteLengthOf(layout);
  checkRange(file, layout.offset, length);
  const needed = layout.offset + length;
  if (file.size === needed) return;
  warnings.push(
    `${quote(file.name)} has ${file.size} bytes, but the header accounts for ${needed}; the rest was passed over.`,
  );
}

/** Reads only the rows that the box touches, with neighbouring rows joined into one read. */
export async function readRaw(source: ByteSource, layout: RawLayout, box: Box): Promise<Vector> {
  const { offset, shape, dtype, littleEndian } = layout;
  if (layout.columnMajor) {
    const transpose = { ...layout, shape: shape.toReversed(), columnMajor: false };
    return readTransposed(box, (reversed) => readRaw(source, transpose, reversed));
  }
  const size = sizeOfDtype(dtype);
  const [outer, inner] = box.slice(-2);
  const width = shape[shape.length - 1];
  if (
    inner?.[0] === 0 &&
    inner[1] === width &&
    (outer[1] - outer[0]) * width * size <= MAX_BATCH_BYTES
  ) {
    // Whole rows that follow one another are one longer row.
    const joined = [...shape.slice(0, -2), countOf(shape.slice(-2))];
    return readRaw(source, { ...layout, shape: joined }, [
      ...box.slice(0, -2),
      [outer[0] * width, outer[1] * width],
    ]);
  }
  const get = getterOf(dtype);
  const values = vectorFor(dtype, countOf(shapeOfBox(box)));
  const rowBytes = (shapeOfBox(box).at(-1) ?? 1) * size;
  let filled = 0;
  let batch: number[] = [];

  async function flush() {
    const first = batch[0];
    const bytes = await source.read(offset + first, batch.at(-1)! + rowBytes - first);
    const rowValues = rowBytes / size;
    const stored = nativeNumbers(bytes, dtype, littleEndian);
    if (stored?.length === batch.length * rowValues) {
      values.set(stored, filled);
    } else if (stored && rowValues >= LONG_ROW) {
      batch.forEach((start, row) => {
        const at = (start - first) / size;
        values.set(stored.subarray(at, at + rowValues), filled + row * rowValues);
      });
    } else {
      const view = viewOf(bytes);
      let next = filled;
      for (const start of batch) {
        const end = start - first + rowBytes;
        for (let at = start - first; at < end; at += size)
          values[next++] = get(view, at, littleEndian);
      }
    }
    filled += batch.length * rowValues;
    batch = [];
  }

  for (const index of rowStarts(box, stridesOf(shape))) {
    const start = index * size;
    const apart = start - batch[batch.length - 1] - rowBytes > SMALL_GAP;
    if (apart || start - batch[0] > MAX_BATCH_BYTES || batch.length === MAX_BATCH_ROWS)
      await flush();
    batch.push(start);
  }
  await flush();
  return values;
}
