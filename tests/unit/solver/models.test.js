import { describe, expect, test } from 'vitest';
import { distance, extent } from '../../../src/core/vector.ts';
import {
  addRelativeNoise,
  analyticSinogram,
  applyForward,
  createProjector,
  ctVerdict,
  drawPhantom,
  reconstruct,
  referenceProjector,
  relativeError,
} from '../../../src/index.ts';
import { noise, square } from '../../support/geometries.js';
import { independentMinimiser } from '../../support/minimiser.js';
import { phantomScan, simulatedScan } from '../../support/scans.js';

const TINY = { size: 16, views: 12 };
const lowDose = await simulatedScan({ ...TINY, noise: 'poisson', photons: 500 });
const emission = await simulatedScan({ ...TINY, noise: 'emission', photons: 60 });
const sloped = await simulatedScan({ ...TINY, phantom: 'slopes' });
const rayWeights = noise(lowDose.sinogram.length).map((value, i) =>
  i % 11 ? 30 * Math.exp(value) : 0,
);
const mask = Uint8Array.from(emission.sinogram, (_, i) => i % 7 > 0);

describe.each([
  ['weighted least squares', { ...lowDose, rayWeights }, { dataTerm: 'weighted', dataWeight: 2 }],
  ['the Poisson term', emission, { dataTerm: 'poisson', dataWeight: 3, nonnegative: false }],
  ['TGV', sloped, { regulariser: 'tgv', nonnegative: false }],
  [
    'masked Poisson with TGV',
    { ...emission, mask },
    { dataTerm: 'poisson', regulariser: 'tgv', tgvRatio: 1.5 },
  ],
  ['TV on Joseph’s projector', sloped, { projector: 'joseph' }],
])('%s', async (_, scan, settings) => {
  const run = await reconstruct(scan, { ...settings, tolerance: 3e-4 });
  const operator = referenceProjector(scan.geometry, run.model.projector);
  const best = independentMinimiser(scan, operator, [16, 16], { ...run.model, ...run.weights });

  test('reaches the minimiser with automatic weights and steps, and its gap says so', () => {
    expect(run.status).toBe('converged');
    expect(relativeError(run.image, best.image)).toBeLessThan(5e-3);
    expect(run.last.objective / best.objective).toBeCloseTo(1, 3);
    const rounding = 1e-6 * Math.abs(best.objective);
    expect(run.last.gap + rounding).toBeGreaterThan(run.last.objective - best.objective);
    expect(run.last.gap).toBeLessThan(2e-3 * Math.abs(best.objective));
  });

  test('reaches it with the paper’s plain prox steps too', async () => {
    const { image } = await reconstruct(scan, { ...settings, steps: 'balanced', tolerance: 2e-5 });
    expect(relativeError(image, best.image)).toBeLessThan(5e-3);
  });

  test('ends elsewhere with a mismatch, within its bounds, and at the minimiser when corrected', async () => {
    const mismatched = await reconstruct(scan, { ...settings, backprojector: 'line' });
    const off = distance(mismatched.image, best.image);
    expect(mismatched.status).toBe('converged');
    expect(relativeError(mismatched.image, best.image)).toBeGreaterThan(0.01);
    expect(off).toBeLessThan(mismatched.bound);
    expect(off).toBeLessThan(Math.sqrt((2 * mismatched.last.gap) / run.weights.ridge));
    const corrected = await reconstruct(scan, {
      ...settings,
      backprojector: 'line',
      correctEvery: 5,
    });
    expect(relativeError(corrected.image, best.image)).toBeLessThan(5e-3);
  });
});

/** The least error over a range of λ₁, so that a model does not win by a luckier weight. */
async function tunedError(scan, settings) {
  const { weights, last } = await reconstruct(scan, settings);
  const errors = [last.error];
  for (const factor of [0.4, 0.65, 1.6]) {
    errors.push(
      (await reconstruct(scan, { ...settings, lambda: factor * weights.lambda })).last.error,
    );
  }
  return { automatic: last.error, best: Math.min(...errors) };
}

