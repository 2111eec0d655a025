import { formatNumber } from '../../formatNumber.ts';
import { leastSquares } from '../../functionals/leastSquares.ts';
import type { Exposure, Measurements } from '../../scan.ts';
import { extent } from '../../vector.ts';
import { noiseGrowth, smoothViews, typicalWeight } from '../noiseEstimate.ts';
import type { DataTerm, PreparedData } from './dataTerm.ts';

/** λ₀/2 Σ wᵢ(Rx − z)ᵢ². The logarithm of N counts has the variance 1/N, so w follows the counts. */
export const weightedTerm: DataTerm = {
  label: 'Weighted',
  prepare(data, { viewLength, typical = data }) {
    if (data.rayWeights) return withWeights(data, data.rayWeights, []);
    const { exposure, warnings } = data.exposure
      ? { exposure: data.exposure, warnings: [] }
      : guessExposure(typical, viewLength);
    return withWeights(data, weightsFromCounts(data, typical, exposure, viewLength), warnings);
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
  typical: Measurements,
  { attenuation }: Exposure,
  viewLength: number,
) {
  const smooth = smoothViews(typical.sinogram, viewLength);
  const [least] = extent(smooth);
  const countsOf = (values: Float32Array, openBeam?: Float32Array) =>
    values.map(
      (z, i) =>
        Math.max(0, openBeam?.[i % openBeam.length] ?? 1) *
        Math.exp(-Math.min(DEEPEST, attenuation * (z - least))),
    );
  const usual = countsOf(smooth, typical.exposure?.openBeam);
  const unit = typicalWeight(typical, usual);
  const counts =
    data === typical
      ? usual
      : countsOf(smoothViews(data.sinogram, viewLength), data.exposure?.openBeam);
  return counts.map((count) => count / unit);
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
