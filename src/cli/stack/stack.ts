/** A range of slices, shared out among workers. Each slice's result is independent of the range. */
import { tmpdir } from 'node:os';
import { InputError } from '../../core/errors.ts';
import type { Span } from '../../io/dataFile.ts';
import type { Room } from '../../io/slices/room.ts';
import { memoryThatFits } from '../memory/addressSpace.ts';
import { spillFile } from '../memory/spillFile.ts';
import { formatOf } from '../output.ts';
import { claimOutputs } from '../outputs/claim.ts';
import { clearDrafts } from '../outputs/drafts.ts';
import type { SliceReport } from '../reconstructSlice.ts';
import { note, runSummary, warn } from '../report.ts';
import { openInput, type OpenedInput } from '../scanInput.ts';
import { firstReleaseWarning } from './firstRelease.ts';
import { shareOut, type SliceAnswer } from './shareOut.ts';
import { slicePath, type StackJob } from './sliceFiles.ts';
import { solverPool } from './solverPool.ts';
import { survey } from './survey.ts';

/** Where /tmp is kept in memory, this folder is still on a disk. */
const LARGE_TEMPORARY_FILES = '/var/tmp';

/** `named` are all files that the command line names, and `readBytes` the memory for reading ahead. */
export async function reconstructStack(
  job: StackJob,
  named: readonly string[],
  range: Span,
  { threads, readBytes }: { threads: number; readBytes: number },
) {
  formatOf({ ...job.output, out: slicePath(job.output.out, range[0]) });
  const opened = await openInput(job.input);
  const { spill, close } = spillFile([tmpdir(), LARGE_TEMPORARY_FILES]);
  const room = { bytes: memoryThatFits(readBytes), spill };
  try {
    return await reconstructRange(job, named, range, { ...opened, threads, room });
  } finally {
    opened.reader.close();
    close();
  }
}

async function reconstructRange(
  job: StackJob,
  named: readonly string[],
  [first, end]: Span,
  { reader, files, threads, room }: OpenedInput & { threads: number; room: Room },
) {
  const start = performance.now();
  const pathOf = (slice: number) => slicePath(job.output.out, slice);
  const surveyed = await survey(job, reader, [first, end], room);
  const { linked, fingerprint, reports, pending, inherited, workerBytes } = surveyed;
  await claimOutputs(pending.map(pathOf), () => [...named, ...linked]);
  await clearDrafts(reports.flatMap(({ out }) => out ?? []));
  let skipped = reports.length;
  if (skipped > 0) note(`Resuming: ${skipped} of ${end - first} slices are already done.`);

  const problems: string[] = [];
  function take(slice: number, answer: SliceAnswer): void {
    let outcome = 'failed';
    if ('report' in answer) {
      reports.push(answer.report);
      if (answer.kept) skipped++;
      outcome = answer.kept ? 'is kept, as its data is the same' : runSummary(answer.report);
    } else if (answer.fatal) {
      throw new InputError(
        `${answer.problem} Stopped with ${reports.length} of ${end - first} slices done; the same command resumes.`,
      );
    } else {
      problems.push(`Slice ${slice}: ${answer.problem}`);
    }
    note(`[${reports.length + problems.length}/${end - first}] slice ${slice} ${outcome}`);
  }
  const pool = solverPool({ ...job, files, threads }, pending.length, workerBytes);
  await shareOut({ ...job, reader, fingerprint, pool }, pending, take).finally(pool.close);

  const slices = reports.toSorted((a, b) => a.slice - b.slice);
  const warnings = gatherWarnings(slices);
  if (inherited > 0) warnings.unshift(firstReleaseWarning(inherited));
  warn(warnings);
  if (problems.length > 0)
    throw new InputError(`${problems.length} of ${end - first} slices failed. ${problems[0]}`);
  const status = (['diverged', 'limit'] as const).find((worst) =>
    slices.some((slice) => slice.status === worst),
  );
  return {
    status: status ?? 'converged',
    iterations: slices.reduce((most, slice) => Math.max(most, slice.iterations), 0),
    objective: slices.reduce((sum, slice) => sum + slice.objective, 0),
    centre: slices[0].centre,
    solveSeconds: (performance.now() - start) / 1000,
    skipped,
    slices,
    warnings,
  };
}

/** Each warning once, with the slices it concerns unless that is all of them. */
function gatherWarnings(slices: SliceReport[]): string[] {
  const places = new Map<string, number>();
  const concerned = new Map<string, number[]>();
  for (const { slice, warnings } of slices) {
    for (const [place, warning] of warnings.entries()) {
      concerned.set(warning, [...(concerned.get(warning) ?? []), slice]);
      places.set(warning, Math.min(place, places.get(warning) ?? place));
    }
  }
  // Each slice lists its most important warning first.
  const ordered = [...concerned].toSorted(([a], [b]) => places.get(a)! - places.get(b)!);
  return ordered.map(([warning, some]) => {
    const more = some.length > 1 ? ` and ${some.length - 1} more` : '';
    return some.length === slices.length ? warning : `Slice ${some[0]}${more}: ${warning}`;
  });
}
