import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors.ts';
import { equispacedAngles, goldenAngles } from '../../../src/core/geometry.ts';
import { openScan } from '../../../src/scan/importScan.ts';
import { noise } from '../../support/geometries.js';
import {
  HALF_TURN,
  inspect,
  largestGap,
  load,
  npy,
  npz,
  permute,
  said,
  simulate,
  text,
} from './scans.js';

const { values, shape, source, geometry } = simulate();
const angles = geometry.anglesDeg;
const transposed = npy('scan.npy', ...permute(values, shape, [1, 0]));

describe('angles', () => {
  test.each([
    ['degrees', 0, 1],
    ['radians', 0, Math.PI / 180],
    ['radians', 1000, Math.PI / 180],
    ['degrees', -90, 1],
  ])('%s from %d° are told by their span', async (unit, start, factor) => {
    const file = text('angles.txt', angles.map((angle) => (start + angle) * factor).join('\n'));
    const { scan, findings } = await load([source, file]);
    expect(findings.angleUnit).toMatchObject({ value: unit, origin: 'inferred' });
    expect(
      largestGap(
        scan.geometry.anglesDeg,
        angles.map((angle) => start + angle),
      ),
    ).toBeLessThan(1e-4);
  });

  test('the unit can be changed', async () => {
    const narrow = angles.map((angle) => angle / 60);
    expect(
      (await load(source, { angles: narrow, angleUnit: 'degrees' })).scan.geometry.anglesDeg,
    ).toEqual(narrow);
    const { scan } = await load(source, {
      angles: { start: 0, end: Math.PI },
      angleUnit: 'radians',
    });
    expect(largestGap(scan.geometry.anglesDeg, angles)).toBeLessThan(1e-9);
  });

  test('shuffled rows with their angles give the same, sorted scan', async () => {
    const golden = goldenAngles(60);
    const [shuffled, sorted] = await Promise.all(
      [golden, golden.toSorted((a, b) => a - b)].map((list) =>
        load(simulate({ angles: list }).source, { angles: list, every: 2 }),
      ),
    );
    expect(shuffled.scan).toEqual(sorted.scan);
  });

  test('with none a half turn is assumed aloud, and a full turn is recognised', async () => {
    const result = await load(source);
    expect(result.findings.angles.origin).toBe('assumed');
    expect(result.warnings).toEqual([expect.stringMatching(/No angles.*give the angles/)]);
    expect(said(await load(simulate({ angles: equispacedAngles(120, 0, 360) }).source))).toMatch(
      /full turn/,
    );
  });

  test('a list that rests for flats and darks is trimmed aloud', async () => {
    const result = await load(source, { angles: [0, 0, 0, ...angles, 177.0001, 177] });
    expect(result.scan.geometry.anglesDeg).toEqual(angles);
    expect(said(result)).toMatch(/65 angles.*60 views/);
  });

  test('a numbered table is read, and a gap in it refused', async () => {
    const table = (list) =>
      text('angles.csv', list.map((angle, i) => `${i + 1};${angle}`).join('\n'));
    expect((await load([source, table(angles)])).scan.geometry.anglesDeg).toEqual(angles);
    await expect(load([source, npy('theta.npy', angles.with(7, NaN))])).rejects.toThrow(
      /view 7 .* NaN/,
    );
  });
});

