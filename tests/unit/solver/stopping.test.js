import { describe, expect, test } from 'vitest';
import { describeProgress, runReport } from '../../../src/cli/report.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { createProjector, openScan } from '../../../src/index.ts';
import { pathSource } from '../../../src/node.ts';
import { assess } from '../../../src/reconstruction/assess/assess.ts';
import { DistanceWatch } from '../../../src/reconstruction/distanceWatch.ts';
import { finish } from '../../../src/reconstruction/finish.ts';
import { leastDistanceOf } from '../../../src/reconstruction/methods/leastDistance.ts';
import { prepareScan } from '../../../src/reconstruction/preparedScan.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { Reconstructor } from '../../../src/reconstruction/reconstructor.ts';
import { DEFAULT_SIDE, splitSettings } from '../../../src/reconstruction/settings.ts';
import { referenceEngine } from '../../support/engines.js';
import {
  asCounts,
  fanOf,
  objectScan,
  withDeadBins,
  withRayWeights,
} from '../../support/objectScans.js';
import { phantomScan } from '../../support/scans.js';
import { hasShared, sharedPath } from '../../support/shared.js';

const head = (...rest) => objectScan('shepp-logan', ...rest);
const SMALL = head(32, 16);
const turn = objectScan('slopes', 48, 80, { rangeDeg: 360 });
const striped = { ...turn, sinogram: turn.sinogram.map((z, i) => (i % 48 === 15 ? 2 * z : z)) };
const limitOf = async (scan, settings, options) =>
  (
    await reconstruct(
      scan,
      { ...settings, steps: 'auto', tolerance: 3e-5, iterations: 4000 },
      options,
    )
  ).image;

describe('the tolerance “auto”', () => {
  test('is the default, but not that of saved experiments', () => {
    expect([splitSettings({}).side.tolerance, DEFAULT_SIDE.tolerance]).toEqual(['auto', 3e-4]);
  });

  const engine = async (scan, back) => referenceEngine(scan, back, createProjector);
  test.each([
    ['dense', head(48, 40), 35],
    ['sparse', objectScan('slopes', 40, 6), 200],
    ['noisy', objectScan('resolution', 40, 24, { percent: 20 }), 50],
    ['limited to 70°', head(32, 20, { rangeDeg: 70 }), 400],
    ['truncated', head(24, 20, { zoom: 1.4 }), 400, {}, { truncated: true }],
    ['too wide for its grid', objectScan('low-contrast', 32, 24, { zoom: 1.3 }), 400],
    ['a fan', head(32, 30, { ...fanOf(50), rangeDeg: 360 }), 100],
    ['masked', withDeadBins(head(40, 30), [9, 25]), 100],
    ['with stripes that no image explains', striped, 400],
    ['a small λ', SMALL, 600, { lambda: 0.01 }],
    ['a large λ', SMALL, 100, { lambda: 50 }],
    ['weighted', withRayWeights(SMALL), 400],
    ['Poisson', asCounts(head(24, 16, { percent: 8 }), 60), 1000, { dataTerm: 'poisson' }],
    ['TGV', SMALL, 400, { regulariser: 'tgv' }],
    ['mismatched', SMALL, 400, { backprojector: 'line' }],
    ['corrected', SMALL, 400, { backprojector: 'line', correctEvery: 'auto' }],
    ['with scalar steps', SMALL, 3000, { steps: 'scalar' }],
    ['on another engine', SMALL, 200, {}, { engine }],
  ])(
    '%s: ends within a hundredth of the limit',
    async (_, scan, most, settings = {}, options = {}) => {
      const { status, image, last } = await reconstruct(scan, settings, options);
      const limit = await limitOf(scan, settings, { truncated: options.truncated });
      expect(status).toBe('converged');
      expect(last.distance).toBeLessThanOrEqual(0.005);
      expect(relativeError(image, limit)).toBeLessThan(0.01);
      expect(last.iteration).toBeLessThanOrEqual(most);
    },
  );

  test('is not misled by an image that rests while the data dual builds up', () => {
    const endingAt = (lag, factor) => {
      const lags = Array.from({ length: 17 }, (_, i) => lag * factor ** (i - 16));
      return leastDistanceOf('quick', 1e-4, lags);
    };
    expect(endingAt(0.03, 0.8)).toBeGreaterThan(0.01);
    expect(endingAt(0.003, 0.8)).toBeLessThan(0.005);
    expect(endingAt(0.003, 0.99)).toBeGreaterThan(0.005);
  });

  test.skipIf(!hasShared)('ends near the limit of a neutron scan, which does that', async () => {
    const reader = await openScan([
      await pathSource(sharedPath('data/neutron-360/sinogram_360_neutron_image.tif')),
    ]);
    const { scan } = await reader.load({ binning: 4, every: 3 });
    const limit = await reconstruct(scan, { tolerance: 3e-4 });
    expect(relativeError((await reconstruct(scan)).image, limit.image)).toBeLessThan(0.01);
  });

  test('is not misled by a warm start', async () => {
    const scan = head(32, 20, { rangeDeg: 100 });
    const [prepared, reconstructor] = [prepareScan(scan), new Reconstructor()];
    for (const lambda of [1, 0.8]) {
      const run = await reconstructor.start(prepared, splitSettings({ lambda }), { warm: true });
      const { image } = await finish(run, {});
      expect(relativeError(image, await limitOf(scan, { lambda }))).toBeLessThan(0.01);
    }
  });

  test.each(['auto', 'scalar'])('passes no slowly diverging run, with %s steps', async (steps) => {
    const coarse = phantomScan(32, 30, { bins: 16, binSize: 2 });
    const settings = { backprojector: 'line', lambda: 0, nonnegative: false, iterations: 600 };
    expect((await reconstruct(coarse, { ...settings, steps })).status).not.toBe('converged');
  });

  test('goes on to a small residual where a mismatched run is assessed', async () => {
    const settings = splitSettings({ backprojector: 'line' });
    const run = await new Reconstructor().start(prepareScan(head(16, 8)), settings);
    const { curve } = await finish(run, {});
    expect(run.progress.fixedPoint).toBeGreaterThan(3e-4);
    await assess(run, curve, { effort: 0.001 });
    expect(run.progress.fixedPoint).toBeLessThanOrEqual(3e-4);
  });

  test('leaves a linear method to its residual', async () => {
    const [auto, fine] = await Promise.all(
      ['auto', 3e-4].map((tolerance) => reconstruct(SMALL, { method: 'cgls', tolerance })),
    );
    expect(auto.image).toEqual(fine.image);
    expect(auto.last.distance).toBeUndefined();
  });

  test('ends at once on an empty scan', async () => {
    const { status, last } = await reconstruct({ ...SMALL, sinogram: SMALL.sinogram.map(() => 0) });
    expect([status, last.iteration, last.distance]).toEqual(['converged', 4, 0]);
  });

  test('says how far a run that was cut short still has to go', async () => {
    const result = await reconstruct(SMALL, { iterations: 12 });
    expect(result.warnings).toEqual([expect.stringMatching(/about [\d.]+% from its limit/)]);
    expect(runReport(result).distanceToLimit).toBeGreaterThan(0.005);
  });
});

