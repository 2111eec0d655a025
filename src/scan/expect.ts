/** Tells the readers of a scan's arrays which slices are coming, so that each file is read once. */
import { InputError } from '../core/errors.ts';
import { extent } from '../core/vector.ts';
import { wrongArgument } from '../io/arguments.ts';
import type { Room } from '../io/slices/room.ts';
import { cubesOf } from './files/cubes.ts';
import type { Plan } from './files/plan.ts';
import type { ScanOptions } from './options.ts';
import { probeOrder } from './probes.ts';
import type { Stages } from './stages.ts';

/** The memory for slices that are read ahead, unless the caller gives another figure. */
export const READ_MEMORY_BYTES = 2 ** 29;

export function checkRoom(room: Room): void {
  if (!(room?.bytes >= 0)) throw wrongArgument('The room', '{ bytes }, with 0 or more', room);
}

export async function expectSlices(
  stages: Stages,
  options: ScanOptions,
  slices: readonly number[],
  room: Room = { bytes: READ_MEMORY_BYTES },
): Promise<void> {
  if (!Array.isArray(slices) || !slices.every(Number.isInteger))
    throw wrongArgument('The slices to expect', 'a list of whole numbers', slices);
  checkRoom(room);
  try {
    // The check of the reading is the first to need a slice, and may then choose other axes.
    const { plan } = await stages.stack(options);
    announce(plan, slices, room);
    const settled = (await stages.settled(options)).stack.plan;
    if (settled === plan) return;
    const inUse = new Set(cubesOf(settled).map(({ source }) => source));
    for (const { source } of cubesOf(plan)) if (!inUse.has(source)) source.expect([], room);
    announce(settled, slices, room);
  } catch (error) {
    // `load` will meet the fault again, and report it.
    if (!(error instanceof InputError)) throw error;
  }
}

function announce(plan: Plan, slices: readonly number[], room: Room): void {
  const [top, bottom] = plan.area.kept.rows;
  const kept = slices.filter((slice) => slice >= top && slice < bottom).map((slice) => slice - top);
  // What holds for all slices is decided from the first probe, unless that shows no object.
  const rows = [probeOrder(plan)[0], ...kept];
  announceSlices(plan, rows, room);
}

/** Each array gets a share of the memory that holds as many slices as the others' shares. */
export function announceSlices(plan: Plan, slices: readonly number[], room: Room): void {
  const rows = slices.flatMap(rowsReadFor(plan));
  const cubes = cubesOf(plan);
  const total = cubes.reduce((sum, { source }) => sum + source.bytesPerSlice, 0);
  for (const { source, sourceSlice } of cubes) {
    const bytes = (room.bytes * source.bytesPerSlice) / total;
    source.expect(rows.map(sourceSlice), { ...room, bytes });
  }
}

/** A sample that moved up or down has the views of a slice in the rows around it. */
function rowsReadFor({ cube, frames, metadata }: Plan): (slice: number) => number[] {
  const shifts = frames.map((frame) => metadata.shifts?.rows?.[frame] ?? 0);
  const [low, high] = extent([0, ...shifts.filter(Number.isFinite)]);
  return (slice) => {
    const first = Math.max(0, Math.floor(slice + low));
    const last = Math.min(cube.slices - 1, Math.ceil(slice + high));
    return [slice, ...Array.from({ length: last + 1 - first }, (_, i) => first + i)];
  };
}
