/** A range of slices, shared out among workers. Each slice's result is independent of the range. */
import { InputError } from '../../core/errors.ts';
import { imageLength } from '../../core/geometry.ts';
import { addressesInUse } from '../memory/addressSpace.ts';
import { formatOf } from '../output.ts';
import { claimOutputs, pathsOf } from '../outputs/claim.ts';
import { clearDrafts } from '../outputs/drafts.ts';
import type { SliceReport } from '../reconstructSlice.ts';
import { note, runSummary, warn } from '../report.ts';
import { openInput } from '../scanInput.ts';
import { firstReleaseSlices, firstReleaseWarning } from './firstRelease.ts';
import { fingerprintOf, soundRecord, type Fingerprint } from './resume.ts';
import { shareOut } from './shareOut.ts';
import { slicePath, type StackJob } from './sliceFiles.ts';

/** Roughly, for each pixel and each ray: some twenty arrays of float32. */
const BYTES_PER_VALUE = 80;

/** `named` are all files that the command line names. */
export async function reconstructStack(
  job: StackJob,
  named: readonly string[],
  [first, end]: [number, number],
  threads: number,
) {
  const start = performance.now();
  const pathOf = (slice: number) => slicePath(job.output.out, slice);
  formatOf({ ...job.output, out: pathOf(first) });
  const { linked, sample, workerBytes } = await survey(job, first, end);
  const files = [...job.input.paths, ...linked];
  const fingerprint = await fingerprintOf(job, files, sample);
  const { reports, pending, inherited } = await finishedSlices(job, files, fingerprint, [
    first,
    end,
  ]);
  await claimOutputs(pending.map(pathOf), () => [...named, ...linked]);
  await clearDrafts(reports.flatMap(({ out }) => out ?? []));
  let skipped = reports.length;
  if (skipped > 0) note(`Resuming: ${skipped} of ${end - first} slices are already done.`);

  const problems: string[] = [];
  await shareOut({ ...job, fingerprint, threads }, pending, workerBytes, (slice, answer) => {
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
  });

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

/** Checks the range. Finds the linked files, one slice, and the address space that a worker takes. */
async function survey({ input }: StackJob, first: number, end: number) {
  const before = addressesInUse();
  const { reader } = await openInput(input);
  try {
    const { slices, problem, linked } = await reader.describe(input.options);
    if (slices === undefined) throw new InputError(problem);
    if (end > slices) {
      throw new InputError(
        `--slices ${first}:${end} goes past the end: the scan has the slices 0:${slices}.`,
      );
    }
    const sample = problem ? undefined : await reader.load(input.options);
    const values = sample ? imageLength(sample.scan.geometry) + sample.scan.sinogram.length : 0;
    const readerBytes = Math.max(0, addressesInUse() - before);
    return { linked: pathsOf(linked), sample, workerBytes: readerBytes + BYTES_PER_VALUE * values };
  } finally {
    reader.close();
  }
}

/** The reports of the slices that are known to be done without reading any data, and the rest. */
async function finishedSlices(
  job: StackJob,
  files: readonly string[],
  fingerprint: Fingerprint,
  [first, end]: [number, number],
) {
  const fromFirstRelease = await firstReleaseSlices(job, files);
  const reports: SliceReport[] = [];
  const pending: number[] = [];
  let inherited = 0;
  for (let slice = first; slice < end; slice++) {
    const out = slicePath(job.output.out, slice);
    const record = await soundRecord(out, fingerprint);
    const report =
      record?.files === fingerprint.files ? record.report : await fromFirstRelease(out);
    if (report) reports.push({ ...report, out });
    else pending.push(slice);
    if (report && !record) inherited++;
  }
  return { reports, pending, inherited };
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
