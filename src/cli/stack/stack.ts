/** A range of slices, shared out among workers. Each slice's result is independent of the range. */
import { once } from 'node:events';
import { startWorker } from '../../backends/wasm/nodeWorker.ts';
import { InputError } from '../../core/errors.ts';
import { checkOutput } from '../output.ts';
import type { SliceReport } from '../reconstructSlice.ts';
import { note, runSummary, warn } from '../report.ts';
import { openInput } from '../scanInput.ts';
import { fingerprintOf, finishedSlice, slicePath, type StackJob } from './sliceFiles.ts';
import type { SliceAnswer, SliceWork } from './sliceWorker.ts';

export async function reconstructStack(
  job: StackJob,
  [first, end]: [number, number],
  threads: number,
) {
  const start = performance.now();
  await checkRange(job, first, end);
  const fingerprint = await fingerprintOf(job);
  const reports: SliceReport[] = [];
  const pending: number[] = [];
  for (let slice = first; slice < end; slice++) {
    const out = slicePath(job.output.out, slice);
    const finished = await finishedSlice(out, fingerprint);
    if (finished) {
      reports.push({ ...finished, out });
    } else {
      await checkOutput({ ...job.output, out }, job.input.paths);
      pending.push(slice);
    }
  }
  const skipped = reports.length;
  if (skipped > 0) note(`Resuming: ${skipped} of ${end - first} slices are already done.`);

  const problems: string[] = [];
  const workers = Math.min(threads, pending.length);
  const work: SliceWork = { ...job, fingerprint, threads: Math.floor(threads / workers) };
  async function employ(): Promise<void> {
    const worker = startWorker('nodeSlices', work);
    try {
      for (let slice; (slice = pending.shift()) !== undefined;) {
        worker.postMessage(slice);
        const [answer] = (await once(worker, 'message')) as [SliceAnswer];
        if ('report' in answer) reports.push(answer.report);
        else problems.push(`Slice ${slice}: ${answer.problem}`);
        const outcome = 'report' in answer ? runSummary(answer.report) : 'failed';
        note(`[${reports.length + problems.length}/${end - first}] slice ${slice} ${outcome}`);
      }
    } finally {
      await worker.terminate();
    }
  }
  await Promise.all(Array.from({ length: workers }, employ));

  const slices = reports.toSorted((a, b) => a.slice - b.slice);
  const warnings = gatherWarnings(slices);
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

async function checkRange({ input }: StackJob, first: number, end: number): Promise<void> {
  const { reader } = await openInput(input);
  const { slices, problem } = await reader.describe(input.options).finally(() => reader.close());
  if (slices === undefined) throw new InputError(problem);
  if (end > slices) {
    throw new InputError(
      `--slices ${first}:${end} goes past the end: the scan has the slices 0:${slices}.`,
    );
  }
}

/** Each warning once, with the slices it concerns unless that is all of them. */
function gatherWarnings(slices: SliceReport[]): string[] {
  const concerned = new Map<string, number[]>();
  for (const { slice, warnings } of slices) {
    for (const warning of warnings)
      concerned.set(warning, [...(concerned.get(warning) ?? []), slice]);
  }
  return [...concerned].map(([warning, some]) => {
    const more = some.length > 1 ? ` and ${some.length - 1} more` : '';
    return some.length === slices.length ? warning : `Slice ${some[0]}${more}: ${warning}`;
  });
}
