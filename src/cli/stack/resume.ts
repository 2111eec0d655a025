/**
 * A slice is done if its file is intact, and was made with the same settings from the same data.
 * Untouched input files vouch for the data. Otherwise the slice's sinogram is read and compared.
 */
import { createHash } from 'node:crypto';
import { dirname, relative } from 'node:path';
import type { AnyScan } from '../../core/scan.ts';
import type { Span } from '../../core/space.ts';
import { splitSettings } from '../../reconstruction/settings.ts';
import {
  isIntact,
  readRecord,
  writeAfterRecord,
  writeRecord,
  type OutputRecord,
} from '../outputs/records.ts';
import { digestOf, stampOf, statusOf } from '../outputs/stamps.ts';
import type { SliceReport, StackJob } from './sliceFiles.ts';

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
  /** For a slice of a cone: the detector rows that `data` is of. */
  rows?: Span[];
  report: SliceReport;
}

/** How slices depend on each other, if they do: by shared weights or a window, or by a cone's rays. */
export type Coupling = 'shared' | 'cone';

/** `files` are all that the scan is read from. The sample is added once it has been read. */
export async function fingerprintOf(
  { input, settings, output }: StackJob,
  files: readonly string[],
  coupling?: Coupling,
): Promise<Fingerprint> {
  const stamps = (await Promise.all(files.map(statusOf))).map((one) => one && stampOf(one));
  // Whether x ≥ 0 was asked for matters too, since its default depends on the data.
  const solver = [splitSettings(settings), settings.nonnegative];
  const chosen = [
    input.options,
    solver,
    output.pngBits,
    output.window,
    ...(coupling ? [coupling] : []),
  ];
  return {
    settings: digestOf(JSON.stringify(chosen)),
    files: digestOf(JSON.stringify([files, stamps])),
  };
}

export const dataDigest = ({
  scan,
  truncated,
  negative,
}: {
  scan: AnyScan;
  truncated: boolean;
  negative?: boolean;
}) => valueDigest({ scan, truncated, negative });

/** Of a JSON value that may hold typed arrays. */
export function valueDigest(whole: object): string {
  const hash = createHash('sha256');
  const rest = JSON.stringify(whole, (_, value) => {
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

/** The two ways in which a slice comes to be done. */
export function recorder(
  { input, fingerprint }: StackJob & { fingerprint: Fingerprint },
  image: string,
  { data, rows }: Pick<SliceRecord, 'data' | 'rows'>,
) {
  const source = relative(dirname(image), input.paths[0]);
  const finish = (file: OutputRecord, report: SliceReport) => {
    const record: SliceRecord = { ...file, ...fingerprint, source, data, rows, report };
    return writeRecord(image, record);
  };
  return {
    keep: (earlier: SliceRecord) => finish(earlier, earlier.report),
    write: async (contents: Uint8Array, report: SliceReport) =>
      finish(await writeAfterRecord(image, contents, { source }), report),
  };
}
