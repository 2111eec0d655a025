import { describe, expect, test } from 'vitest';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { DEFAULT_MODEL } from '../../../src/core/models/model.ts';
import { filteredNorm } from '../../../src/core/models/ramp.ts';
import { applyForward } from '../../../src/core/operators/operator.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { sourceOfScan } from '../../../src/core/volume/source.ts';
import { viewsInOrder } from '../../../src/reconstruction/crossValidation.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { scannerSystem } from '../../../src/reconstruction/scannerSystem.ts';
import { DEFAULT_SIDE } from '../../../src/reconstruction/settings.ts';
import { slabsThatFit, volumeCost } from '../../../src/reconstruction/volume/cost.ts';
import { reconstructVolume } from '../../../src/reconstruction/volume/reconstructVolume.ts';
import { BALLS, ballVolume, coneGeometry } from '../../support/balls.js';
import { square } from '../../support/geometries.js';
import { ballScan, slicesOf, volumeOf } from './support.js';

const small = (views, changes) =>
  coneGeometry(views, {
    width: 16,
    height: 15,
    depth: 14,
    pixelSize: 1,
    bins: 20,
    binSize: 1.8,
    centre: 9.9,
    rows: 18,
    rowSize: 1.7,
    centreRow: 8.2,
    ...changes,
  });

test('TV from 15 views has under 0.4 of FDK’s error, exact or voxel-driven', async () => {
  const { scan, truth } = ballScan(coneGeometry(15));
  const errorOf = async (settings) => relativeError((await volumeOf(scan, settings)).image, truth);
  const most = 0.4 * (await errorOf({ method: 'fbp' }));
  expect(await errorOf({})).toBeLessThan(most);
  expect(await errorOf({ backprojector: 'pixel' })).toBeLessThan(most);
});

test.each([
  [{ regulariser: 'tgv' }, 'reference'],
  [{ dataTerm: 'weighted' }, 'wasm'],
  [{ dataTerm: 'poisson' }, 'wasm'],
  [{ backprojector: 'pixel', correctEvery: 'auto' }, 'wasm'],
  [{ lambda: 'cv' }, 'wasm'],
  [{ method: 'sirt' }, 'wasm'],
  [{ method: 'ab-gmres', backprojector: 'pixel', iterations: 6 }, 'wasm'],
  [{ method: 'fbp' }, 'wasm'],
])('%j reconstructs a cone', async (settings, backend) => {
  const geometry = small(16);
  const truth = ballVolume(geometry).map((value) => 1000 * value);
  const sinogram = applyForward(wasmProjector(geometry, 'strip'), truth);
  const result = await reconstruct({ geometry, sinogram }, settings);
  expect(result.backend).toBe(backend);
  expect(relativeError(result.image, truth)).toBeLessThan(0.2);
});

test('the verdict tells a voxel-driven run’s bias', async () => {
  const { scan } = ballScan(small(8, { width: 8, height: 8, depth: 8, pixelSize: 2 }));
  const fine = { tolerance: 1e-5 };
  const { image, assessment } = await reconstruct(
    scan,
    { ...fine, backprojector: 'pixel' },
    { assess: { effort: 0.2 } },
  );
  const bias = relativeError(image, (await reconstruct(scan, fine)).image);
  expect(assessment.bias.share / bias).toBeCloseTo(1, 1);
});

test('cross-validation holds out whole views of a volume', async () => {
  const system = await scannerSystem(
    small(3, { anglesDeg: [50, 10, 30] }),
    DEFAULT_MODEL,
    DEFAULT_SIDE,
  );
  expect(viewsInOrder(system)).toEqual({ order: [1, 2, 0], length: 18 * 20 });
});

test.each([
  ['a wide cone', { sourceOrigin: 22, sourceDetector: 40, depth: 40, rows: 44, centreRow: 20 }],
  ['fine rows', { rowSize: 0.6, rows: 50, centreRow: 24 }],
  ['coarse rows', { rowSize: 5, depth: 40 }],
])('the ramp that is scaled on a band suits %s', async (_, changes) => {
  const geometry = small(12, changes);
  const { ramp, taperedRamp, projector } = await scannerSystem(
    geometry,
    DEFAULT_MODEL,
    DEFAULT_SIDE,
  );
  for (const filter of [{ ramp, taper: 0 }, taperedRamp]) {
    const load = filteredNorm(projector, geometry.bins, filter, { tolerance: 1e-3 });
    expect(load).toBeLessThan(1);
    expect(load).toBeGreaterThan(0.45);
  }
});

test('a parallel stack is solved as one volume', async () => {
  const plane = square(16, 8);
  const geometry = { ...plane, beam: 'stack', depth: 14 };
  const truth = ballVolume(geometry);
  const sinogram = applyForward(wasmProjector(geometry, 'strip'), truth);
  const { image, last } = await reconstruct({ geometry, sinogram, truth });
  expect(last.error).toBeCloseTo(relativeError(image, truth), 5);
  expect(last.error).toBeLessThan(0.1);
});