describe('the estimate of the distance', () => {
  /** Of a large image that is `offset(k)` from its limit in every pixel, after 100 iterations. */
  async function estimateFor(offset) {
    let [k, estimate, reads] = [0, undefined, 0];
    const watch = new DistanceWatch(
      async () => (reads++, new Float32Array(40_000).fill(1 + offset(k))),
    );
    while (++k <= 100) estimate = await watch.review(0);
    expect(reads).toBeLessThan(50);
    return estimate.distance;
  }

  test.each([0.5, 1, 2])('is within a factor of 2.5 for a fall like k^−%d', async (power) => {
    const share = (await estimateFor((k) => 0.01 * (100 / k) ** power)) / 0.01;
    expect(Math.abs(Math.log(share))).toBeLessThan(Math.log(2.5));
  });

  test('is absent for a drift, however slow', async () => {
    expect(await estimateFor((k) => 1e-6 * k)).toBeUndefined();
  });
});

describe('the iterations left', () => {
  test.each([{}, { tolerance: 3e-4 }, { regulariser: 'tgv' }, { method: 'sirt' }])(
    'are right to a factor of 3 half way, and 0 at the end: %o',
    async (settings) => {
      const { curve, last } = await reconstruct(SMALL, settings);
      const { iteration, iterationsLeft } = curve[curve.length >> 1];
      const share = iterationsLeft / (last.iteration - iteration);
      expect(Math.abs(Math.log(share))).toBeLessThan(Math.log(3));
      expect([curve[0].iterationsLeft, last.iterationsLeft]).toEqual([undefined, 0]);
    },
  );

  test('count down to the limit where there is no tolerance', async () => {
    const { curve } = await reconstruct(SMALL, { tolerance: 0, iterations: 3 });
    expect(curve.map(({ iterationsLeft }) => iterationsLeft)).toEqual([2, 1, 0]);
  });

  test('are shown as a time', () => {
    const progress = { iteration: 10, seconds: 5, objective: 1, fixedPoint: 0.01 };
    expect(describeProgress(progress)).toMatch(/residual 0.01$/);
    expect(describeProgress({ ...progress, distance: 0.02, iterationsLeft: 8 })).toMatch(
      /2% to go, 4 s left$/,
    );
    expect(describeProgress({ ...progress, iterationsLeft: 600 })).toMatch(/5 min left$/);
  });
});
