import { describe, expect, test } from 'vitest';
import { distance, relativeError } from '../../../src/core/vector.ts';
import { DEFAULT_SIMULATION } from '../../../src/experiment/defaults.ts';
import { PAPER_WEIGHTS } from '../../../src/experiment/presets.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { Reconstructor } from '../../../src/reconstruction/reconstructor.ts';
import { splitSettings } from '../../../src/reconstruction/settings.ts';
import { solve } from '../../../src/reconstruction/solve.ts';
import { createScanBuilder } from '../../../src/study/scanBuilder.ts';
import { settlesAt } from '../../support/scans.js';
import { hasShared, sharedArray, sharedJson } from '../../support/shared.js';

describe.skipIf(!hasShared)('the paper’s case against ASTRA', () => {
  const array = (name) => sharedArray(`reference/paper/${name}.npy`);
  const scanWith = (truth) => ({
    geometry: sharedJson('reference/paper/geometry.json'),
    sinogram: array('sinogram'),
    truth: array(truth),
  });

  test('both limits are reached, within 1% in 70 iterations, and lie 0.863 apart under a bound of 7593', async () => {
    const runs = [];
    for (const [backprojector, limit] of [
      ['exact', 'exact-solution'],
      ['line', 'mismatched-fixed-point'],
    ]) {
      const run = await reconstruct(scanWith(limit), {
        ...PAPER_WEIGHTS,
        lambda: 1.2,
        backprojector,
        iterations: 500,
        tolerance: 3e-4,
      });
      expect(run.status).toBe('converged');
      expect(relativeError(run.image, array(limit))).toBeLessThan(3e-3);
      expect(settlesAt(run.curve, 0.01)).toBeLessThanOrEqual(70);
      runs.push(run);
    }
    expect(distance(runs[0].image, runs[1].image)).toBeCloseTo(0.863, 2);
    expect(runs[1].bound / 7593).toBeCloseTo(1, 1.7);
  });

  test.each([
    [0.6, 'exact', 0.039, 1433.7],
    [0.6, 'line', 0.038, 1440.1],
    [1.2, 'exact', 0.0571, 2656.008],
    [1.2, 'line', 0.0542, 2665.34],
    [2.4, 'exact', 0.086, 4873.6],
    [2.4, 'line', 0.082, 4889.5],
  ])('λ₁ = %s, %s: error %s and objective %s', async (lambda, backprojector, error, objective) => {
    const { last } = await reconstruct(scanWith('phantom'), {
      ...PAPER_WEIGHTS,
      lambda,
      backprojector,
      tolerance: 1e-4,
    });
    expect(Math.abs(last.error - error)).toBeLessThan(lambda === 1.2 ? 1e-4 : 6e-4);
    expect(Math.abs(last.objective - objective)).toBeLessThan(0.1);
  });

  test('the balanced rule takes about 245 iterations to 1%', async () => {
    const { curve } = await reconstruct(scanWith('exact-solution'), {
      ...PAPER_WEIGHTS,
      lambda: 1.2,
      steps: 'balanced',
      iterations: 300,
    });
    expect(Math.abs(settlesAt(curve, 0.01) - 245)).toBeLessThan(15);
  });
});

describe.each([
  [2, 0.13],
  [5, 0.19],
  [15, 0.3],
])('at %s%% noise, automatic λ gives an error under %s', (percent, bound) => {
  const prepared = () =>
    createScanBuilder().build({ ...DEFAULT_SIMULATION, noise: 'relative', percent });
  test('in the studio, without the constraint', async () => {
    const { last } = await solve(
      new Reconstructor(),
      await prepared(),
      splitSettings({ nonnegative: false }),
    );
    expect(last.error).toBeLessThan(bound);
  });
  test('from the sinogram alone', async () => {
    expect((await reconstruct((await prepared()).scan)).last.error).toBeLessThan(bound);
  });
});