describe('layout', () => {
  test('is told by the angle count, or else by the sums of the views', async () => {
    for (const options of [{ angles }, HALF_TURN]) {
      expect((await load(source, options)).findings.layout.value).toBe('views-bins');
      const { scan, findings } = await load(transposed, options);
      expect(findings.layout).toMatchObject({ value: 'bins-views', origin: 'inferred' });
      expect(scan.sinogram).toEqual(values);
    }
  });

  test('of a square array is called ambiguous, until it is given', async () => {
    const square = simulate({ bins: 64, angles: equispacedAngles(64) });
    const options = { angles: square.geometry.anglesDeg };
    expect(said(await load(square.source, options))).toMatch(/64 × 64 array is ambiguous/);
    expect((await load(square.source, { ...options, layout: 'views-bins' })).warnings).toEqual([]);
  });

  test('a mismatch names both counts, and the array can still be seen', async () => {
    const options = { angles: equispacedAngles(50) };
    await expect(load(source, options)).rejects.toThrow(/50 angles.*60 views.*60 × 91/);
    const description = await inspect(source, options);
    expect(description.problem).toMatch(/50 angles/);
    expect(description.preview).toEqual({ width: 91, height: 60, values });
    await expect(load(source, { geometry: { ...geometry, bins: 90 } })).rejects.toThrow(
      /90 bins.*91 columns/,
    );
  });
});

describe('geometry', () => {
  const grids = async (options) => (await load(source, { ...HALF_TURN, ...options })).scan.geometry;

  test('the image spans the detector at the axis, whatever is given', async () => {
    expect(await grids({})).toEqual({ ...geometry, centre: 45 });
    expect(await grids({ size: 182, binSize: 0.5 })).toMatchObject({ width: 182, pixelSize: 0.25 });
    expect(await grids({ pixelSize: 7, binSize: 1 })).toMatchObject({ width: 13, pixelSize: 7 });
    expect(await grids({ pixelSize: 0.01 })).toMatchObject({ width: 91, binSize: 0.01 });
    expect(await grids({ binSize: 3, sourceOrigin: 200, sourceDetector: 400 })).toMatchObject({
      beam: 'fan',
      width: 91,
      pixelSize: 1.5,
    });
  });

  test('a whole geometry is kept, and options replace parts of it', async () => {
    const whole = { ...geometry, width: 48, height: 32, pixelSize: 2, centre: 40 };
    expect((await load([source, text('g.json', JSON.stringify(whole))])).scan.geometry).toEqual(
      whole,
    );
    expect(await grids({ geometry: whole, size: 96, centre: 'auto' })).toMatchObject({
      width: 96,
      height: 64,
      pixelSize: 1,
      centre: 45,
    });
  });

  test('what is missing or wrong is named', async () => {
    expect((await inspect(source, { sourceOrigin: 200 })).missing).toEqual([
      'angles',
      'sourceDetector',
      'binSize',
    ]);
    await expect(grids({ beam: 'fan' })).rejects.toThrow(/distance from the source/);
    await expect(grids({ size: 1e6 })).rejects.toThrow(/“size”.*1000000/);
    await expect(grids({ center: 3 })).rejects.toThrow(/“center” is not a known field/);
    await expect(grids({ angles: { start: 0 } })).rejects.toThrow(/“angles.end” is missing/);
    await expect(grids({ geometry: { ...geometry, bins: 0 } })).rejects.toThrow(/“bins”/);
  });
});

test('an archive is read by its usual names, or by the names given', async () => {
  const recon = [new Float32Array(200 * 200), [200, 200]];
  const usual = await load(npz('a.npz', { recon, sinogram: [values, shape], theta: [angles] }));
  expect(usual.warnings).toEqual([]);
  const odd = npz('b.npz', { recon, y: [values, shape], phi: [angles] });
  expect((await load(odd, { dataset: 'y', angles: { dataset: 'phi' } })).scan).toEqual(usual.scan);
  expect(said(await load(odd))).toMatch(/Several arrays/);
  await expect(load(odd, { dataset: 'z' })).rejects.toThrow(/no dataset "z".*“recon”, “y”/);
});

