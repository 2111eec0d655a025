/**
 * The first release's records know an input by its name, size and time alone, and hold nothing of
 * the slice's contents. One is trusted only if no file has changed since it was written.
 */
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { DEFAULT_MODEL } from '../../core/models/model.ts';
import {
  splitSettings,
  withFineTolerance,
  type ReconstructSettings,
} from '../../reconstruction/settings.ts';
import { readRecord, recordPath, type OutputRecord } from '../outputs/records.ts';
import { digestOf, statusOf } from '../outputs/stamps.ts';
import type { SliceReport, StackJob } from './sliceFiles.ts';

export const firstReleaseWarning = (count: number) =>
  `An earlier release made ${count} of the slices that were kept. It knew the input only by name, size and time, and may have read it differently. Delete their files to have them computed again.`;

/** Gives the way to find a slice's report. `files` are all that the scan is read from. */
export async function firstReleaseSlices(job: StackJob, files: readonly string[]) {
  const fingerprint = await fingerprintOf(job);
  const changedAt = async (path: string) => Number((await statusOf(path))?.ctimeNs ?? Infinity);
  const inputChanged = (await Promise.all(files.map(changedAt))).reduce((a, b) => Math.max(a, b));
  return async (image: string): Promise<SliceReport | undefined> => {
    const record = await readRecord<OutputRecord & { fingerprint: string; report: SliceReport }>(
      image,
    );
    if (record?.fingerprint !== fingerprint) return undefined;
    const recorded = Number((await statusOf(recordPath(image)))?.mtimeNs ?? 0);
    if (Math.max(inputChanged, await changedAt(image)) > recorded) return undefined;
    // Its reports name no model.
    return { ...DEFAULT_MODEL, ...record.report };
  };
}

async function fingerprintOf({ input, settings, output }: StackJob): Promise<string> {
  const files = await Promise.all(
    input.paths.map(async (path) => {
      const { size, mtimeMs } = await stat(path);
      return [basename(path), size, Math.floor(mtimeMs / 1000)];
    }),
  );
  const job = [files, input.options, recordedSettings(settings), output.pngBits, output.window];
  return digestOf(JSON.stringify(job));
}

/** Settings that the first release did not have, at the values that do what it did. */
const LATER_SETTINGS: Record<string, unknown> = { ...DEFAULT_MODEL, tgvRatio: 'auto', blend: 1 };

/** A later setting counts only once it is changed, so that an upgrade recomputes no slice. */
function recordedSettings(settings: ReconstructSettings) {
  const { model, weights, side } = splitSettings(settings);
  const changed = (group: object) =>
    Object.fromEntries(
      Object.entries(group).filter(([name, value]) => value !== LATER_SETTINGS[name]),
    );
  // Its default tolerance was finer than `auto`, so those slices still serve.
  return { ...changed(model), weights: changed(weights), side: changed(withFineTolerance(side)) };
}
