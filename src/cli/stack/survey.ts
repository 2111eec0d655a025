/** What is found once for a range of slices: which are done, and what the others will take. */
import { InputError } from '../../core/errors.ts';
import { imageLength } from '../../core/geometry.ts';
import type { Span } from '../../io/dataFile.ts';
import type { Room } from '../../io/slices/room.ts';
import type { ScanReader } from '../../scan/reader.ts';
import { pathsOf } from '../outputs/claim.ts';
import { firstReleaseSlices } from './firstRelease.ts';
import {
  dataDigest,
  fingerprintOf,
  soundRecord,
  type Coupling,
  type Fingerprint,
} from './resume.ts';
import { slicePath, type SliceReport, type StackJob } from './sliceFiles.ts';

/** Roughly, for each pixel and each ray: some twenty arrays of float32. */
const BYTES_PER_VALUE = 80;

/** Leaves the reader expecting the slices that are `pending`. */
export async function survey(
  job: StackJob,
  reader: ScanReader,
  [first, end]: Span,
  room: Room,
  coupling?: Coupling,
) {
  const { options, paths } = job.input;
  const outline = await reader.outline(options);
  const linked = pathsOf(outline.linked);
  const files = [...paths, ...linked];
  const stamped = await fingerprintOf(job, files, coupling);
  const fromFirstRelease = await firstReleaseSlices(job, files);

  // Told before the middle slice is read, the reader gets the others in the same pass.
  const likelyEnd = Math.min(end, outline.slices ?? 0);
  const likely = await progressOf(job, stamped, [first, likelyEnd], fromFirstRelease);
  await reader.expect(likely.pending, options, room);
  const { slices, sample } = await middleSlice(reader, job);
  if (end > slices) {
    throw new InputError(
      `--slices ${first}:${end} goes past the end: the scan has the slices 0:${slices}.`,
    );
  }

  const fingerprint = { ...stamped, sample: sample ? dataDigest(sample) : '' };
  const confirmed =
    likelyEnd === end && [...likely.samples].every((one) => one === fingerprint.sample);
  const progress = confirmed
    ? likely
    : await progressOf(job, fingerprint, [first, end], fromFirstRelease);
  if (!confirmed) await reader.expect(progress.pending, options, room);
  const values = sample ? imageLength(sample.scan.geometry) + sample.scan.sinogram.length : 0;
  return { ...progress, linked, fingerprint, workerBytes: BYTES_PER_VALUE * values };
}

/** A fault that leaves the number of slices known may spare the other slices. */
async function middleSlice(reader: ScanReader, { input }: StackJob) {
  try {
    const sample = await reader.load(input.options);
    return { slices: sample.slices, sample };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { slices } = await reader.describe(input.options);
    if (slices === undefined) throw error;
    return { slices };
  }
}

/**
 * The reports of the slices that are known to be done without reading them, and the rest. If the
 * fingerprint has no sample yet, `samples` are those that it has to match.
 */
export async function progressOf(
  job: StackJob,
  fingerprint: Fingerprint,
  [first, end]: Span,
  fromFirstRelease?: (image: string) => Promise<SliceReport | undefined>,
) {
  const reports: SliceReport[] = [];
  const pending: number[] = [];
  const samples = new Set<string | undefined>();
  let inherited = 0;
  for (let slice = first; slice < end; slice++) {
    const out = slicePath(job.output.out, slice);
    const record = await soundRecord(out, fingerprint);
    const isDone =
      record?.files === fingerprint.files &&
      record.sample === (fingerprint.sample ?? record.sample);
    if (isDone) samples.add(record.sample);
    const report = isDone ? record.report : await fromFirstRelease?.(out);
    if (report) reports.push({ ...report, out });
    else pending.push(slice);
    if (report && !record) inherited++;
  }
  return { reports, pending, inherited, samples };
}
