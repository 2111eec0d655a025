import { formatNumber } from '../../formatNumber.ts';
import { leastSquares } from '../../functionals/leastSquares.ts';
import type { Exposure, Measurements } from '../../scan.ts';
import { extent } from '../../vector.ts';
import { noiseGrowth, smoothViews, typicalWeight } from '../noiseEstimate.ts';
import type { DataTerm, PreparedData } from './dataTerm.ts';

/** λ₀/2 Σ wᵢ(Rx − z)ᵢ². The logarithm of N counts has the variance 1/N, so w follows the counts. */
export const weightedTerm: DataTerm = {
  label: 'Weighted',
  prepare(data, { viewLength }) {
    if (data.rayWeights) return withWeights(data, data.rayWeights, []);
    const { exposure, warnings } = data.exposure
      ? { exposure: data.exposure, warnings: [] }
      : guessExposure(data, viewLength);
    return withWeights(data, weightsFromCounts(data, exposure, viewLength), warnings);
  },
  functional: ({ sinogram, mask, rayWeights }, dataWeight) =>
    leastSquares(sinogram, dataWeight, { mask, rayWeights }),
  convexity: {
    modulus: ({ dataWeight, largestRayWeight = 1 }) => 1 / (dataWeight * largestRayWeight),
    formula: 'λ₂/(λ₀·max w)',
  },
};

function withWeights(
  data: Measurements,
  rayWeights: Float32Array,
  warnings: string[],
): PreparedData {
  return { data: { ...data, rayWeights }, curvature: rayWeights, warnings };
}

/** Rays darker than e⁻¹⁵ of the brightest have no counts on any detector. */
const DEEPEST = 15;

/**
 * Scaled so that a typical ray has the weight 1, and λ₁ means what it does without weights. The
 * counts are smoothed first: a ray that is trusted more for being too bright would bias the image.
 */
function weightsFromCounts(
  data: Measurements,
  { attenuation, openBeam }: Exposure,
  viewLength: number,
) {
  const smooth = smoothViews(data.sinogram, viewLength);
  const [least] = extent(smooth);
  const counts = smooth.map(
    (z, i) =>
      Math.max(0, openBeam?.[i % viewLength] ?? 1) *
      Math.exp(-Math.min(DEEPEST, attenuation * (z - least))),
  );
  const typical = typicalWeight(data, counts);
  return counts.map((count) => count / typical);
}

function guessExposure(data: Measurements, viewLength: number) {
  if (extent(data.sinogram)[1] <= DEEPEST) {
    const warning =
      'The counts behind these line integrals are not known, so the weights take them to be in proportion to exp(−z). Give ray weights if they are not.';
    return { exposure: { attenuation: 1 }, warnings: [warning] };
  }
  const attenuation = Math.max(0, noiseGrowth(data, viewLength));
  const warning = `These line integrals are too large to be logarithms of counts. From how their noise grows, the weights take the counts to be in proportion to exp(−${formatNumber(attenuation)}·z). Give ray weights if they are not.`;
  return { exposure: { attenuation }, warnings: [warning] };
}
