import { dirname, relative } from 'node:path';
import type { MessagePort } from 'node:worker_threads';
import { InputError } from '../../core/errors.ts';
import { WriteError } from '../outputs/drafts.ts';
import { writeAfterRecord, writeRecord, type OutputRecord } from '../outputs/records.ts';
import { reconstructSlice, type SliceReport } from '../reconstructSlice.ts';
import { openInput, type OpenedInput } from '../scanInput.ts';
import { dataDigest, soundRecord, type Fingerprint, type SliceRecord } from './resume.ts';
import { slicePath, type StackJob } from './sliceFiles.ts';

export interface SliceWork extends StackJob {
  fingerprint: Fingerprint;
  threads: number;
}

/** A slice is `kept` if its file proved to be right. A `fatal` problem would befall all others. */
export type SliceAnswer =
  { report: SliceReport; kept?: boolean } | { problem: string; fatal?: boolean };

/** Answers each slice number that it is sent. Any fault but bad input ends the worker. */
export function serveSlices(work: SliceWork, port: MessagePort): void {
  // Opened with the first slice: a failure with nobody waiting for it would end the worker.
  let opened: Promise<OpenedInput> | undefined;
  port.on('message', async (slice: number) => {
    port.postMessage(await answerSlice(work, (opened ??= openInput(work.input)), slice));
  });
}

export async function answerSlice(
  work: SliceWork,
  opened: OpenedInput | Promise<OpenedInput>,
  slice: number,
): Promise<SliceAnswer> {
  try {
    return await makeSlice(work, await opened, slice);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problem: error.message, ...(error instanceof WriteError && { fatal: true }) };
  }
}

async function makeSlice(work: SliceWork, opened: OpenedInput, slice: number) {
  const { input, settings, output, fingerprint, threads } = work;
  const out = slicePath(output.out, slice);
  const options = { ...input.options, slice };
  const loaded = await opened.reader.load(options);
  const data = dataDigest(loaded);
  const source = relative(dirname(out), input.paths[0]);
  const finish = (file: OutputRecord, report: SliceReport) => {
    const record: SliceRecord = { ...file, ...fingerprint, source, data, report };
    return writeRecord(out, record);
  };

  const earlier = await soundRecord(out, fingerprint);
  if (earlier?.data === data) {
    await finish(earlier, earlier.report);
    return { report: { ...earlier.report, out }, kept: true };
  }
  let written: OutputRecord | undefined;
  const write = async (path: string, contents: Uint8Array) => {
    written = await writeAfterRecord(path, contents, { source });
  };
  const report = await reconstructSlice(
    loaded,
    { files: opened.files, options },
    settings,
    { ...output, out, write },
    { threads },
  );
  if (written) await finish(written, report);
  return { report };
}