test.each([
  ['weighted', { noise: 'poisson', photons: 300, phantom: 'low-contrast' }],
  ['poisson', { noise: 'emission', photons: 50 }],
])('the %s term beats plain least squares on its own noise', async (dataTerm, simulation) => {
  const scan = await simulatedScan({ size: 64, views: 60, ...simulation });
  const [plain, fitting] = [await tunedError(scan, {}), await tunedError(scan, { dataTerm })];
  expect(fitting.automatic).toBeLessThan(0.92 * plain.automatic);
  expect(fitting.best).toBeLessThan(0.92 * plain.best);
  expect(fitting.automatic).toBeLessThan(1.15 * fitting.best);
});

test.each([
  ['ramp', 80, (x) => 0.6 + 0.5 * x],
  ['cone', 80, (x, y) => 1 - Math.hypot(x, y)],
  ['ramp', 400, (x) => 0.6 + 0.5 * x],
])('inside a %s of %i², TGV has under 0.85 of TV’s error', async (_, size, height) => {
  const geometry = square(size, 36);
  const at = (i) => [i % size, Math.floor(i / size)].map((index) => (2 * index) / size - 1);
  const truth = new Float32Array(size ** 2).map((_, i) =>
    Math.hypot(...at(i)) < 0.8 ? height(...at(i)) : 0,
  );
  const sinogram = addRelativeNoise(
    applyForward(createProjector(geometry, 'strip'), truth),
    0.02,
    3,
  );
  const inside = (image) => image.filter((_, i) => Math.hypot(...at(i)) < 0.7);
  const error = async (regulariser) =>
    relativeError(
      inside((await reconstruct({ geometry, sinogram }, { regulariser })).image),
      inside(truth),
    );
  expect(await error('tgv')).toBeLessThan(0.85 * (await error('tv')));
});

test.each([{}, { beam: 'fan', sourceOrigin: 500, sourceDetector: 800, binSize: 2 }])(
  'the analytic sinogram of the slopes is that of their picture: %o',
  (changes) => {
    const geometry = square(400, 9, changes);
    const picture = drawPhantom('slopes', 400);
    expect(extent(picture)[1]).toBeLessThanOrEqual(1);
    const projected = applyForward(createProjector(geometry, 'strip'), picture);
    expect(relativeError(analyticSinogram('slopes', geometry), projected)).toBeLessThan(3e-3);
  },
);

test.each([
  ['weighted', lowDose],
  ['poisson', emission],
])('the automatic %s run does not depend on the unit of length', async (dataTerm, scan) => {
  const geometry = { ...scan.geometry, pixelSize: 0.002, binSize: 0.002 };
  const { image } = await reconstruct({ ...scan, geometry }, { dataTerm });
  const expected = (await reconstruct(scan, { dataTerm })).image;
  expect(
    relativeError(
      image.map((x) => 0.002 * x),
      expected,
    ),
  ).toBeLessThan(1e-3);
});

test('weights that must be guessed say so, and are close to the true ones', async () => {
  const scan = await simulatedScan({
    size: 96,
    views: 60,
    noise: 'poisson',
    photons: 1000,
    phantom: 'low-contrast',
  });
  const known = await reconstruct(scan, { dataTerm: 'weighted' });
  expect(known.warnings).toEqual([]);
  const { attenuation } = scan.exposure;

  const logarithms = {
    geometry: scan.geometry,
    sinogram: scan.sinogram.map((z) => z * attenuation),
  };
  const natural = await reconstruct(logarithms, { dataTerm: 'weighted' });
  expect(natural.warnings).toEqual([expect.stringContaining('exp(−z)')]);
  expect(
    relativeError(
      natural.image.map((x) => x / attenuation),
      known.image,
    ),
  ).toBeLessThan(2e-3);

  const { warnings } = await reconstruct(
    { ...scan, exposure: undefined },
    { dataTerm: 'weighted' },
  );
  expect(Math.abs(/exp\(−([\d.]+)·z\)/.exec(warnings[0])[1] / attenuation - 1)).toBeLessThan(0.3);
});

