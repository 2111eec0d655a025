import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { lineProfile } from '../../../src/core/metrics/lineProfile.ts';
import { psnr } from '../../../src/core/metrics/psnr.ts';
import { ssim } from '../../../src/core/metrics/ssim.ts';
import { addGaussianNoise } from '../../../src/core/noise.ts';
import { drawPhantom } from '../../../src/core/phantoms/phantoms.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { pythonWith } from '../../support/python.js';

test('PSNR and SSIM equal values stored from scikit-image', () => {
  const truth = new Float64Array(23 * 17).map((_, i) => ((i * i) % 29) / 29);
  const image = truth.map((value, i) => value + ((i * 7) % 11) / 40 - 0.1);
  expect(psnr(image, truth, 1)).toBeCloseTo(21.62323584262118, 11);
  expect(ssim(image, truth, 23, 17, 1)).toBeCloseTo(0.9673313638028082, 11);
});

test('the SSIM of a volume equals a value stored from scikit-image', () => {
  const truth = new Float64Array(9 * 10 * 11).map((_, i) => 0.5 * Math.sin(0.37 * i) + 0.5);
  const volume = truth.map((value, i) => value + 0.1 * Math.cos(1.3 * i));
  expect(ssim(volume, truth, 11, 10, 1, 9)).toBeCloseTo(0.9804566072068136, 11);
  expect(ssim(volume, truth, 11, 30, 1, 3)).toBeNaN();
});

const python = pythonWith('skimage');
test.skipIf(!python).each([1, 0.002])('all three equal scikit-image at range %f', (range) => {
  const truth = drawPhantom('shepp-logan', 64)
    .slice(0, 64 * 45)
    .map((value) => value * range);
  const image = addGaussianNoise(truth, 0.05 * range, 1);
  const script = `import json, sys, numpy as np
from skimage import measure, metrics
a, t, r = json.load(sys.stdin)
a, t = np.reshape(a, (45, 64)), np.reshape(t, (45, 64))
print(json.dumps([metrics.peak_signal_noise_ratio(t, a, data_range=r),
  metrics.structural_similarity(t, a, data_range=r),
  measure.profile_line(a, (40, 2.5), (3.25, 60), order=1).tolist()]))`;
  const input = JSON.stringify([[...image], [...truth], range]);
  const expected = JSON.parse(execFileSync(python, ['-c', script], { input }));
  expect(psnr(image, truth, range)).toBeCloseTo(expected[0], 10);
  expect(ssim(image, truth, 64, 45, range)).toBeCloseTo(expected[1], 10);
  const { values } = lineProfile(image, 64, 45, [2.5, 40], [60, 3.25]);
  expect(values).toHaveLength(expected[2].length);
  expect(relativeError(values, expected[2])).toBeLessThan(1e-12);
});

test('equal images, tiny images and wrong sizes', () => {
  const image = drawPhantom('resolution', 16);
  expect(psnr(image, image, 1)).toBe(Infinity);
  expect(ssim(image, image, 16, 16, 1)).toBeCloseTo(1, 12);
  expect(ssim(image, image, 64, 4, 1)).toBeNaN();
  expect(() => ssim(image, image, 16, 15, 1)).toThrow(/256 values where 240/);
});

test('a profile interpolates, holds the edge value outside, and may be one point', () => {
  const image = Float32Array.of(0, 1, 2, 10, 11, 12);
  const { distance, values } = lineProfile(image, 3, 2, [0, 0.5], [4, 0.5]);
  expect([...distance]).toEqual([0, 1, 2, 3, 4]);
  expect([...values]).toEqual([5, 6, 7, 7, 7]);
  expect([...lineProfile(image, 3, 2, [1, 1], [1, 1]).values]).toEqual([11]);
});
