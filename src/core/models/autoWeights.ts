import type { Measurements } from '../scan.ts';
import { extent } from '../vector.ts';
import { DATA_TERMS } from './dataTerms/table.ts';
import type { Model } from './model.ts';
import { REGULARISERS } from './regularisers/table.ts';
import { automaticTgvRatio } from './regularisers/tgv.ts';
import type { Sampling } from './sampling.ts';
import type { DataScale } from './statistics.ts';
import type { Weights } from './weights.ts';

/** The weights as a user sets them. Numbers are in the data's own units. */
export interface WeightSettings {
  /** `cv` chooses by cross-validation over the views, starting from the automatic value. */
  lambda: number | 'auto' | 'cv';
  dataWeight: number;
  ridge: number | 'auto';
  epsilon: number | 'auto';
  tgvRatio: number | 'auto';
  nonnegative: boolean;
}

/** The Huber width λ₁ε as a share of the image's range. Holding ε instead blurs at large λ₁. */
const HUBER_WIDTH = 0.01;
/** λ₂/λ₀ for unit pixels, as in the paper. */
const RIDGE = 0.01;
/** No model fits a scan better than this share of one pixel's contribution to a ray. */
const LEAST_NOISE = 0.02;

export function resolveWeights(
  settings: WeightSettings,
  {
    model,
    data,
    sampling,
    scale,
  }: { model: Model; data: Measurements; sampling: Sampling; scale: DataScale },
): Weights {
  const { dataWeight } = settings;
  const { automatic } = REGULARISERS[model.regulariser];
  const pick = (setting: number | string, value: number) =>
    typeof setting === 'string' ? value : setting;
  const typicalWeight = dataWeight * scale.rayWeight;
  const lambda = pick(
    settings.lambda,
    typicalWeight * automatic.lambda * automaticLambda(sampling, scale),
  );
  const width = automatic.width * HUBER_WIDTH * scale.range;
  return {
    dataWeight,
    lambda,
    ridge: pick(settings.ridge, RIDGE * typicalWeight * sampling.pixelSize ** 2),
    epsilon: pick(settings.epsilon, lambda > 0 ? width / lambda : 1),
    nonnegative: settings.nonnegative || Boolean(DATA_TERMS[model.dataTerm].nonnegative),
    ...(model.regulariser === 'tgv' && {
      tgvRatio: pick(settings.tgvRatio, automaticTgvRatio(sampling.shape)),
    }),
    ...(model.dataTerm === 'weighted' &&
      data.rayWeights && { largestRayWeight: extent(data.rayWeights)[1] }),
  };
}

/**
 * λ₁ for λ₀ = 1. TV must outweigh the backprojected noise, whose size in a pixel is
 * σ·pixelSize·√rays. The factor grows slowly with the noise and the image's size; it and its
 * exponents are fitted to the least error on simulated scans of 400² (docs/models.md).
 */
function automaticLambda({ shape, pixelSize, rays }: Sampling, { noise, range }: DataScale) {
  const level = Math.max(noise / (range * pixelSize), LEAST_NOISE);
  const size = Math.max(...shape) / 400;
  return 1.1 * level ** 1.2 * size ** 0.6 * Math.sqrt(rays) * range * pixelSize ** 2;
}
