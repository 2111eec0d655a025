/** The rows of a volume's source: prepared, thinned, binned and turned upright. */
import { InputError } from '../../core/errors.ts';
import type { Measurements } from '../../core/scan.ts';
import type { Span } from '../../core/space.ts';
import type { Room } from '../../io/slices/room.ts';
import { announceSlices } from '../expect.ts';
import type { Plan } from '../files/plan.ts';
import type { ScanOptions } from '../options.ts';
import type { Prepared } from '../prepare/lineIntegrals.ts';
import { reduce } from '../prepare/reduce.ts';
import { rowsUnder, unrolledRow, type Binning, type Pose } from '../prepare/roll.ts';
import { binRows } from './binRows.ts';

export interface RowSupply {
  plan: Plan;
  /** One of the file's rows. */
  prepare(row: number): Promise<Prepared>;
  /** Which of its views are kept. */
  views: number[];
  binning: Binning;
  roll?: Pose;
  room: Room;
}

export async function* streamRows(supply: RowSupply, span: Span): AsyncGenerator<Measurements> {
  const { plan, views, binning, roll, room } = supply;
  const [height, width] = binning;
  const rows = Math.floor(plan.cube.slices / height);
  const [first, end] = span;
  if (!span.every(Number.isInteger) || first < 0 || first > end || end > rows)
    throw new InputError(
      `The rows from ${first} up to ${end} are not a range within the source’s ${rows}.`,
    );
  if (first === end) return;

  const [top, bottom] = roll ? rowsUnder(roll, span) : span;
  const window = roll ? rowsUnder(roll, [rows >> 1, (rows >> 1) + 1]) : [0, 0];
  const heldBytes = (window[1] - window[0]) * views.length * (roll?.columns ?? 0) * 4;
  announceSlices(
    plan,
    Array.from({ length: (bottom - top) * height }, (_, i) => top * height + i),
    { ...room, bytes: Math.max(room.bytes / 4, room.bytes - heldBytes) },
  );

  const thinning: ScanOptions = { binning: width };
  async function binned(row: number): Promise<Measurements> {
    const parts: Measurements[] = [];
    let counts = false;
    for (let one = row * height; one < (row + 1) * height; one++) {
      const prepared = await supply.prepare(one);
      parts.push(reduce(prepared, views, thinning));
      counts = prepared.kind === 'emission';
    }
    return binRows(parts, counts);
  }

  const held = new Map<number, Measurements>();
  async function fromHeld(row: number): Promise<Measurements> {
    const data = held.get(row) ?? (await binned(row));
    held.set(row, data);
    return data;
  }
  for (let row = first; row < end; row++) {
    if (!roll) {
      yield await binned(row);
      continue;
    }
    const [needed] = rowsUnder(roll, [row, row + 1]);
    for (const old of held.keys()) if (old < needed) held.delete(old);
    yield await unrolledRow(fromHeld, row, roll);
  }
}
