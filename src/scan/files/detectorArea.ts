/** The part of the detector that is used, the right way round. Its numbers count after any mirroring. */
import { InputError } from '../../core/errors.ts';
import type { Span } from '../../io/dataFile.ts';
import type { Metadata } from '../metadata.ts';
import type { ScanOptions } from '../options.ts';
import type { Cube } from './cube.ts';

export interface DetectorArea {
  /** The size of the whole detector. */
  slices: number;
  columns: number;
  kept: { rows: Span; columns: Span };
  mirrored: Metadata['mirrored'];
}

export function detectorArea(
  cube: Cube,
  options: ScanOptions,
  { mirrored }: Metadata,
): DetectorArea {
  function spanOf(key: 'rows' | 'columns', length: number): Span {
    const { start, end } = options[key] ?? { start: 0, end: length };
    if (start < end && end <= length) return [start, end];
    throw new InputError(
      `The ${key} from ${start} up to ${end} are not a range within the detector’s ${length}. Give a start below the end, and an end of at most ${length}.`,
    );
  }
  const { slices, columns } = cube;
  const kept = { rows: spanOf('rows', slices), columns: spanOf('columns', columns) };
  return { slices, columns, kept, mirrored };
}

/** `cube` has the whole detector's columns, and either its slices or one that serves for all. */
export function within({ slices, columns, kept, mirrored }: DetectorArea, cube: Cube): Cube {
  const [[top, bottom], [left, right]] = [kept.rows, kept.columns];
  const width = right - left;
  const rowOf = (slice: number) => (mirrored?.rows ? slices - 1 - top - slice : top + slice);
  const storedRow = (slice: number) => (cube.slices > 1 ? rowOf(slice) : 0);
  async function read(slice: number): Promise<Float32Array> {
    const whole = await cube.read(storedRow(slice));
    if (width === columns && !mirrored?.columns) return whole;
    const part = new Float32Array(cube.views * width);
    for (let view = 0; view < cube.views; view++) {
      const line = whole.subarray(view * columns, (view + 1) * columns);
      part.set((mirrored?.columns ? line.toReversed() : line).subarray(left, right), view * width);
    }
    return part;
  }
  const sourceSlice = (slice: number) => cube.sourceSlice(storedRow(slice));
  return { ...cube, slices: cube.slices > 1 ? bottom - top : 1, columns: width, read, sourceSlice };
}