describe('an object that is taller than the cone', () => {
  const geometry = small(20, { depth: 44, rows: 54, centreRow: 26.1 });
  const rod = { ...BALLS[0], stretch: 40 };
  const beads = [-17, -9, -2, 6, 15].map((z, i) => ({ ...BALLS[1], x: i - 2, z }));
  const { scan, truth } = ballScan(geometry, [rod, ...beads], 0.004);
  const errorIn = (image, slices) =>
    relativeError(slicesOf(image, geometry, slices), slicesOf(truth, geometry, slices));
  const whole = volumeOf(scan, {});

  test('leaves the outer slices as good as the middle', async () => {
    const { image } = await whole;
    const middle = errorIn(image, [20, 24]);
    expect(middle).toBeLessThan(0.1);
    expect(Math.max(errorIn(image, [0, 2]), errorIn(image, [42, 44]))).toBeLessThan(1.5 * middle);
  });

  test.each([[[0, 6]], [[12, 13]], [[20, 30]], [[36, 44]]])(
    'has the slab %j within a hundredth',
    async (slices) => {
      const { image, weights } = await whole;
      const slab = await volumeOf(scan, {}, { slices });
      expect(slab.weights).toEqual(weights);
      expect(relativeError(slab.image, slicesOf(image, geometry, slices))).toBeLessThan(0.01);
    },
  );
});

test('an object that is wider than the detector leaves no rim', async () => {
  const geometry = small(24, { depth: 4, rows: 6, centreRow: 2.5 });
  const { scan, truth } = ballScan(geometry, [{ ...BALLS[0], radius: 12, stretch: 40 }, BALLS[1]]);
  const errorOf = async (truncated) =>
    relativeError((await volumeOf(scan, {}, { truncated })).image, truth);
  expect(await errorOf(true)).toBeLessThan(0.3 * (await errorOf(false)));
});

test.each(['least-squares', 'weighted', 'poisson'])(
  'with %s, an empty slab has the object’s λ',
  async (dataTerm) => {
    const geometry = small(10, { depth: 60, rows: 64, centreRow: 31 });
    const { scan } = ballScan(geometry);
    const settings = { dataTerm, iterations: 4 };
    const [empty, edge, middle] = await Promise.all(
      [
        [0, 2],
        [16, 18],
        [29, 31],
      ].map((slices) => volumeOf(scan, settings, { slices })),
    );
    expect(empty.weights.lambda).toBe(middle.weights.lambda);
    expect(edge.weights.lambda).toBe(middle.weights.lambda);
    expect(Math.max(...empty.image)).toBe(0);
  },
);

test('a job tells its share and its iterates, and can be cancelled', async () => {
  const { scan } = ballScan(small(10));
  const [shares, seen] = [[], []];
  const onIterate = async (read) => void seen.push(await read());
  const { image, curve } = await volumeOf(
    scan,
    {},
    { slices: [4, 9], onIterate, onShare: (share) => shares.push(share) },
  );
  expect(seen).toHaveLength(curve.length + 1);
  expect(seen.at(-1)).toEqual(image);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
  for (const method of ['tv', 'fbp']) {
    const stop = new AbortController();
    const options = { signal: stop.signal, onShare: () => stop.abort() };
    await expect(volumeOf(scan, { method }, options)).rejects.toThrow(/abort/i);
  }
});

describe('the cost', () => {
  const cube = (n, views) => ({
    geometry: {
      beam: 'cone',
      width: n,
      height: n,
      depth: n,
      pixelSize: 1,
      bins: n,
      rows: n,
      binSize: 2,
      rowSize: 2,
      sourceOrigin: 3 * n,
      sourceDetector: 6 * n,
      anglesDeg: equispacedAngles(views, 0, 360),
    },
    truncated: false,
  });

  test('of FDK stays under 2 GB at 1024³, and that of TV at 256³ fits', () => {
    expect(volumeCost(cube(1024, 1440), { method: 'fbp' }).bytes).toBeLessThan(2e9);
    expect(volumeCost(cube(256, 180), {}, { memory: 4 * 2 ** 30 }).refusal).toBeUndefined();
  });

  test('refuses what cannot fit before a row is read, and finds slabs that do', async () => {
    const source = {
      ...cube(640, 90),
      rows: () => expect.unreachable(),
      typicalRow: () => expect.unreachable(),
    };
    await expect(reconstructVolume(source, {}, {})).rejects.toThrow(/640 × 640 × 640 .* 4 GB. Bin/);
    expect(volumeCost(cube(256, 90), {}, { memory: 2 ** 30 }).refusal).toMatch('there is 1.0 GB');
    const slabs = slabsThatFit(source, {});
    expect(slabs.flat().join()).toMatch(/^0(,(\d+),\2)+,640$/);
    for (const slices of slabs) expect(volumeCost(source, {}, { slices }).refusal).toBeUndefined();
  });

  test('refuses slices that the volume does not have, and a λ that would differ between slabs', async () => {
    const source = sourceOfScan(ballScan(small(8)).scan);
    await expect(reconstructVolume(source, {}, { slices: [3, 15] })).rejects.toThrow('0:14');
    await expect(reconstructVolume(source, { lambda: 'cv' }, { slices: [3, 5] })).rejects.toThrow(
      'λ of its own',
    );
  });
});
