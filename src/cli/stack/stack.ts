/** `--slices`: a range of slices, each in a file of its own, of which only the missing are made. */
import { InputError } from '../../core/errors.ts';
import type { Span } from '../../core/space.ts';
import { total } from '../../core/vector.ts';
import { READ_MEMORY_BYTES } from '../../scan/expect.ts';
import { withRoom } from '../memory/readingRoom.ts';
import { formatOf } from '../output.ts';
import { claimOutputs } from '../outputs/claim.ts';
import { clearDrafts } from '../outputs/drafts.ts';
import { note, runSummary, warn } from '../report.ts';
import { openInput } from '../scanInput.ts';
import { slicesAreOfCone } from '../volume/cones.ts';
import { defaultReadBytes } from '../volume/openVolume.ts';
import { coneSlices } from './coneSlices.ts';
import { firstReleaseWarning } from './firstRelease.ts';
import { flatSlices } from './flatSlices.ts';
import {
  slicePath,
  type SliceAnswer,
  type SliceMaker,
  type SliceReport,
  type StackJob,
} from './sliceFiles.ts';

/** `named` are all files that the command line names. */
export async function reconstructStack(job: StackJob, named: readonly string[], range: Span) {
  formatOf({ ...job.output, out: slicePath(job.output.out, range[0]) });
  const start = performance.now();
  const opened = await openInput(job.input);
  try {
    const isCone = await slicesAreOfCone(opened.reader, job.input.options);
    const { readBytes = isCone ? defaultReadBytes() : READ_MEMORY_BYTES } = job;
    const made = await withRoom(readBytes, async (room) => {
      const maker = await (isCone ? coneSlices : flatSlices)(job, opened, range, room);
      return makeRange(job, named, range, maker);
    });
    const { slices, skipped } = made;
    const written = slices.filter((slice) => slice.out).length;
    return {
      report: { ...summary(slices), solveSeconds: (performance.now() - start) / 1000, ...made },
      text: `${written} of ${slices.length} slices are written; ${skipped} were already there.`,
    };
  } finally {
    opened.reader.close();
  }
}

async function makeRange(
  { output }: StackJob,
  named: readonly string[],
  [first, end]: Span,
  { linked, reports, inherited, pending, make }: SliceMaker,
) {
  const pathOf = (slice: number) => slicePath(output.out, slice);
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
  if (pending.length > 0) await make(take);

  const slices = reports.toSorted((a, b) => a.slice - b.slice);
  const warnings = gatherWarnings(slices);
  if (inherited > 0) warnings.unshift(firstReleaseWarning(inherited));
  warn(warnings);
  if (problems.length > 0)
    throw new InputError(`${problems.length} of ${end - first} slices failed. ${problems[0]}`);
  return { skipped, slices, warnings };
}

function summary(slices: SliceReport[]) {
  const status = (['diverged', 'limit'] as const).find((worst) =>
    slices.some((slice) => slice.status === worst),
  );
  const problems = new Map(slices.map((one) => [String(one.slab ?? one.slice), one.objective]));
  const objectives = [...problems.values()].filter((objective) => objective !== undefined);
  return {
    status: status ?? 'converged',
    iterations: slices.reduce((most, slice) => Math.max(most, slice.iterations), 0),
    objective: objectives.length > 0 ? total(objectives) : undefined,
    centre: slices[0].centre,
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
