/** Slices that are each a 2-D problem of one detector row, shared out among workers. */
import type { Span } from '../../core/space.ts';
import type { Room } from '../../io/slices/room.ts';
import type { LoadedScan, ScanReader } from '../../scan/reader.ts';
import { withProjector } from '../reconstructSlice.ts';
import type { OpenedInput } from '../scanInput.ts';
import { lacksWeights, lacksWindow, sharedWeights, sharedWindow } from './shared.ts';
import { shareOut } from './shareOut.ts';
import type { SliceMaker, StackJob } from './sliceFiles.ts';
import { solverPool } from './solverPool.ts';
import { survey } from './survey.ts';

export async function flatSlices(
  job: StackJob,
  { reader, files }: OpenedInput,
  range: Span,
  room: Room,
): Promise<SliceMaker> {
  const shares = !job.independent && (lacksWeights(job) || lacksWindow(job));
  const surveyed = await survey(job, reader, range, room, shares ? 'shared' : undefined);
  const { fingerprint, pending, workerBytes, sample } = surveyed;
  return {
    ...surveyed,
    async make(take) {
      // Without a sample, the middle slice could not be read, and each slice is on its own.
      const settled = shares && sample ? await withShared(job, reader, sample) : job;
      const shared = settled === job ? '' : JSON.stringify([settled.settings, settled.output.window]);
      const pool = solverPool({ ...settled, files }, pending.length, workerBytes);
      await shareOut({ ...settled, reader, fingerprint, shared, pool }, pending, take).finally(pool.close);
    },
  };
}

async function withShared(job: StackJob, reader: ScanReader, sample: LoadedScan): Promise<StackJob> {
  const { options } = job.input;
  const slice = sample.typicalSlice;
  const { scan, truncated, negative } =
    slice === sample.findings.slice.value ? sample : await reader.load({ ...options, slice });
  const typical = { scan, truncated, negative };
  const given = withProjector(job.settings, scan, options);
  const settings = { ...given, ...(lacksWeights(job) && (await sharedWeights(typical, given))) };
  const window = lacksWindow(job) ? await sharedWindow(typical, settings) : job.output.window;
  return { ...job, settings, output: { ...job.output, window } };
}
