/** A loaded slice to the contents of its file. The main thread does all reading and writing. */
import type { MessagePort } from 'node:worker_threads';
import { spawnThread } from '../../backends/wasm/nodeThreads.ts';
import { InputError } from '../../core/errors.ts';
import type { Measurement } from '../../experiment/experiment.ts';
import { reconstructorOn } from '../../reconstruction/reconstruct.ts';
import type { LoadedScan } from '../../scan/reader.ts';
import { reconstructSlice } from '../reconstructSlice.ts';
import { slicePath, type SliceReport, type StackJob } from './sliceFiles.ts';

/** What is the same for every slice of a worker. */
export interface SliceWork extends StackJob {
  files: Measurement['files'];
}

/** A diverged run has no contents. */
export type Solved = { report: SliceReport; contents?: Uint8Array } | { problem: string };

export type SliceSolver = (loaded: LoadedScan) => Promise<Solved>;

/** One for each thread, which solves one slice at a time. They share memory, plans and norms. */
export function sliceSolver({ input, settings, output, files, threads }: SliceWork): SliceSolver {
  const reconstructor = reconstructorOn({ threads, spawn: spawnThread });
  return async (loaded) => {
    const slice = loaded.findings.slice.value;
    let contents: Uint8Array | undefined;
    const write = async (_: string, bytes: Uint8Array) => (contents = bytes);
    try {
      const report = await reconstructSlice(
        loaded,
        { files, options: { ...input.options, slice } },
        settings,
        { ...output, out: slicePath(output.out, slice), write },
        { reconstructor },
      );
      return { report, contents };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { problem: error.message };
    }
  };
}

/** Answers each slice that it is sent. Any fault but bad input ends the worker. */
export function serveSlices(work: SliceWork, port: MessagePort): void {
  const solve = sliceSolver(work);
  port.on('message', async (loaded: LoadedScan) => port.postMessage(await solve(loaded)));
}
