/** Hands slices to as many workers as the cores and the memory allow. */
import { once } from 'node:events';
import { startWorker } from '../../backends/wasm/nodeWorker.ts';
import { threadsThatFit } from '../memory/addressSpace.ts';
import { openInput } from '../scanInput.ts';
import { answerSlice, type SliceAnswer, type SliceWork } from './sliceWorker.ts';

/** Once `take` or a worker throws, no further slice is begun. */
export async function shareOut(
  all: SliceWork,
  slices: readonly number[],
  workerBytes: number,
  take: (slice: number, answer: SliceAnswer) => void,
): Promise<void> {
  if (slices.length === 0) return;
  const count = threadsThatFit(Math.min(all.threads, slices.length), workerBytes);
  const work = { ...all, threads: Math.max(1, Math.floor(threadsThatFit(all.threads) / count)) };
  const pending = [...slices];
  async function employ(ask: (slice: number) => Promise<SliceAnswer>): Promise<void> {
    try {
      for (let slice; (slice = pending.shift()) !== undefined;) take(slice, await ask(slice));
    } finally {
      pending.length = 0;
    }
  }

  if (count === 1) {
    // This thread has the readers loaded already, and there may be no room for a second set.
    const opened = await openInput(work.input);
    return employ((slice) => answerSlice(work, opened, slice)).finally(() => opened.reader.close());
  }
  const endings = await Promise.allSettled(
    Array.from({ length: count }, () => {
      const worker = startWorker('nodeSlices', work);
      return employ(async (slice) => {
        worker.postMessage(slice);
        return (await once(worker, 'message'))[0];
      }).finally(() => worker.terminate());
    }),
  );
  for (const ending of endings) if (ending.status === 'rejected') throw ending.reason;
}
