import { describe, expect, test } from 'vitest';
import { equispacedAngles } from '../../../src/core/geometry.ts';

import { estimateNoise } from '../../../src/core/models/noiseEstimate.ts';
import { primalValue } from '../../../src/core/models/objective.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { analyticSinogram } from '../../../src/core/phantoms/phantoms.ts';
import { distance, extent, relativeError } from '../../../src/core/vector.ts';
import { METHOD_NAMES } from '../../../src/reconstruction/methods/table.ts';
import { prepareScan } from '../../../src/reconstruction/preparedScan.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { Reconstructor } from '../../../src/reconstruction/reconstructor.ts';
import { splitSettings } from '../../../src/reconstruction/settings.ts';
import { solve } from '../../../src/reconstruction/solve.ts';

import { noise, square } from '../../support/geometries.js';
import { phantomScan, settlesAt } from '../../support/scans.js';

const SMALL = phantomScan(32, 16);

describe.each([false, true])('with x ≥ 0 %s', (nonnegative) => {
  const weights = { lambda: 0.5, ridge: 1, epsilon: 0.05, dataWeight: 2, nonnegative };

  test('every step rule reaches the one minimiser, which the duality gap certifies', async () => {
    const best = await reconstruct(SMALL, { ...weights, tolerance: 1e-5 });
    expect(Math.abs(best.last.gap)).toBeLessThan(1e-6 * best.last.objective);
    expect(
      primalValue(best.image, SMALL, weights, referenceProjector(SMALL.geometry, 'strip')) /
        best.last.objective,
    ).toBeCloseTo(1, 5);
    expect(extent(best.image)[0] >= 0).toBe(nonnegative);
    for (const steps of ['balanced', 'scalar', 'theorem']) {
      const run = await reconstruct(SMALL, { ...weights, steps, tolerance: 3e-4 });
      expect(run.status, steps).toBe('converged');
      expect(relativeError(run.image, best.image), steps).toBeLessThan(2e-3);
    }
  });

  test('the gap bounds the distance of any iterate, mismatched too, and the paper’s bound that of the limit', async () => {
    const best = await reconstruct(SMALL, weights);
    for (const iterations of [3, 20, 1000]) {
      const { image, last, bound } = await reconstruct(SMALL, {
        ...weights,
        backprojector: 'line',
        iterations,
      });
      expect(distance(image, best.image)).toBeLessThan(Math.sqrt((2 * last.gap) / weights.ridge));
      expect(last.objective).toBeGreaterThan(best.last.objective);
      if (iterations === 1000) expect(distance(image, best.image)).toBeLessThan(bound);
    }
  });
});

test.each([
  ['128², 20 views', phantomScan(128, 20), {}],
  ['a large λ', phantomScan(128, 20), { lambda: 5 }],
  ['a small λ', phantomScan(128, 20), { lambda: 0.1 }],
  ['dense views', phantomScan(96, 120), {}],
  ['a limited angle', phantomScan(128, 40, { anglesDeg: equispacedAngles(40, 0, 120) }), {}],
  [
    'a fan',
    phantomScan(64, 30, {
      beam: 'fan',
      sourceOrigin: 128,
      sourceDetector: 128,
      anglesDeg: equispacedAngles(30, 0, 360),
    }),
    {},
  ],
])('automatic steps are within a hundredth in 140 iterations for %s', async (_, scan, settings) => {
  for (const backprojector of ['exact', 'line']) {
    const limit = await reconstruct(scan, { ...settings, backprojector, tolerance: 5e-5 });
    expect(limit.status).toBe('converged');
    const { curve } = await reconstruct(
      { ...scan, truth: limit.image },
      { ...settings, backprojector, iterations: 200 },
    );
    expect(settlesAt(curve, 0.01)).toBeLessThanOrEqual(140);
  }
});

test.each([
  [2 / 256, 1e4],
  [1e-6, 1e3],
  [50, 1e-5],
])('automatic settings do not depend on units: pixel %s, values × %s', async (unit, factor) => {
  const settings = { iterations: 40, tolerance: 0 };
  const geometry = { ...SMALL.geometry, pixelSize: unit, binSize: unit };
  const scaled = await reconstruct(
    { geometry, sinogram: SMALL.sinogram.map((z) => z * unit * factor) },
    settings,
  );
  expect(
    relativeError(
      scaled.image.map((x) => x / factor),
      (await reconstruct(SMALL, settings)).image,
    ),
  ).toBeLessThan(1e-4);
});

test('the noise estimate is right for white noise on a smooth signal', () => {
  const sinogram = noise(40_000).map((value, i) => 0.3 * value + 50 * Math.sin(i / 30));
  expect(estimateNoise({ sinogram }, 200) / 0.3).toBeCloseTo(1, 0.7);
});

