/** Before a large job: what it will take, and how to make it smaller. */
import { InputError } from '../../core/errors.ts';
import type { Span } from '../../core/space.ts';
import { total } from '../../core/vector.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import type { ReconstructSettings } from '../../reconstruction/settings.ts';
import { volumeCost } from '../../reconstruction/volume/cost.ts';
import type { VolumeCost } from '../../reconstruction/volume/job.ts';
import { note, roughBytes, roughTime } from '../report.ts';
import type { OpenVolume } from './openVolume.ts';

/** Voxels × views × passes. Less takes a few seconds, and is not worth the trial that times it. */
const LARGE_WORK = 1e10;
/** About how many an iterative method makes over the data. */
const PASSES = 200;

export const WAYS_TO_SHRINK =
  'For a smaller job, give --binning N, a slab with --slices A:B, or a smaller region with --size and --pixel-size.';

/** Of these slabs, one after another. */
export function costOf(
  { source, resources, readBytes }: OpenVolume,
  settings: ReconstructSettings,
  slabs: readonly Span[],
): VolumeCost {
  const costs = slabs.map((slices) => volumeCost(source, settings, { ...resources, slices }));
  return {
    seconds: total(costs.map(({ seconds }) => seconds)),
    bytes: readBytes + Math.max(...costs.map(({ bytes }) => bytes)),
    refusal: costs.find(({ refusal }) => refusal)?.refusal,
  };
}

export const describeCost = ({ seconds, bytes }: VolumeCost) =>
  `about ${roughTime(seconds)} and ${roughBytes(bytes)} of memory`;

/** Refuses a job that cannot fit. */
export function announce(volume: OpenVolume, settings: ReconstructSettings, slabs: readonly Span[]) {
  const { width, height, anglesDeg } = volume.source.geometry;
  const depth = total(slabs.map(([first, end]) => end - first));
  const passes = METHODS[settings.method ?? 'tv'].direct ? 1 : PASSES;
  if (depth * height * width * anglesDeg.length * passes < LARGE_WORK) return;
  const cost = costOf(volume, settings, slabs);
  if (cost.refusal) throw new InputError(`${cost.refusal} ${WAYS_TO_SHRINK}`);
  note(
    `${depth} × ${height} × ${width} voxels from ${anglesDeg.length} views will take ${describeCost(cost)}. ${WAYS_TO_SHRINK}`,
  );
}
