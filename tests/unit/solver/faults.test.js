import { describe, expect, test } from 'vitest';
import { DeviceLostError } from '../../../src/core/models/engine.ts';
import { estimateNoise } from '../../../src/core/models/noiseEstimate.ts';
import * as ct from '../../../src/index.ts';
import { prepareScan } from '../../../src/reconstruction/preparedScan.ts';
import { referenceEngine } from '../../support/engines.js';
import { noise, square } from '../../support/geometries.js';
import { phantomScan } from '../../support/scans.js';

const { createProjector, fbp, InputError, reconstruct, relativeError } = ct;
const SMALL = phantomScan(32, 16);

/** An engine whose device is lost at that call of that method. */
function failingAt(method, call) {
  return async (scan, backprojector) => {
    const inner = referenceEngine(scan, backprojector, createProjector);
    let calls = 0;
    const failing = (...args) =>
      ++calls < call
        ? inner[method](...args)
        : Promise.reject(new DeviceLostError('The GPU was reset.'));
    return { ...inner, [method]: failing };
  };
}

describe.each([
  ['setState', 1],
  ['iterate', 6],
  ['iterate', 20],
  ['sums', 20],
  ['getState', 1],
  ['image', 1],
])('a device that is lost in %s, call %i', (method, call) => {
  test.each([{ tolerance: 3e-4 }, { iterations: 20, tolerance: 0 }])(
    'changes nothing but a warning: %o',
    async (settings) => {
      const told = [];
      const run = await reconstruct(SMALL, settings, {
        engine: failingAt(method, call),
        onWarning: (text) => told.push(text),
      });
      const expected = await reconstruct(SMALL, settings);
      expect(told).toEqual(['The GPU was reset. The run goes on on the CPU.']);
      expect([run.status, run.backend, run.warnings]).toEqual([expected.status, 'wasm', told]);
      expect(run.image).toEqual(expected.image);
      expect([run.last.objective, run.last.gap]).toEqual([
        expected.last.objective,
        expected.last.gap,
      ]);
    },
  );

  test('still ends near the minimiser with the tolerance “auto”', async () => {
    const run = await reconstruct(SMALL, {}, { engine: failingAt(method, call) });
    const limit = await reconstruct(SMALL, { tolerance: 1e-5 });
    expect([run.status, run.backend]).toEqual(['converged', 'wasm']);
    expect(relativeError(run.image, limit.image)).toBeLessThan(0.01);
  });
});

test('an engine is not given a model that it does not support', async () => {
  const settings = { regulariser: 'tgv', iterations: 10, tolerance: 0 };
  const { image, warnings } = await reconstruct(SMALL, settings, {
    engine: failingAt('iterate', 1),
  });
  expect(warnings).toEqual([expect.stringMatching(/does not support this model/)]);
  expect(image).toEqual((await reconstruct(SMALL, settings)).image);
});

test.each([{}, { method: 'sirt' }, { lambda: 'cv' }])(
  'a timeout ends a run: %o',
  async (settings) => {
    // Without the timeout this takes many seconds, and then resolves.
    const long = { iterations: 100_000, tolerance: 0, ...settings };
    const run = reconstruct(phantomScan(48, 16), long, { signal: AbortSignal.timeout(100) });
    await expect(run).rejects.toMatchObject({ name: 'TimeoutError' });
  },
);

describe('masked values', () => {
  const scan = phantomScan(64, 40);
  const mask = Uint8Array.from(scan.sinogram, (_, i) => i % 64 !== 20);
  const spoilt = (value) => ({
    ...scan,
    mask,
    sinogram: scan.sinogram.map((z, i) => (mask[i] ? z : value)),
  });

  test.each([
    {},
    { method: 'fbp' },
    { method: 'sirt' },
    { dataTerm: 'weighted' },
    { dataTerm: 'poisson' },
  ])('reach neither weights nor image: %o', async (model) => {
    const settings = { ...model, iterations: 20 };
    const expected = await reconstruct({ ...scan, mask }, settings);
    expect(
      expected.weights.lambda / (await reconstruct(scan, settings)).weights.lambda,
    ).toBeCloseTo(1, 0.5);
    for (const value of [65535, NaN, -Infinity]) {
      const { weights, image } = await reconstruct(spoilt(value), settings);
      expect([weights, image]).toEqual([expected.weights, expected.image]);
    }
  });

  test('are interpolated by fbp itself', () => {
    expect(
      relativeError(fbp(spoilt(65535), createProjector), fbp(scan, createProjector)),
    ).toBeLessThan(0.1);
  });

  test('are marked by 0 and 1 alone', async () => {
    const half = { ...scan, mask: Float32Array.from(mask).with(70, 0.5) };
    await expect(reconstruct(half)).rejects.toThrow(/The mask holds 0.5 in row 1, column 6/);
    expect(() => fbp(half, createProjector)).toThrow(InputError);
  });

  test('that are scattered over the views do not upset the automatic steps', async () => {
    const scattered = {
      ...scan,
      mask: Uint8Array.from(noise(mask.length), (value) => value < 0.5),
    };
    const { weights } = await reconstruct(scattered, { iterations: 1 });
    expect(weights.lambda).toBeGreaterThan(0.5 * (await reconstruct(scan)).weights.lambda);
    const settings = { lambda: 0.2, nonnegative: false };
    const run = await reconstruct(scattered, settings);
    expect(run.status).toBe('converged');
    const plain = await reconstruct(scattered, { ...settings, steps: 'balanced', tolerance: 5e-5 });
    expect(relativeError(run.image, plain.image)).toBeLessThan(5e-3);
  });
});

