import { expect, test } from 'vitest';
import { relativeError } from '../../../src/core/vector.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { phantomScan } from '../../support/scans.js';

const fan = phantomScan(48, 25, {
  beam: 'fan',
  sourceOrigin: 96,
  sourceDetector: 96,
  anglesDeg: Array.from({ length: 25 }, (_, i) => 14.4 * i),
});
const exactly = (scan) => reconstruct(scan, { tolerance: 2e-5, iterations: 3000 });

test.each([
  ['distance', 'auto'],
  ['line', 'auto'],
  ['distance', 25],
])(
  'by default, %s with the period %s ends about as near and as soon as the exact run',
  async (backprojector, correctEvery) => {
    const [limit, exact] = [await exactly(fan), await reconstruct(fan)];
    const run = await reconstruct(fan, { backprojector, correctEvery });
    expect(run.status).toBe('converged');
    expect(relativeError(run.image, limit.image)).toBeLessThan(0.005);
    expect(run.last.iteration).toBeLessThan(2 * exact.last.iteration);
  },
);

test('an automatic period does not wait for its turn to end a run, and a given one does', async () => {
  const stop = async (correctEvery) =>
    (await reconstruct(fan, { backprojector: 'distance', correctEvery, tolerance: 5e-4 })).last
      .iteration;
  const [automatic, given] = [await stop('auto'), await stop(24)];
  expect(given % 24).toBe(1);
  expect(automatic).toBeLessThan(given);
});

test('a corrected run on the quick steps can be assessed', async () => {
  const { assessment } = await reconstruct(
    phantomScan(24, 12),
    { backprojector: 'line', correctEvery: 'auto' },
    { assess: true },
  );
  expect(assessment.finding).toBe('no-growing-mode');
  expect(assessment.bias.share).toBeLessThan(1e-3);
});
