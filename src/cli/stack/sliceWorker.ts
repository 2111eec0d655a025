import type { MessagePort } from 'node:worker_threads';
import { InputError } from '../../core/errors.ts';
import { reconstructSlice, type SliceReport } from '../reconstructSlice.ts';
import { openInput } from '../scanInput.ts';
import { beginSlice, recordSlice, slicePath, type StackJob } from './sliceFiles.ts';

export interface SliceWork extends StackJob {
  fingerprint: string;
  threads: number;
}

export type SliceAnswer = { report: SliceReport } | { problem: string };

/** Answers each slice number that it is sent. Any fault but bad input ends the worker. */
export function serveSlices(work: SliceWork, port: MessagePort): void {
  const { input, settings, output, fingerprint, threads } = work;
  // Opened with the first slice: a failure with nobody waiting for it would end the worker.
  let opened: ReturnType<typeof openInput> | undefined;
  port.on('message', async (slice: number) => {
    const answer = (message: SliceAnswer) => port.postMessage(message);
    try {
      const out = slicePath(output.out, slice);
      await beginSlice(out);
      const report = await reconstructSlice(
        await (opened ??= openInput(input)),
        { ...input.options, slice },
        settings,
        { ...output, out },
        { threads },
      );
      if (report.out) await recordSlice(out, fingerprint, report);
      answer({ report });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      answer({ problem: error.message });
    }
  });
}
