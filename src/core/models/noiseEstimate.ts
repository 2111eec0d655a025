/** How noisy data are, from the data alone. */
import type { Measurements } from '../scan.ts';
import { quantile } from '../vector.ts';

/** Short enough to fit between the edges of an object, and long enough for a steady level. */
const STRETCH = 16;
/** The first decile of a stretch's level, for white noise with σ = 1. */
const CALM_LEVEL = 0.61;
/** The sum of the squared coefficients of a fourth difference: its gain on white noise. */
const DIFFERENCE_GAIN = 70;
/** A quantile of this many values is within a percent. */
const MAX_SAMPLES = 40_000;

/**
 * The noise's standard deviation; with weights, that of a ray of weight 1. Edges and fine detail
 * look like noise, so the estimate rests on the calmest tenth of short stretches.
 */
export function estimateNoise(
  data: Measurements,
  viewLength: number,
  weights?: Float32Array,
): number {
  const levels = stretches(data, viewLength, weights).map(({ level }) => level);
  return quantile(levels, 0.1) / CALM_LEVEL;
}

/** The k for which the noise's variance grows like exp(k·z): from the darker and the brighter half. */
export function noiseGrowth(data: Measurements, viewLength: number): number {
  const sorted = stretches(data, viewLength).toSorted((a, b) => a.value - b.value);
  const [low, high] = [sorted.slice(0, sorted.length / 2), sorted.slice(sorted.length / 2)].map(
    (half) => ({
      value: quantile(
        half.map(({ value }) => value),
        0.5,
      ),
      level: quantile(
        half.map(({ level }) => level),
        0.25,
      ),
    }),
  );
  const growth = (2 * Math.log(high.level / low.level)) / (high.value - low.value);
  return Number.isFinite(growth) ? growth : 0;
}

/** Fewer stretches than this have no calmest tenth. */
const ENOUGH = 10;

/** Unbroken stretches if there are enough, and otherwise ones that step over masked values. */
function stretches(data: Measurements, viewLength: number, weights?: Float32Array) {
  const unbroken = stretchesWithin(0, data, viewLength, weights);
  return unbroken.length < ENOUGH && (data.mask?.includes(0) || weights?.includes(0))
    ? stretchesWithin(Infinity, data, viewLength, weights)
    : unbroken;
}

/**
 * The level of fourth differences along a view, which a smooth signal does not reach. Stretches
 * without any variation (padding, clipped air) say nothing of the noise.
 */
function stretchesWithin(
  gaps: number,
  { sinogram: z, mask }: Measurements,
  viewLength: number,
  weights?: Float32Array,
) {
  const length = Math.min(STRETCH, viewLength - 4);
  const usable = (i: number) => mask?.[i] !== 0 && weights?.[i] !== 0;
  const found: { level: number; value: number }[] = [];
  for (let start = 0; start < z.length && length > 0; start += 5 * strideFor(z.length) + 2) {
    let squares = 0;
    let sum = 0;
    let count = 0;
    let i = start;
    // `run` counts the usable values in a row up to i, within one view.
    for (let run = 0, skipped = 0; i < z.length && count < length && skipped <= gaps; i++) {
      const cut = !usable(i) || (i > start && i % viewLength === 0);
      if (cut) {
        run = 0;
        skipped++;
      }
      if (!usable(i) || ++run < 5) continue;
      const difference = z[i - 4] - 4 * z[i - 3] + 6 * z[i - 2] - 4 * z[i - 1] + z[i];
      squares += (weights?.[i - 2] ?? 1) * difference ** 2;
      sum += z[i - 2];
      count++;
    }
    // No later start would find more values.
    if (count < length && i === z.length) break;
    if (count < length || squares === 0) continue;
    found.push({ level: Math.sqrt(squares / (DIFFERENCE_GAIN * length)), value: sum / length });
  }
  return found;
}

/** The weight of the rays through the object: their geometric mean, each counted by its |z|. */
export function typicalWeight({ sinogram, mask }: Measurements, weights: Float32Array): number {
  let [logarithms, total] = [0, 0];
  for (let i = 0; i < sinogram.length; i++) {
    if (weights[i] === 0 || mask?.[i] === 0) continue;
    logarithms += Math.abs(sinogram[i]) * Math.log(weights[i]);
    total += Math.abs(sinogram[i]);
  }
  return total > 0 ? Math.exp(logarithms / total) : 1;
}

/** The mean of each value and its two neighbours on either side, within its view. */
export function smoothViews(sinogram: Float32Array, viewLength: number): Float32Array {
  const smooth = new Float32Array(sinogram.length);
  for (let i = 0; i < sinogram.length; i++) {
    const bin = i % viewLength;
    const first = i - Math.min(2, bin);
    const last = i + Math.min(2, viewLength - 1 - bin);
    let sum = 0;
    for (let k = first; k <= last; k++) sum += sinogram[k];
    smooth[i] = sum / (last - first + 1);
  }
  return smooth;
}

/** The sizes of at most about MAX_SAMPLES of the values. */
export function sampledMagnitudes(values: Float32Array, read = (i: number) => values[i]) {
  const stride = strideFor(values.length);
  const sizes = new Float32Array(Math.ceil(values.length / stride));
  for (let i = 0; i < sizes.length; i++) sizes[i] = Math.abs(read(i * stride));
  return sizes;
}

/** Prime to 2 and 5, so that the samples do not line up in columns of the usual widths. */
function strideFor(length: number): number {
  const stride = Math.ceil(length / MAX_SAMPLES) | 1;
  return stride % 5 === 0 ? stride + 2 : stride;
}
