/** `reconstruct --volume`: one problem, and one file. */
import type { Span } from '../../core/space.ts';
import { distance, dot, norm } from '../../core/vector.ts';
import type { VolumeOptions, VolumeResult } from '../../reconstruction/volume/job.ts';
import type { ScanReader } from '../../scan/reader.ts';
import { assessReport } from '../assessReport.ts';
import type { FileJob } from '../job.ts';
import { withRoom } from '../memory/readingRoom.ts';
import { checkSpace } from '../outputs/drafts.ts';
import { volumeWithPair } from '../pair/volumePair.ts';
import { readTruth } from '../readArray.ts';
import { withFlags } from '../scanWarnings.ts';
import { announce } from './announce.ts';
import { checkRange, defaultReadBytes, openVolume, type OpenVolume } from './openVolume.ts';
import { slabReport, solveSlab } from './solveSlab.ts';
import { isGzipped, volumeContents } from './volumeFile.ts';

/** Thrown through the writing, so that no file appears. */
class Diverged extends Error {}

export function wholeVolume(job: FileJob, reader: ScanReader, range?: Span) {
  return withRoom(job.readBytes ?? defaultReadBytes(), async (room) => {
    const volume = await openVolume(reader, job.input.options, job.threads, room);
    if (range) checkRange(volume, range, `--slices ${range.join(':')}`);
    return writeSlab(job, volume, range ?? volume.slices);
  });
}

async function writeSlab(job: FileJob, volume: OpenVolume, slab: Span) {
  const { settings, output, pair, listeners } = job;
  const { source, spacing, unit } = volume;
  const { width, height } = source.geometry;
  const shape = [slab[1] - slab[0], height, width];
  const area = height * width;
  withFlags(volume).forEach((warning) => listeners.onWarning?.(warning));
  if (!pair) announce(volume, settings, [slab]);
  if (!isGzipped(output.out)) await checkSpace(output.out, 4 * shape[0] * area);
  const truth = await readTruth(job.truth, source.geometry);

  const squares = { image: 0, error: 0 };
  let result!: VolumeResult;
  const contents = volumeContents(output.out, { shape, spacing, unit }, async (take) => {
    const onSlices: VolumeOptions['onSlices'] = ([first, end], values) => {
      if (listeners.assess) squares.image += dot(values, values);
      if (truth) squares.error += distance(values, truth.subarray(first * area, end * area)) ** 2;
      return take(values);
    };
    const options = { ...listeners, slices: slab, onSlices };
    result = await (pair
      ? volumeWithPair(source, settings, pair, options)
      : solveSlab(volume, settings, options));
    if (result.status === 'diverged') throw new Diverged();
  });
  await job.write(output.out, contents).catch((error) => {
    if (!(error instanceof Diverged)) throw error;
  });

  const written = result.status !== 'diverged';
  const truthNorm = truth && norm(truth.subarray(slab[0] * area, slab[1] * area));
  return {
    ...slabReport(volume, settings, result),
    ...(truthNorm && written && { error: Math.sqrt(squares.error) / truthNorm }),
    ...assessReport(result, () => Math.sqrt(squares.image)),
    ...(pair && { projector: 'pair', backprojector: settings.backprojector ?? 'pair' }),
    slab,
    shape,
    spacing,
    unit,
    out: written ? output.out : null,
  };
}
