import { expect, test } from 'vitest';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { samplePoisson } from '../../../src/core/noise.ts';
import { createRandom } from '../../../src/core/random.ts';
import { HALF_TURN, load, npy, said, simulate } from './scans.js';

const EMISSION = { ...HALF_TURN, values: 'emission' };

/** Poisson counts whose brightest ray has the mean `peak`, over an even background. */
function emit(peak, { background = 0, seed = 1, ...scan } = {}) {
  const { values, shape } = simulate(scan);
  const gain = peak / Math.max(...values);
  const random = createRandom(seed);
  const counts = values.map((value) => samplePoisson(gain * value + background, random));
  return { counts, shape, source: npy('counts.npy', counts, shape) };
}

test.each([2, 20, 5000])('counts that peak at %i are taken as they are', async (peak) => {
  const { counts, source } = emit(peak);
  const result = await load(source, { ...EMISSION, centre: 45 });
  expect(result.scan).toEqual({ geometry: expect.anything(), sinogram: counts });
  expect(result).toMatchObject({ warnings: [], truncated: false });
});

test('a zero among large counts is no flag, as it is among line integrals', async () => {
  const { counts, shape } = emit(200, { background: 30 });
  const source = npy('counts.npy', counts.with(20 * 91 + 45, 0), shape);
  expect((await load(source, { ...EMISSION, values: 'line-integrals' })).scan.mask).toBeDefined();
  expect((await load(source, EMISSION)).scan.mask).toBeUndefined();
});

test('NaN and a dead column inside the object are left out, and the empty region is not', async () => {
  const { counts, shape } = emit(200, { fill: 0.5 });
  const isBad = (i) => i % 91 === 40 || i === 50;
  const broken = counts.map((count, i) => (isBad(i) ? 0 : count)).with(50, NaN);
  const { scan } = await load(npy('counts.npy', broken, shape), EMISSION);
  expect(scan.mask).toEqual(Uint8Array.from(counts, (_, i) => !isBad(i)));
});

test('a dark is subtracted down to zero, and a flat is not used', async () => {
  const { counts, shape, source } = emit(50, { background: 3 });
  const dark = Array.from({ length: shape[1] }, (_, j) => 2 + (j % 3));
  const flat = npy('flat.npy', Array(91).fill(9000));
  const result = await load([source, npy('dark.npy', dark), flat], EMISSION);
  expect(result.scan.sinogram).toEqual(counts.map((count, i) => Math.max(0, count - dark[i % 91])));
  expect(result.scan.exposure).toBeUndefined();
  expect(said(result)).toMatch(/flat is not used[^]*below the dark/);
});

test('binning sums the counts', async () => {
  const { counts, source } = emit(20, { bins: 90 });
  const { sinogram } = (await load(source, { ...EMISSION, binning: 3 })).scan;
  expect(sinogram).toEqual(
    new Float32Array(60 * 30).map((_, i) => counts[3 * i] + counts[3 * i + 1] + counts[3 * i + 2]),
  );
});

test('no preparation makes a count negative', async () => {
  const { source } = emit(5);
  const result = await load(source, { ...EMISSION, removeRings: true, zeroAir: true });
  expect(Math.min(...result.scan.sinogram)).toBe(0);
  expect(said(result)).toMatch(/Air is not set to zero/);
});

test.each([
  [180, 10],
  [180, 500],
  [360, 10],
  [360, 500],
])('the centre of %i° is found at a peak of %i counts', async (end, peak) => {
  const scan = { angles: equispacedAngles(120, 0, end), centre: 49.3, fill: 0.7 };
  const errors = [];
  for (let seed = 1; seed <= 10; seed++) {
    const { source } = emit(peak, { ...scan, seed });
    const { findings } = await load(source, { ...EMISSION, angles: { start: 0, end } });
    errors.push(findings.centre.value - scan.centre);
  }
  // Counting noise alone: the error falls with the root of the counts, which a bias would not.
  expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(1.5 / Math.sqrt(peak));
});

test.each([5, 30, 1000])('truncation is told from stray counts at a peak of %i', async (peak) => {
  for (let seed = 1; seed <= 5; seed++) {
    const truncated = async (fill) => {
      const { source } = emit(peak, { fill, seed, background: peak / 100 });
      return (await load(source, { ...EMISSION, centre: 45 })).truncated;
    };
    expect([await truncated(0.8), await truncated(1.5)], `seed ${seed}`).toEqual([false, true]);
  }
});
