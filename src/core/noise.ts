/** Seeded noise. Saved experiments rely on these streams: they must never change. */
import { InputError } from './errors.ts';
import { createRandom, normalVector, type Random } from './random.ts';
import { nonNegative, positive, validate } from './validate.ts';
import { norm, type Vector } from './vector.ts';

/** A bin that counted nothing has no logarithm; it is read as this many photons. */
const EMPTY_BIN_COUNT = 0.5;

export function addGaussianNoise(clean: Vector, sigma: number, seed: number) {
  validate(nonNegative, sigma, 'The noise’s σ');
  return plus(clean, sigma, normalVector(clean.length, createRandom(seed)));
}

/** Gaussian noise scaled so that ‖noise‖ = fraction·‖clean‖. */
export function addRelativeNoise(clean: Vector, fraction: number, seed: number) {
  validate(nonNegative, fraction, 'The relative noise');
  const noise = normalVector(clean.length, createRandom(seed));
  return plus(clean, (fraction * norm(clean)) / norm(noise), noise);
}

/**
 * Draws counts with the mean photons·exp(−attenuation·clean), and turns them back into line
 * integrals in the unit of `clean`.
 */
export function addPoissonNoise(clean: Vector, photons: number, attenuation: number, seed: number) {
  validate(positive, photons, 'The photon count');
  validate(positive, attenuation, 'The attenuation');
  const random = createRandom(seed);
  return new Float32Array(clean.length).map((_, i) => {
    const mean = photons * Math.exp(-attenuation * clean[i]);
    if (!Number.isFinite(mean)) {
      throw new InputError(
        `The line integral ${clean[i]} gives no finite photon count at an attenuation of ${attenuation}. Use Gaussian noise for such data.`,
      );
    }
    return Math.log(photons / Math.max(samplePoisson(mean, random), EMPTY_BIN_COUNT)) / attenuation;
  });
}

/** Poisson counts with these means, as an emission scan records them. */
export function drawCounts(means: Vector, seed: number): Float32Array<ArrayBuffer> {
  const random = createRandom(seed);
  return new Float32Array(means.length).map((_, i) => {
    if (!Number.isFinite(means[i]))
      throw new InputError(`A mean count must be finite, but is ${means[i]}.`);
    // A projection of zeros can round to just below zero.
    return samplePoisson(Math.max(0, means[i]), random);
  });
}

/** Exact at any mean: inversion below 10, then Hörmann's transformed rejection (PTRS, 1993). */
export function samplePoisson(mean: number, random: Random): number {
  if (mean < 10) {
    let count = 0;
    let mass = Math.exp(-mean);
    for (let rest = random.uniform() - mass; rest > 0; rest -= mass) mass *= mean / ++count;
    return count;
  }
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = 0.02483 * b - 0.059;
  const hatArea = 1.1239 + 1.1328 / (b - 3.4);
  const surelyBelow = 0.9277 - 3.6224 / (b - 2);
  for (;;) {
    const u = random.uniform() - 0.5;
    const v = random.uniform();
    const edge = 0.5 - Math.abs(u);
    const count = Math.floor(((2 * a) / edge + b) * u + mean + 0.43);
    if (edge >= 0.07 && v <= surelyBelow) return count;
    const height = (v * hatArea) / (a / (edge * edge) + b);
    if (count >= 0 && Math.log(height) <= logPoissonMass(count, mean)) return count;
  }
}

function logPoissonMass(count: number, mean: number): number {
  if (count < 16) {
    let sum = -mean;
    for (let k = 1; k <= count; k++) sum += Math.log(mean / k);
    return sum;
  }
  // Stirling's series, arranged so that nothing large cancels at a large mean.
  const excess = count - mean;
  const series = (1 / 12 - (1 / 360 - 1 / (1260 * count ** 2)) / count ** 2) / count;
  return excess - count * Math.log1p(excess / mean) - Math.log(2 * Math.PI * count) / 2 - series;
}

function plus(clean: Vector, factor: number, noise: Vector): Float32Array<ArrayBuffer> {
  return new Float32Array(clean.length).map((_, i) => clean[i] + factor * noise[i]);
}
