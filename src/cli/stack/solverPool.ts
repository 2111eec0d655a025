/** As many workers as the cores and the memory allow, each solving one slice at a time. */
import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import { startWorker } from '../../backends/wasm/nodeWorker.ts';
import { threadsThatFit } from '../memory/addressSpace.ts';
import { sliceSolver, type SliceSolver, type SliceWork } from './sliceWorker.ts';

export interface SolverPool {
  /** How many slices to have under way, so that no solver waits for the disk. */
  lanes: number;
  /** Waits for a free solver, and gives it to `task` alone. */
  withSolver<Result>(task: (solve: SliceSolver) => Promise<Result>): Promise<Result>;
  close(): Promise<unknown>;
}

export function solverPool(all: SliceWork, slices: number, workerBytes: number): SolverPool {
  const count = threadsThatFit(Math.min(all.threads, slices), workerBytes);
  const work = { ...all, threads: Math.max(1, Math.floor(threadsThatFit(all.threads) / count)) };
  const workers: Worker[] = [];
  /** Started with its first slice, as slices that are kept need none. */
  function workerSolver(): SliceSolver {
    let worker: Worker | undefined;
    return async (loaded) => {
      if (!worker) workers.push((worker = startWorker('nodeSlices', work)));
      worker.postMessage(loaded);
      return (await once(worker, 'message'))[0];
    };
  }
  const free = count === 1 ? [sliceSolver(work)] : Array.from({ length: count }, workerSolver);
  const waiting: ((solve: SliceSolver) => void)[] = [];
  return {
    // A solver on this thread would hold up the writing of the slice before.
    lanes: count === 1 ? 1 : 2 * count,
    async withSolver(task) {
      const solve = free.pop() ?? (await new Promise<SliceSolver>((take) => waiting.push(take)));
      try {
        return await task(solve);
      } finally {
        const next = waiting.shift();
        if (next) next(solve);
        else free.push(solve);
      }
    },
    close: () => Promise.all(workers.map((worker) => worker.terminate())),
  };
}
