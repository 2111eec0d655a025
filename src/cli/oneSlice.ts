/** `reconstruct` of a single slice: a 2-D problem, or a thin slab of a cone's volume. */
import { imagePicture } from '../core/picture.ts';
import type { Span } from '../core/space.ts';
import { norm } from '../core/vector.ts';
import { centreSliceOf, planeOf, rowsPerSlice } from '../core/volume/geometry.ts';
import type { ScanOptions } from '../scan/options.ts';
import type { LoadedScan } from '../scan/reader.ts';
import { assessReport } from './assessReport.ts';
import type { FileJob } from './job.ts';
import { threadsThatFit } from './memory/addressSpace.ts';
import { withRoom } from './memory/readingRoom.ts';
import { writePicture } from './output.ts';
import { readTruth } from './readArray.ts';
import { reconstructSlice } from './reconstructSlice.ts';
import { errorOf, progressPrinter } from './report.ts';
import type { OpenedInput } from './scanInput.ts';
import { withFlags } from './scanWarnings.ts';
import { announce } from './volume/announce.ts';
import { slicesAreOfCone } from './volume/cones.ts';
import { checkRange, defaultReadBytes, openVolume, type OpenVolume } from './volume/openVolume.ts';
import { slabReport, solveSlab } from './volume/solveSlab.ts';

/** A slice this many rows from the source's plane still counts as lying in it. */
const IN_PLANE = 0.501;

export async function oneSlice(job: FileJob, opened: OpenedInput) {
  const { reader } = opened;
  const { options } = job.input;
  if (!(await slicesAreOfCone(reader, options))) {
    if (options.slice !== undefined) await reader.expect([options.slice], options);
    return flatSlice(job, opened, options, await reader.load(options));
  }
  return withRoom(defaultReadBytes(), async (room) => {
    const volume = await openVolume(reader, options, job.threads, room);
    const { slice = (volume.slices[0] + volume.slices[1]) >> 1 } = options;
    checkRange(volume, [slice, slice + 1], `--slice ${slice}`);
    const row = flatRow(volume, slice);
    if (row === undefined) return thinSlab(job, volume, slice);
    const ofRow = { ...options, slice: row };
    return { ...(await flatSlice(job, opened, ofRow, await reader.load(ofRow))), slice };
  });
}

/** The file's row whose flat fan is this slice of the cone, if there is one. */
function flatRow({ source: { geometry }, findings }: OpenVolume, slice: number) {
  const away = (slice - centreSliceOf(geometry)) * rowsPerSlice(geometry);
  if (Math.abs(away) > IN_PLANE || findings.roll?.value || !findings.centreRow) return undefined;
  return Math.round(findings.centreRow.value + away);
}

async function flatSlice(
  { settings, output, write, threads, listeners, pair, truth }: FileJob,
  { files }: OpenedInput,
  options: ScanOptions,
  loaded: LoadedScan,
) {
  loaded.scan.truth = await readTruth(truth, loaded.scan.geometry);
  // Counted only now, as a reader can take much of the memory.
  const compute = { ...listeners, threads: threadsThatFit(threads), onProgress: progressPrinter() };
  return reconstructSlice(
    loaded,
    { files, options },
    settings,
    { ...output, write },
    compute,
    pair,
  );
}

async function thinSlab(job: FileJob, volume: OpenVolume, slice: number) {
  const { settings, output, write, listeners } = job;
  const plane = planeOf(volume.source.geometry);
  const slices: Span = [slice, slice + 1];
  const truth = await readTruth(job.truth, plane);
  withFlags(volume).forEach((warning) => listeners.onWarning?.(warning));
  announce(volume, settings, [slices]);
  let image: Float32Array = new Float32Array();
  const onSlices = (_: Span, values: Float32Array) => void (image = values);
  const result = await solveSlab(volume, settings, { ...listeners, slices, onSlices });
  const written = result.status !== 'diverged';
  // A PNG gets no experiment, as the studio would solve a flat fan from it.
  if (written) await writePicture(imagePicture(plane, image), { ...output, write });
  return {
    ...slabReport(volume, settings, result),
    ...errorOf({ ...result, image }, truth),
    ...assessReport(result, () => norm(image)),
    slice,
    out: written ? output.out : null,
  };
}