test('measured noise is enlarged by 60% for what is not white, and less as white noise outweighs that', () => {
  const enlargement = (sigma) => {
    // A Gaussian blob of height 1, which has no edges to be taken for noise.
    const sinogram = noise(64 * 200).map(
      (value, i) => sigma * value + 20 * Math.exp(-(((i % 64) - 31.5) ** 2) / 128),
    );
    const scan = { geometry: square(64, 200), sinogram };
    return prepareScan(scan).statistics.noise / estimateNoise(scan, 64);
  };
  expect(enlargement(0.01)).toBeCloseTo(1.6, 1.5);
  expect(enlargement(2)).toBeGreaterThan(1.1);
  expect(enlargement(2)).toBeLessThan(1.4);
  expect(enlargement(100)).toBeLessThan(1.05);
});

test('a corrected run is not converged while it rests between two refreshes', async () => {
  const settings = { lambda: 0.3, epsilon: 0.03, tolerance: 3e-4 };
  const corrected = await reconstruct(SMALL, {
    ...settings,
    backprojector: 'line',
    correctEvery: 300,
    iterations: 5000,
  });
  expect(corrected.curve.slice(0, 300).some(({ fixedPoint }) => fixedPoint < 3e-4)).toBe(true);
  expect([corrected.status, corrected.last.iteration % 300]).toEqual(['converged', 1]);
  expect(relativeError(corrected.image, (await reconstruct(SMALL, settings)).image)).toBeLessThan(
    2e-3,
  );
});

test('a mismatch that grows slowly is stopped before it ruins the fit', async () => {
  const scan = phantomScan(32, 90, { anglesDeg: ct.equispacedAngles(90, 1.3, 181.3) });
  const { status, warnings, last } = await reconstruct(scan, {
    backprojector: 'line',
    lambda: 0,
    steps: 'scalar',
    nonnegative: false,
  });
  expect(status).toBe('diverged');
  expect(warnings).toEqual([expect.stringMatching(/the objective has risen for \d+ iterations/)]);
  expect(last.residual).toBeLessThan(1);
});

const { geometry } = SMALL;
const weights = { dataWeight: 1, lambda: 1, ridge: 1, epsilon: 1, nonnegative: false };
const setting = (name) => [`the setting ${name}`, (bad) => reconstruct(SMALL, { [name]: bad })];

test.each([
  ...[
    'method',
    'projector',
    'backprojector',
    'dataTerm',
    'regulariser',
    'steps',
    'window',
    'lambda',
  ].map(setting),
  ['the option threads', (bad) => reconstruct(SMALL, {}, { threads: bad })],
  ['the option engine', (bad) => reconstruct(SMALL, {}, { engine: bad })],

  ['a beam', (bad) => reconstruct({ ...SMALL, geometry: { ...geometry, beam: bad } })],
  ['createProjector', (bad) => createProjector(geometry, bad)],
  ['referenceProjector', (bad) => ct.referenceProjector(geometry, bad)],
  ['createGpuProjector', (bad) => ct.createGpuProjector(geometry, bad, 'cpu')],
  ['createGpuProjector’s mode', (bad) => ct.createGpuProjector(geometry, 'strip', bad)],
  ['createGpuEngine', (bad) => ct.createGpuEngine(SMALL, bad, 'webgpu')],
  ['createGpuEngine’s mode', (bad) => ct.createGpuEngine(SMALL, 'exact', bad)],
  ['fbp', (bad) => fbp(SMALL, createProjector, bad)],
  ['drawPhantom', (bad) => ct.drawPhantom(bad, 8)],
  ['analyticSinogram', (bad) => ct.analyticSinogram(bad, geometry)],
  ['ctNorms', (bad) => ct.ctNorms(geometry, bad, createProjector)],
  [
    'ctNorms’ forward projector',
    (bad) => ct.ctNorms(geometry, 'line', createProjector, { forward: bad }),
  ],
  ['ctProblem', (bad) => ct.ctProblem(SMALL, weights, bad, createProjector)],
  ['ctVerdict', (bad) => ct.ctVerdict({ weights, model: { dataTerm: bad }, norms: {} })],
  ['theoremSteps', (bad) => ct.theoremSteps(weights, {}, { regulariser: bad })],
  ['quadraticExperiment', (bad) => ct.quadraticExperiment({ kappa: bad })],
  [
    'encodePicture',
    (bad) => ct.encodePicture({ width: 1, height: 1, values: new Float32Array(1) }, bad),
  ],
])('a wrong name for %s is an InputError that quotes it', async (_, call) => {
  const error = await (async () => call('nonsense'))().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain('nonsense');
});
