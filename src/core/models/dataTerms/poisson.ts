import { InputError } from '../../errors.ts';
import { formatNumber } from '../../formatNumber.ts';
import { poisson } from '../../functionals/poisson.ts';
import { applyForward } from '../../operators/operator.ts';
import { extent } from '../../vector.ts';
import { smoothViews } from '../noiseEstimate.ts';
import type { DataTerm } from './dataTerm.ts';

/** Subtracting a dark frame leaves a little below zero. More than this share is not counts. */
const MOST_NEGATIVE = 0.05;
/** A ray whose length in the image is below this share of the longest only grazes it by rounding. */
const GRAZING = 1e-6;
/** The curvature 1/z is taken at no less than this share of the largest count, as z may be 0. */
const FAINTEST = 0.02;

/** λ₀ Σ (Rx)ᵢ − zᵢ·log (Rx)ᵢ, for emission counts z. */
export const poissonTerm: DataTerm = {
  label: 'Poisson',
  nonnegative: true,
  prepare(data, { viewLength, projector }) {
    const warnings = negativeCounts(data.sinogram);
    const sinogram = data.sinogram.map((z) => Math.max(0, z));

    if (sinogram.every((z) => z === 0)) {
      // The minimiser is zero with or without the term, whose residual would have no scale.
      const empty = { ...data, sinogram, mask: new Uint8Array(sinogram.length) };
      return { data: empty, warnings };
    }

    // No image explains counts on a ray that misses it, and the objective would be infinite.
    const lengths = applyForward(projector, new Float32Array(projector.columns).fill(1));
    const shortest = GRAZING * extent(lengths)[1];
    const mask = data.mask?.slice() ?? new Uint8Array(sinogram.length).fill(1);
    let strays = 0;
    for (let i = 0; i < mask.length; i++) {
      if (!mask[i] || sinogram[i] === 0 || lengths[i] > shortest) continue;
      mask[i] = 0;
      strays++;
    }
    if (strays > 0)
      warnings.push(`Left out ${strays} of the rays, which have counts but miss the image.`);

    const smooth = smoothViews(sinogram, viewLength);
    const faintest = FAINTEST * extent(smooth)[1];
    return {
      data: { ...data, sinogram, mask: strays > 0 ? mask : data.mask },
      curvature: smooth.map((z) => 1 / Math.max(z, faintest)),
      warnings,
    };
  },
  functional: ({ sinogram, mask }, dataWeight) => poisson(sinogram, dataWeight, mask),
  convexity: { modulus: () => 0, formula: 'λ₂·γ_F*' },
};

/** A warning for a few, and an error for many. */
function negativeCounts(sinogram: Float32Array): string[] {
  let [count, negative, all] = [0, 0, 0];
  for (const z of sinogram) {
    all += Math.abs(z);
    if (z < 0) [count, negative] = [count + 1, negative - z];
  }
  if (count === 0) return [];
  const found = `The Poisson term needs emission counts, but ${count} of the ${sinogram.length} values are negative, down to ${formatNumber(extent(sinogram)[0])}.`;
  if (negative > MOST_NEGATIVE * all)
    throw new InputError(`${found} Use least squares for such data.`);
  return [`${found} They are read as 0.`];
}
