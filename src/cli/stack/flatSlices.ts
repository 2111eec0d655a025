/** Slices that are each a 2-D problem of one detector row, shared out among workers. */
import { InputError } from '../../core/errors.ts';
import type { Span } from '../../core/space.ts';
import type { Room } from '../../io/slices/room.ts';
import type { ScanReader } from '../../scan/reader.ts';
import { withProjector } from '../reconstructSlice.ts';
import { warn } from '../report.ts';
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
  const { fingerprint, pending, workerBytes } = surveyed;
  return {
    ...surveyed,
    async make(take) {
      const settled = shares ? await withShared(job, reader) : job;
      const shared =
        settled === job ? '' : JSON.stringify([settled.settings, settled.output.window]);
      const pool = solverPool({ ...settled, files }, pending.length, workerBytes);
      await shareOut({ ...settled, reader, fingerprint, shared, pool }, pending, take).finally(
        pool.close,
      );
    },
  };
}

async function withShared(job: StackJob, reader: ScanReader): Promise<StackJob> {
  const { options } = job.input;
  try {
    const slice = await reader.strongestSlice(options);
    const { scan, truncated, negative } = await reader.load({ ...options, slice });
    const typical = { scan, truncated, negative };
    const given = withProjector(job.settings, scan, options);
    const settings = { ...given, ...(lacksWeights(job) && (await sharedWeights(typical, given))) };
    const window = lacksWindow(job) ? await sharedWindow(typical, settings) : job.output.window;
    return { ...job, settings, output: { ...job.output, window } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A fault in that slice may spare the others.
    warn([
      `Each slice gets weights and a window of its own, as the strongest slice gave none. ${error.message}`,
    ]);
    return job;
  }
}