test('shuffled views give the same image, and the same settings the same bits', async () => {
  const order = SMALL.geometry.anglesDeg.map((_, i) => (7 * i) % 16);
  const shuffled = {
    geometry: { ...SMALL.geometry, anglesDeg: order.map((i) => SMALL.geometry.anglesDeg[i]) },
    sinogram: Float32Array.from(
      order.flatMap((i) => [...SMALL.sinogram.subarray(32 * i, 32 * i + 32)]),
    ),
  };
  const settings = { lambda: 0.3, epsilon: 0.03 };
  const { image } = await reconstruct(SMALL, settings);
  expect(relativeError((await reconstruct(shuffled, settings)).image, image)).toBeLessThan(1e-3);
  expect((await reconstruct(SMALL, settings)).image).toEqual(image);
});

test('masked values do not pull on the result', async () => {
  const mask = Uint8Array.from(SMALL.sinogram, (_, i) => i % 32 !== 12);
  const settings = { lambda: 0.3, epsilon: 0.03, tolerance: 5e-5 };
  const spoilt = await reconstruct(
    { ...SMALL, mask, sinogram: SMALL.sinogram.map((z, i) => (mask[i] ? z : 0)) },
    settings,
  );
  expect(
    relativeError(spoilt.image, (await reconstruct({ ...SMALL, mask }, settings)).image),
  ).toBeLessThan(1e-3);
});

test('a truncated scan gets no bright rim', async () => {
  const geometry = square(40, 60);
  const scan = {
    geometry,
    sinogram: analyticSinogram('shepp-logan', { ...geometry, width: 80, height: 80 }),
  };
  const peak = async (truncated) =>
    extent((await reconstruct(scan, { iterations: 150 }, { truncated })).image)[1];
  expect(await peak(true)).toBeLessThan(0.5);
  expect(await peak(false)).toBeGreaterThan(1);
});

test.each(METHOD_NAMES)('%s reconstructs, with each backprojector', async (method) => {
  const scan = phantomScan(48, 72, { sigma: 0.01 });
  for (const backprojector of ['exact', 'pixel']) {
    const { last, status } = await reconstruct(scan, { method, backprojector });
    expect(status).not.toBe('diverged');
    expect(last.error).toBeLessThan(0.4);
    expect(last.residual).toBeLessThan(0.08);
  }
});

test('an empty sinogram gives an empty image', async () => {
  const { image, status } = await reconstruct({
    geometry: square(8, 4),
    sinogram: new Float32Array(32),
  });
  expect([status, image]).toEqual(['converged', new Float32Array(64)]);
});

test('manual steps above the bound warn first, and end as diverged with finite curves', async () => {
  const events = [];
  const listeners = {
    onWarning: (text) => events.push(text),
    onProgress: () => void events.push('step'),
  };
  const run = await reconstruct(
    SMALL,
    { steps: 'manual', tau: 0.2, sigma: 0.2, nonnegative: false },
    listeners,
  );
  expect(events[0]).toMatch(/steps are too long/);
  expect(events.at(-2)).toMatch(/^Diverged at iteration \d+: /);
  expect(run.status).toBe('diverged');
  expect(run.curve.every(({ objective }) => Number.isFinite(objective))).toBe(true);
});

test('a warm start reaches the new minimiser, and starts near it', async () => {
  const [reconstructor, prepared] = [new Reconstructor(), prepareScan(SMALL)];
  const at = (lambda, warm) =>
    solve(reconstructor, prepared, splitSettings({ lambda, nonnegative: false }), { warm });
  await at(0.3, false);
  const [warm, cold] = [await at(0.4, true), await at(0.4, false)];
  expect(relativeError(warm.image, cold.image)).toBeLessThan(2e-3);
  expect(warm.curve[0].objective).toBeLessThan(1.1 * cold.last.objective);
  expect(cold.curve[0].objective).toBeGreaterThan(1.5 * warm.curve[0].objective);
});

test('bad scans and settings are refused by name, and a run can be cancelled', async () => {
  await expect(reconstruct({ ...SMALL, sinogram: noise(5) })).rejects.toThrow(/5 values where 512/);
  await expect(reconstruct({ ...SMALL, sinogram: SMALL.sinogram.with(33, NaN) })).rejects.toThrow(
    /NaN in row 1, column 1/,
  );
  await expect(reconstruct(SMALL, { lamda: 1 })).rejects.toThrow(/“lamda” is not a known field/);
  await expect(reconstruct(SMALL, { steps: 'theorem', backprojector: 'line' })).rejects.toThrow(
    /λ₂\/λ₀ > 2‖R − V‖²/,
  );
  await expect(reconstruct(SMALL, {}, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
});

test('a poor first image is not taken for divergence', async () => {
  const scan = phantomScan(400, 1, { sigma: 100 });
  const direct = await reconstruct(scan, { method: 'fbp' });
  expect(direct.last.residual).toBeGreaterThan(30);
  expect(direct.status).toBe('converged');
  expect((await reconstruct(scan, { iterations: 30, nonnegative: false })).status).toBe('limit');
});

test('negative data under x ≥ 0 is a warning', async () => {
  const scan = { ...SMALL, sinogram: SMALL.sinogram.map((z) => z - 3) };
  const warnings = async (nonnegative) =>
    (await reconstruct(scan, { nonnegative, iterations: 1, tolerance: 0 })).warnings;
  expect(await warnings(true)).toEqual([expect.stringMatching(/clearly negative/)]);
  expect(await warnings(false)).toEqual([]);
});