test('the Poisson term refuses what is no counts, and tells what it mends', async () => {
  const changed = (change) =>
    reconstruct({ ...emission, sinogram: emission.sinogram.map(change) }, { dataTerm: 'poisson' });
  await expect(changed((z) => z - 20)).rejects.toThrow(/needs emission counts, but \d+ of the 192/);
  expect((await changed((z, i) => (i === 0 ? -1 : z))).warnings).toEqual([
    expect.stringMatching(/1 of the 192 .* read as 0/),
  ]);

  const empty = await changed(() => 0);
  expect([empty.status, extent(empty.image), empty.warnings.length]).toEqual([
    'converged',
    [0, 0],
    1,
  ]);

  const geometry = { ...emission.geometry, width: 12, height: 12 };
  const background = { geometry, sinogram: emission.sinogram.map((z) => z + 1) };
  const { status, last, warnings } = await reconstruct(background, { dataTerm: 'poisson' });
  expect([status, Number.isFinite(last.gap)]).toEqual(['converged', true]);
  expect(warnings).toEqual([expect.stringMatching(/have counts but miss the image/)]);
});

test('the theorem’s condition follows the data term', async () => {
  const norms = { strip: 10, back: 10, mismatch: 1 };
  const weights = { dataWeight: 1, lambda: 1, ridge: 10, epsilon: 0.1, nonnegative: true };
  const judge = (dataTerm, more) =>
    ctVerdict({ weights: { ...weights, ...more }, model: { dataTerm }, norms, theoremSteps: true });
  expect(judge('weighted', { largestRayWeight: 4 }).status).toBe('guaranteed');
  expect(judge('weighted', { largestRayWeight: 6 }).reason).toBe('condition-fails');
  expect(judge('poisson').reason).toBe('not-strongly-convex');
  await expect(reconstruct(emission, { dataTerm: 'poisson', steps: 'theorem' })).rejects.toThrow(
    /γ_F\* > 0/,
  );

  const settings = { regulariser: 'tgv', ridge: 30, epsilon: 0.05, lambda: 5 };
  const [proved, fast] = await Promise.all(
    ['theorem', 'auto'].map((steps) =>
      reconstruct({ ...lowDose, rayWeights }, { ...settings, steps }),
    ),
  );
  expect(relativeError(proved.image, fast.image)).toBeLessThan(5e-3);
});

describe('λ by cross-validation', () => {
  test('is weaker than the automatic one on texture, and near the best', async () => {
    const geometry = square(64, 48);
    const grain = noise(64 * 65 + 1);
    const truth = drawPhantom('low-contrast', 64).map((value, i) =>
      value > 0 ? 0.6 + 0.1 * (grain[i] + grain[i + 1] + grain[i + 64] + grain[i + 65]) : 0,
    );
    const sinogram = addRelativeNoise(
      applyForward(createProjector(geometry, 'strip'), truth),
      0.005,
      1,
    );
    const scan = { geometry, sinogram, truth };
    const [automatic, chosen] = [
      await reconstruct(scan),
      await reconstruct(scan, { lambda: 'cv' }),
    ];
    expect(chosen.weights.lambda).toBeLessThan(0.6 * automatic.weights.lambda);
    expect(chosen.last.error).toBeLessThan(0.9 * automatic.last.error);
    for (const factor of [0.5, 2]) {
      const { last } = await reconstruct(scan, { lambda: factor * chosen.weights.lambda });
      expect(chosen.last.error).toBeLessThan(1.05 * last.error);
    }
  });

  test.each([
    ['least-squares', sloped],
    ['weighted', lowDose],
    ['poisson', emission],
  ])(
    'is the same for both backprojectors, and then solves with all views: %s',
    async (dataTerm, scan) => {
      const line = { dataTerm, backprojector: 'line' };
      const chosen = await reconstruct(scan, { ...line, lambda: 'cv' });
      const { lambda } = (await reconstruct(scan, { dataTerm, lambda: 'cv' })).weights;
      expect(chosen.weights.lambda).toBe(lambda);
      expect(chosen.image).toEqual((await reconstruct(scan, { ...line, lambda })).image);
    },
  );

  test('needs views to hold out', async () => {
    await expect(reconstruct(phantomScan(16, 4), { lambda: 'cv' })).rejects.toThrow(
      /at least 6 views, but there are 4/,
    );
  });
});
