import { expect, test } from 'vitest';
import {
  addGaussianNoise,
  addPoissonNoise,
  addRelativeNoise,
  samplePoisson,
} from '../../../src/core/noise.ts';
import { createRandom } from '../../../src/core/random.ts';
import { distance, relativeError } from '../../../src/core/vector.ts';

const clean = new Float32Array(40000).fill(20);
const spread = (noisy) => distance(noisy, clean) / Math.sqrt(clean.length);

test.each([
  ['Gaussian', (seed) => addGaussianNoise(clean, 0.5, seed)],
  ['relative', (seed) => addRelativeNoise(clean, 0.1, seed)],
  ['Poisson', (seed) => addPoissonNoise(clean, 1e4, 0.05, seed)],
])('%s noise depends on the seed alone and leaves its input', (_, add) => {
  expect(distance(add(3), add(3))).toBe(0);
  expect(distance(add(3), add(4))).toBeGreaterThan(1);
  expect(clean.every((value) => value === 20)).toBe(true);
});

test('each kind has the size asked for', () => {
  expect(spread(addGaussianNoise(clean, 0.5, 1))).toBeCloseTo(0.5, 2);
  expect(relativeError(addRelativeNoise(clean, 0.15, 1), clean)).toBeCloseTo(0.15, 7);
  const expected = 1 / Math.sqrt(1e4 * Math.exp(-1)) / 0.05;
  expect(spread(addPoissonNoise(clean, 1e4, 0.05, 1))).toBeCloseTo(expected, 2);
});

test.each([0.3, 4, 9.99, 10, 17, 300])('counts of mean %f pass a chi-squared test', (mean) => {
  const draws = 200000;
  const random = createRandom(7);
  const seen = new Float64Array(1000);
  for (let i = 0; i < draws; i++) seen[samplePoisson(mean, random)]++;
  let [statistic, cells] = [0, 0];
  for (let k = 0, expected = draws * Math.exp(-mean); k < 1000; expected *= mean / ++k) {
    if (expected < 10) continue;
    statistic += (seen[k] - expected) ** 2 / expected;
    cells++;
  }
  expect(statistic).toBeLessThan(cells + 4 * Math.sqrt(2 * cells));
});

test.each([1e6, 1e15])('counts of mean %f have that mean and variance', (mean) => {
  const random = createRandom(2);
  const scores = Array.from(clean, () => (samplePoisson(mean, random) - mean) / Math.sqrt(mean));
  const moment = (power) => scores.reduce((sum, z) => sum + z ** power, 0) / scores.length;
  expect(Math.abs(moment(1))).toBeLessThan(0.02);
  expect(Math.abs(moment(2) - 1)).toBeLessThan(0.03);
});

test('a bin without photons reads as half a count', () => {
  expect(addPoissonNoise(Float32Array.of(1e6), 100, 2, 1)[0]).toBeCloseTo(Math.log(200) / 2, 6);
});

test('impossible settings are refused', () => {
  expect(() => addGaussianNoise(clean, -1, 1)).toThrow(/σ must be 0 or more, but is -1/);
  expect(() => addPoissonNoise(clean, 0, 1, 1)).toThrow(/photon count/);
  expect(() => addPoissonNoise(Float32Array.of(NaN), 10, 1, 1)).toThrow(/NaN/);
});
