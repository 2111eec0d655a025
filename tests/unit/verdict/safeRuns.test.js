import { describe, expect, test } from 'vitest';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { addRelativeNoise } from '../../../src/core/noise.ts';
import { relativeError, scale } from '../../../src/core/vector.ts';
import { watchDivergence } from '../../../src/reconstruction/divergence.ts';
import { finish } from '../../../src/reconstruction/finish.ts';
import { prepareScan } from '../../../src/reconstruction/preparedScan.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { Reconstructor } from '../../../src/reconstruction/reconstructor.ts';
import { splitSettings } from '../../../src/reconstruction/settings.ts';
import { phantomScan } from '../../support/scans.js';
import { smallScan } from './support.js';

const LINEAR = { lambda: 0, ridge: 0.01, nonnegative: false, tolerance: 3e-4 };
const backedOff = ({ warnings }) => warnings.some((text) => /too bold.*backed off/.test(text));

describe('the automatic steps', () => {
  test.each(['joseph', 'pixel'])(
    'back off for a stable pair, %s, and end where scalar steps do',
    async (backprojector) => {
      const scan = smallScan(90, 64);
      const run = await reconstruct(scan, { ...LINEAR, backprojector });
      const scalar = await reconstruct(scan, { ...LINEAR, backprojector, steps: 'scalar' });
      expect(backedOff(run)).toBe(true);
      expect(run.status).not.toBe('diverged');
      expect(relativeError(run.image, scalar.image)).toBeLessThan(1e-3);
    },
  );

  test('back off in the paper’s case without TV, within the iterations asked for', async () => {
    const run = await reconstruct(phantomScan(400, 40), {
      ...LINEAR,
      backprojector: 'line',
      iterations: 900,
    });
    expect(backedOff(run)).toBe(true);
    expect([run.status, run.last.iteration]).toEqual(['limit', 900]);
    expect(run.last.residual).toBeLessThan(0.01);
  });

  test('begin again after a blow-up, as with a backprojector that is five times too large', async () => {
    const scan = smallScan(16, 32);
    const operator = wasmProjector(scan.geometry, 'strip');
    const backprojector = (y, out) => (operator.adjoint(y, out), scale(out, 5));
    const settings = { lambda: 1, ridge: 0.01, epsilon: 0.01 };
    const run = await reconstruct({ ...scan, operator, backprojector }, settings);
    expect(run.warnings[0]).toMatch(/blew up, and was begun again/);
    // The scale acts as a data weight.
    const same = await reconstruct(scan, { ...settings, dataWeight: 5 });
    expect(relativeError(run.image, same.image)).toBeLessThan(5e-3);
  });

  test('do not hide an unstable pair, nor slow a run that drifts to its end', async () => {
    const unstable = await reconstruct(smallScan(30, 16), { ...LINEAR, backprojector: 'pixel' });
    expect([unstable.status, backedOff(unstable)]).toEqual(['diverged', false]);
    const slow = await reconstruct(phantomScan(96, 24), {
      ...LINEAR,
      lambda: 0.01,
      backprojector: 'line',
    });
    expect(backedOff(slow)).toBe(false);
  });

  test('stay as they are at the floor of float32, and other rules never change', async () => {
    const scan = smallScan(16, 32);
    expect(
      backedOff(await reconstruct(scan, { backprojector: 'line', tolerance: 0, iterations: 1500 })),
    ).toBe(false);
    const manual = { ...LINEAR, backprojector: 'line', steps: 'manual', tau: 1, sigma: 1 };
    const run = await reconstruct(scan, manual);
    expect([run.status, backedOff(run)]).toEqual(['diverged', false]);
  });
});

test('a warm start after a far larger λ neither diverges nor backs off', async () => {
  const prepared = prepareScan(phantomScan(96, 24));
  for (const backprojector of ['exact', 'line']) {
    const reconstructor = new Reconstructor();
    let run;
    for (const lambda of [1000, 0.01]) {
      const settings = splitSettings({
        lambda,
        backprojector,
        nonnegative: false,
        iterations: 200,
      });
      run = await reconstructor.start(prepared, settings, { warm: true });
      await finish(run, {});
    }
    expect([run.status, backedOff(run)]).toEqual(['limit', false]);
  }
});

