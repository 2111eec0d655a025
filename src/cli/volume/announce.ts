/** Before a large job: what it will take, and how to make it smaller. */
import { InputError } from '../../core/errors.ts';
import { formatBytes } from '../../core/formatNumber.ts';
import type { Span } from '../../core/space.ts';
import { total } from '../../core/vector.ts';
import { lengthOf } from '../../core/volume/reach.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import { splitSettings, type ReconstructSettings } from '../../reconstruction/settings.ts';
import { volumeCost } from '../../reconstruction/volume/cost.ts';
import { usualIterations } from '../../reconstruction/volume/demands.ts';
import type { VolumeCost } from '../../reconstruction/volume/job.ts';
import { note, roughTime } from '../report.ts';
import type { OpenVolume } from './openVolume.ts';

/** Voxels × views × passes. Less takes a few seconds, and is not worth the trial that times it. */
const LARGE_WORK = 5e9;

const WAYS_TO_SHRINK = '--binning N, --slices A:B, or a smaller --size with --pixel-size';

/** Of slabs that are solved one after another. */
export function describeCost(costs: readonly VolumeCost[]): string {
  const seconds = total(costs.map((cost) => cost.seconds));
  const bytes = Math.max(...costs.map((cost) => cost.bytes));
  return `about ${roughTime(seconds)} and ${formatBytes(bytes)} of memory`;
}

/** Refuses a job that cannot fit. */
export function announce(
  { source, resources }: OpenVolume,
  settings: ReconstructSettings,
  slabs: readonly Span[],
) {
  const costs = slabs.map((slices) => volumeCost(source, settings, { ...resources, slices }));
  const refusal = costs.find((cost) => cost.refusal)?.refusal;
  if (refusal) throw new InputError(`${refusal} The options are ${WAYS_TO_SHRINK}.`);
  const { width, height, anglesDeg } = source.geometry;
  const depth = total(slabs.map(lengthOf));
  const split = splitSettings(settings);
  const passes = METHODS[split.side.method].direct ? 1 : 2 * usualIterations(split);
  if (depth * height * width * anglesDeg.length * passes < LARGE_WORK) return;
  note(
    `${depth} × ${height} × ${width} voxels from ${anglesDeg.length} views will take ${describeCost(costs)}. For a smaller job, give ${WAYS_TO_SHRINK}.`,
  );
}
