import { binSizeAtAxis, type Geometry } from '../geometry.ts';
import type { Weights } from './model.ts';
import type { ScanStatistics } from './statistics.ts';

/** The weights as a user sets them. Numbers are in the data's own units. */
export interface WeightSettings {
  /** `cv` chooses by cross-validation over the views. */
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

export function resolveWeights(
  settings: WeightSettings,
  geometry: Geometry,
  statistics: Pick<ScanStatistics, 'noise' | 'range'>,
): Weights {
  const { dataWeight, nonnegative } = settings;
  const pick = (setting: number | string, automatic: number) =>
    typeof setting === 'string' ? automatic : setting;
  const lambda = pick(settings.lambda, dataWeight * automaticLambda(geometry, statistics));
  return {
    dataWeight,
    lambda,
    ridge: pick(settings.ridge, RIDGE * dataWeight * geometry.pixelSize ** 2),
    epsilon: pick(settings.epsilon, lambda > 0 ? (HUBER_WIDTH * statistics.range) / lambda : 1),
    nonnegative,
  };
}

/**
 * λ₁ for λ₀ = 1. TV must outweigh the backprojected noise, whose size in a pixel is
 * σ·pixelSize·√(views·bins per pixel). The factor grows slowly with the noise and the image's
 * size; it is fitted to the least error on simulated scans (docs/theory.md).
 */
function automaticLambda(
  geometry: Geometry,
  { noise, range }: Pick<ScanStatistics, 'noise' | 'range'>,
) {
  const { width, height, pixelSize, anglesDeg } = geometry;
  const rays = (anglesDeg.length * pixelSize) / binSizeAtAxis(geometry);
  // In units of one pixel's full contribution to a ray. No model fits better than the floor.
  const level = Math.max(noise / (range * pixelSize), 0.02);
  const size = Math.max(width, height) / 400;
  return 1.1 * level ** 1.2 * size ** 0.6 * Math.sqrt(rays) * range * pixelSize ** 2;
}
