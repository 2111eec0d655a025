/**
 * A slice is done if its file is intact, and was made with the same settings from the same data.
 * Untouched input files vouch for the data. Otherwise the slice's sinogram is read and compared.
 */
import { createHash } from 'node:crypto';
import { splitSettings } from '../../reconstruction/settings.ts';
import type { LoadedScan } from '../../scan/reader.ts';
import { isIntact, readRecord, type OutputRecord } from '../outputs/records.ts';
import { digestOf, stampOf, statusOf } from '../outputs/stamps.ts';
import type { SliceReport } from '../reconstructSlice.ts';
import type { StackJob } from './sliceFiles.ts';

/** Digests that are the same for every range of one job. */
export interface Fingerprint {
  settings: string;
  files: string;
  /**
   * Of the middle slice. That shows what no stamp does: a disk that keeps no change times, or a
   * reader that has been corrected.
   */
  sample?: string;
}

export interface SliceRecord extends OutputRecord, Partial<Fingerprint> {
  /** The digest of what the solver was given. */
  data?: string;
  report: SliceReport;
}

/** `files` are all that the scan is read from. The sample is added once it has been read. */
export async function fingerprintOf(
  { input, settings, output }: StackJob,
  files: readonly string[],
): Promise<Fingerprint> {
  const stamps = (await Promise.all(files.map(statusOf))).map((one) => one && stampOf(one));
  // Whether x ≥ 0 was asked for matters too, since its default depends on the data.
  const solver = [splitSettings(settings), settings.nonnegative];
  const chosen = [input.options, solver, output.pngBits, output.window];
  return {
    settings: digestOf(JSON.stringify(chosen)),
    files: digestOf(JSON.stringify([files, stamps])),
  };
}

export function dataDigest({ scan, truncated, negative }: LoadedScan): string {
  const hash = createHash('sha256');
  const rest = JSON.stringify({ scan, truncated, negative }, (_, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return value.byteLength;
  });
  return hash.update(rest).digest('hex');
}

/** The record of a slice that is done, provided that its data is still the same. */
export async function soundRecord(image: string, { settings }: Fingerprint) {
  const record = await readRecord<SliceRecord>(image);
  return record?.settings === settings && (await isIntact(image, record)) ? record : undefined;
}
