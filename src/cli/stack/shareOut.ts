/** This thread reads each slice, has it solved, and writes it with its record. */
import { InputError } from '../../core/errors.ts';
import type { LoadedScan, ScanReader } from '../../scan/reader.ts';
import { WriteError } from '../outputs/drafts.ts';
import { dataDigest, recorder, soundRecord, type Fingerprint } from './resume.ts';
import { slicePath, type SliceAnswer, type StackJob, type TakeSlice } from './sliceFiles.ts';
import type { SliceSolver } from './sliceWorker.ts';
import type { SolverPool } from './solverPool.ts';

interface Stack extends StackJob {
  reader: ScanReader;
  fingerprint: Fingerprint;
  /** What the slices take from a typical one, as text. A slice is stale once that changes. */
  shared: string;
  pool: SolverPool;
}

/** Once `take` or a worker throws, no further slice is begun. */
export async function shareOut(
  stack: Stack,
  slices: readonly number[],
  take: TakeSlice,
): Promise<void> {
  const { input, output, reader, fingerprint, shared, pool } = stack;
  let failure: { error: unknown } | undefined;
  const stop = (error: unknown) => Promise.reject((failure ??= { error }).error);
  // The failure is noted before the solver is passed on, as a worker that has thrown is gone.
  const solveWith = (loaded: LoadedScan) => async (solve: SliceSolver) =>
    failure ? undefined : solve(loaded).catch(stop);

  /** One at a time and in order, which is how the reader expects them. */
  let loading: Promise<unknown> = Promise.resolve();
  function load(slice: number): Promise<LoadedScan> {
    const loaded = loading.then(() => reader.load({ ...input.options, slice }));
    loading = loaded.catch(() => {});
    return loaded;
  }

  /** Gives nothing for a slice that was not begun. */
  async function makeSlice(slice: number): Promise<SliceAnswer | undefined> {
    const out = slicePath(output.out, slice);
    const loaded = await load(slice);
    const data = dataDigest(loaded) + shared;
    const record = recorder(stack, out, { data });
    const earlier = await soundRecord(out, fingerprint);
    if (earlier?.data === data) {
      await record.keep(earlier);
      return { report: { ...earlier.report, out }, kept: true };
    }
    const solved = await pool.withSolver(solveWith(loaded));
    if (!solved || 'problem' in solved) return solved;
    const { report, contents } = solved;
    if (contents) await record.write(contents, report);
    return { report };
  }

  const pending = [...slices];
  async function lane(): Promise<void> {
    for (let slice; !failure && (slice = pending.shift()) !== undefined;) {
      const answer = await makeSlice(slice).catch(asProblem);
      if (answer) take(slice, answer);
    }
  }
  await Promise.allSettled(Array.from({ length: pool.lanes }, () => lane().catch(stop)));
  if (failure) throw failure.error;
}

function asProblem(error: unknown): SliceAnswer {
  if (!(error instanceof InputError)) throw error;
  return { problem: error.message, ...(error instanceof WriteError && { fatal: true }) };
}