test('an objective that rises while the run slows down is no divergence', () => {
  const endOf = (forceAt) => {
    const watch = watchDivergence({ mayCreep: true, pixels: 1, range: 1 });
    for (let iteration = 1; iteration < 1000; iteration++) {
      const progress = {
        iteration,
        objective: iteration,
        residual: 0.1,
        force: forceAt(iteration),
      };
      if (watch(progress, 1)) return 'diverged';
    }
    return 'running';
  };
  expect([endOf((i) => 1 / i), endOf((i) => i)]).toEqual(['running', 'diverged']);
});

describe('the automatic correction', () => {
  const fine = phantomScan(128, 20);
  const clean = phantomScan(64, 60, { bins: 32, binSize: 2, sigma: 0 });
  const coarse = { ...clean, sinogram: addRelativeNoise(clean.sinogram, 0.01, 1) };
  const DIVERGING = { lambda: 0.3, ridge: 0.01, epsilon: 0.01 };

  async function corrected(scan, settings) {
    const split = splitSettings({ ...settings, backprojector: 'line', correctEvery: 'auto' });
    const run = await new Reconstructor().start(prepareScan(scan), split);
    return { run, ...(await finish(run, {})) };
  }

  // The rows of the table in docs/theory.md.
  test.each([
    ['128², 20 views', fine, {}],
    ['the same, λ₁ = 0', fine, { lambda: 0, iterations: 5000 }],
    ['128², 90 views', phantomScan(128, 90), {}],
    [
      'bins of 8 pixels',
      phantomScan(96, 40, { bins: 12, binSize: 8 }),
      { iterations: 5000, tolerance: 1e-5 },
    ],
    [
      'the diverging case, scalar steps',
      coarse,
      { ...DIVERGING, steps: 'scalar', iterations: 5000 },
    ],
    ['the same, automatic steps', coarse, DIVERGING],
    ['the same, λ₁ = 0.01', coarse, { lambda: 0.01 }],
    ['the same, λ₁ = 0', coarse, { lambda: 0, iterations: 8500 }],
  ])('ends at the minimiser: %s', async (_, scan, given) => {
    const settings = { nonnegative: false, iterations: 2000, tolerance: 5e-5, ...given };
    const minimiser = await reconstruct(scan, {
      ...settings,
      steps: 'auto',
      iterations: 2 * settings.iterations,
    });
    const { image } = await corrected(scan, settings);
    expect(relativeError(image, minimiser.image)).toBeLessThan(1e-3);
  });

  test('keeps its long period where that works, and becomes the exact run where nothing else does', async () => {
    expect((await corrected(fine, { tolerance: 3e-4 })).run.stepper.tuning.correctEvery).toBe(24);
    // Without λ₂ there is no gap, and nothing would pull back what had grown.
    const settings = { lambda: 0, ridge: 0, nonnegative: false, tolerance: 3e-4 };
    const { run, image, curve } = await corrected(coarse, { ...settings, iterations: 400 });
    expect(run.stepper.tuning.correctEvery).toBe(1);
    const begunAgain = curve.findLastIndex(({ objective }) => objective === curve[0].objective);
    expect(begunAgain).toBeGreaterThan(0);
    const exact = await reconstruct(coarse, { ...settings, iterations: 400 - begunAgain });
    expect(relativeError(image, exact.image)).toBeLessThan(1e-4);
  });

  test('shortens its period step by step while the gap fails to fall, before anything blows up', async () => {
    const settings = {
      lambda: 0.01,
      nonnegative: false,
      backprojector: 'line',
      correctEvery: 'auto',
      tolerance: 3e-4,
    };
    const run = await new Reconstructor().start(prepareScan(coarse), splitSettings(settings));
    const periods = new Set();
    await finish(run, { onProgress: () => void periods.add(run.stepper.tuning.correctEvery) });
    expect([...periods]).toEqual([24, 12, 6, 3, 1]);
  });

  test('survives a mismatch that blows up within one period', async () => {
    const { run, image } = await corrected(smallScan(16, 32), { blend: 100 });
    expect(run.status).toBe('converged');
    expect(relativeError(image, (await reconstruct(smallScan(16, 32))).image)).toBeLessThan(1e-3);
  });
});