describe('a stack', () => {
  // Only slices 1 and 2 hold the object; the middle one is noise.
  const object = simulate({ centre: 49.5, fill: 0.8 }).values;
  const grain = noise(9 * object.length);
  const volume = grain.map((error, i) => {
    const slice = Math.floor(i / object.length);
    return (
      1000 * Math.exp(0.003 * error - (slice < 3 ? (slice / 2) * object[i % object.length] : 0))
    );
  });
  const stored = (order) => npy('stack.npy', ...permute(volume, [9, ...shape], order));

  test('gives the same slice in any order of its axes', async () => {
    const first = await load(stored([1, 0, 2]), { angles, slice: 2 });
    expect(first).toMatchObject({ slices: 9, views: 60, columns: 91 });
    expect(largestGap(first.scan.sinogram, object)).toBeLessThan(0.02);
    for (const [order, options] of [
      [[0, 1, 2], {}],
      [[0, 2, 1], {}],
      [[1, 2, 0], { stack: 'sinograms-last' }],
      [[2, 1, 0], { stack: 'sinograms-last' }],
    ]) {
      expect((await load(stored(order), { angles, slice: 2, ...options })).scan).toEqual(
        first.scan,
      );
    }
  });

  test('has one centre and one kind of values, from a slice with the object in it', async () => {
    const reader = await openScan([stored([1, 0, 2])]);
    for (const slice of [8, 4, 0, 1]) {
      const result = await reader.load({ angles, slice });
      expect(result.findings.centre.value).toBeCloseTo(49.5, 0);
      expect(result.findings.values.value).toBe('counts');
      expect(result).toEqual(await load(stored([1, 0, 2]), { angles, slice }));
    }
    await expect(reader.load({ angles, slice: 9 })).rejects.toThrow(/no slice 9.*0 to 8/);
  });

  test('is not read again for another centre, size or range, nor changed by its caller', async () => {
    const file = stored([1, 0, 2]);
    let reads = 0;
    const reader = await openScan([
      { ...file, read: (...range) => (reads++, file.read(...range)) },
    ]);
    const first = await reader.load(HALF_TURN);
    const [before, kept] = [reads, structuredClone(first)];
    first.scan.sinogram.fill(7);
    await reader.load({ ...HALF_TURN, centre: 40, size: 32, binning: 2, slice: 1 });
    await reader.describe({ angles: { start: 0, end: 360 } });
    expect(await reader.load(HALF_TURN)).toEqual(kept);
    expect(reads).toBe(before);
  });
});

test('any small array with any options gives a finite scan or a refusal', async () => {
  const value = fc.oneof(
    fc.constantFrom(0, 1, -1, NaN, Infinity, 1e30),
    fc.integer({ min: 0, max: 999 }),
  );
  const options = fc.record(
    {
      values: fc.constantFrom('counts', 'transmission', 'line-integrals'),
      layout: fc.constantFrom('views-bins', 'bins-views'),
      angles: fc.record({
        start: fc.constantFrom(0, -90),
        end: fc.constantFrom(0, 3, 180, 360, 900),
      }),
      removeRings: fc.boolean(),
      zeroAir: fc.boolean(),
      binning: fc.integer({ min: 1, max: 5 }),
      every: fc.integer({ min: 1, max: 5 }),
    },
    { requiredKeys: [] },
  );
  const sides = fc.array(fc.integer({ min: 1, max: 14 }), { minLength: 1, maxLength: 3 });
  const pattern = fc.array(value, { minLength: 1, maxLength: 30 });
  const property = fc.asyncProperty(
    sides,
    pattern,
    options,
    fc.boolean(),
    async (size, cycle, given, fan) => {
      const length = size.reduce((a, b) => a * b);
      const file = npy(
        'any.npy',
        Array.from({ length }, (_, i) => cycle[i % cycle.length]),
        size,
      );
      const beam = fan && { sourceOrigin: 50, sourceDetector: 80 };
      const result = await load(file, { ...given, ...beam }).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(InputError);
      else expect(result.scan.sinogram.every(Number.isFinite)).toBe(true);
      expect(result.message ?? said(result)).not.toMatch(/undefined|NaN/);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 400 });
});
