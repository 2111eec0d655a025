import { describe, expect, test } from 'vitest';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { fbp } from '../../../src/core/fbp/fbp.ts';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { createCgls } from '../../../src/core/solvers/cgls.ts';
import { distance } from '../../../src/core/vector.ts';
import { padGrid } from '../../../src/scan/padGrid.ts';
import { noise } from '../../support/geometries.js';
import { errorToDiscs, meanOf, pixelsOf } from '../fbp/discs.js';
import { HALF_TURN, largestGap, load, npy, said, simulate } from './scans.js';

const clean = simulate();
const noisy = simulate({ sigma: 0.005 });
const { shape } = clean;
const intensities = (values, air) => values.map((value) => air * Math.exp(-value));
const loadValues = (values, options, ...others) =>
  load([npy('scan.npy', values, shape), ...others], { ...HALF_TURN, ...options });

describe('line integrals pass through untouched', () => {
  test.each([
    ['noise-free', clean.values],
    ['noisy', simulate({ sigma: 0.3 }).values],
    ['negative', clean.values.map((value) => -value)],
    ['tiny', noisy.values.map((value) => value * 1e-6)],
    ['huge', noisy.values.map((value) => value * 1e6)],
    [
      'of a tube and a wire on the axis',
      simulate({
        discs: [
          [1, 0, 0, 0.8],
          [-1, 0, 0, 0.7],
          [20, 0, 0, 0.01],
        ],
      }).values,
    ],
    [
      'of small specks',
      simulate({
        discs: [
          [9, 0.5, 0, 0.03],
          [9, 0.56, 0.1, 0.03],
        ],
      }).values,
    ],
  ])('%s', async (_, values) => {
    for (const options of [{ layout: 'views-bins' }, { geometry: clean.geometry }]) {
      const { scan, warnings, truncated } = await loadValues(values, options);
      expect(scan.sinogram).toEqual(values);
      expect(scan.mask).toBeUndefined();
      expect(warnings.filter((warning) => !warning.includes('centre'))).toEqual([]);
      expect(truncated).toBe(false);
    }
  });

  test('with a whole geometry even values that look like transmission do, with a warning', async () => {
    const values = intensities(clean.values, 1);
    const result = await loadValues(values, { geometry: clean.geometry });
    expect(result.scan.sinogram).toEqual(values);
    expect(said(result)).toMatch(/give the kind of values/);
  });
});

describe('intensities', () => {
  const gain = noise(91, 2).map((value) => 3000 + 200 * value);
  const dark = noise(91, 3).map((value) => 100 + 5 * value);
  const flat = gain.map((value, j) => value + dark[j]);
  const counts = intensities(clean.values, 1).map(
    (value, i) => value * gain[i % 91] + dark[i % 91],
  );

  test('are corrected with the mean flat and the dark', async () => {
    const flats = npy(
      'flats.npy',
      [...flat.map((v) => v + 50), ...flat.map((v) => v - 50)],
      [2, 91],
    );
    const { scan, findings, warnings } = await loadValues(counts, {}, flats, npy('dark.npy', dark));
    expect(largestGap(scan.sinogram, clean.values)).toBeLessThan(1e-5);
    expect(findings.values.value).toBe('counts');
    expect(warnings).toEqual([]);
  });

  test.each([
    [1, 'transmission'],
    [100, 'transmission'],
    [46904, 'counts'],
  ])('with air at %d and no flat are %s', async (air, kind) => {
    const result = await loadValues(intensities(noisy.values, air));
    expect(result.findings.values.value).toBe(kind);
    expect(largestGap(result.scan.sinogram, noisy.values)).toBeLessThan(1e-3);
    expect(said(result)).toMatch(air === 1 ? /^$/ : /open beam.*estimated/);
  });

  test('with no air in view get a warning', async () => {
    for (const discs of [undefined, [[1, 0, 0, 0.7]]]) {
      const result = await loadValues(intensities(simulate({ fill: 1.8, discs }).values, 5000));
      expect(result.findings.values.value).toBe('counts');
      expect(said(result)).toMatch(/air is not near zero.*give a flat/);
    }
  });

  test('under a beam weaker than the flat get a warning, and air can be set to zero', async () => {
    const drifting = intensities(clean.values, 0.7).map(
      (v, i) => v * (1 + Math.floor(i / 91) / 2000),
    );
    expect(said(await loadValues(drifting))).toMatch(/Air is not near zero.* 0\.34/);
    const levelled = await loadValues(drifting, { zeroAir: true });
    expect(largestGap(levelled.scan.sinogram, clean.values)).toBeLessThan(1e-5);
    expect(levelled.warnings).toEqual([]);
  });

  test('raw flats beside corrected data are not applied twice', async () => {
    const result = await loadValues(clean.values, {}, npy('flat.npy', flat));
    expect(result.scan.sinogram).toEqual(clean.values);
    expect(said(result)).toMatch(/corrected already/);
  });

  test('0, −1, NaN, Inf, a dead column and flat = dark are filled in, masked and counted', async () => {
    const broken = counts.slice();
    [0, -1, NaN, Infinity].forEach((value, k) => (broken[91 * (5 + k) + 40 + k] = value));
    for (let view = 0; view < 60; view++) broken[91 * view + 50] = 4095;
    const result = await loadValues(
      broken,
      {},
      npy('flat.npy', flat.with(36, dark[36])),
      npy('dark.npy', dark),
    );
    expect(result.scan.mask.filter((kept) => !kept)).toHaveLength(124);
    expect(said(result)).toMatch(/124 bad values.*2 dead columns \(36, 50\)/);
    expect(largestGap(result.scan.sinogram, clean.values)).toBeLessThan(0.1);
  });

  test('a slice with nothing usable is refused', async () => {
    await expect(
      loadValues(
        clean.values.map(() => -3),
        { values: 'counts' },
      ),
    ).rejects.toThrow(/None of the 5460 values/);
  });
});

test('in line integrals, flags, a dead column and a lost view are filled in', async () => {
  const broken = noisy.values.slice().fill(NaN, 91 * 30, 91 * 31);
  [0, -1, NaN, -Infinity].forEach((value, k) => (broken[91 * (5 + k) + 40 + k] = value));
  for (let view = 0; view < 60; view++) broken[91 * view + 50] = 0;
  const result = await loadValues(broken);
  expect(said(result)).toMatch(/154 bad values.*1 dead column \(50\)/);
  const image = fbp(result.scan, wasmProjector).map((value) => value * noisy.unit);
  expect(errorToDiscs(image, result.scan.geometry, noisy.unit)).toBeLessThan(0.06);
});

test('ring removal takes out stripes and leaves the object', async () => {
  const { values, shape: size, source } = simulate({ bins: 300, angles: equispacedAngles(120) });
  const striped = values.map((value, i) => value + ((i % 300) % 23 === 7 ? 0.1 : 0));
  const options = { ...HALF_TURN, removeRings: true };
  const mended = await load(npy('scan.npy', striped, size), options);
  expect(distance(mended.scan.sinogram, values)).toBeLessThan(0.25 * distance(striped, values));
  expect(largestGap((await load(source, options)).scan.sinogram, values)).toBeLessThan(0.01);
});

test('binning and subsets keep the object where it is', async () => {
  const { source, unit } = simulate({ bins: 200, angles: equispacedAngles(360), centre: 104.3 });
  const { scan } = await load(source, { ...HALF_TURN, binning: 3, every: 3 });
  expect(scan.geometry).toMatchObject({
    bins: 66,
    binSize: 3,
    width: 66,
    pixelSize: 3,
    anglesDeg: equispacedAngles(120),
  });
  const image = fbp(scan, wasmProjector).map((value) => value * unit);
  expect(errorToDiscs(image, scan.geometry, unit)).toBeLessThan(0.015);
  await expect(load(source, { views: { start: 10, end: 400 } })).rejects.toThrow(/400.*360/);
});

test.each([
  ['an object wider than the detector', 1.45, {}],
  ['an object wider than a zoomed image', 0.9, { size: 24, pixelSize: 1 }],
])('%s has no rim on the padded grid', async (_, radius, options) => {
  const { source, unit } = simulate({ bins: 48, fill: 1, discs: [[1, 0, 0, radius]] });
  const result = await load(source, { ...HALF_TURN, centre: 23.5, ...options });
  expect(said(result)).toMatch(radius > 1 ? /wider than the detector/ : /^$/);
  expect(result.truncated).toBe(true);
  const rim = ({ scan, crop }) => {
    const strip = wasmProjector(scan.geometry, 'strip');
    const solver = createCgls(strip, strip, scan.sinogram);
    for (let k = 0; k < 30; k++) solver.step();
    const { geometry } = result.scan;
    const pixels = pixelsOf(crop(Float32Array.from(solver.x)), geometry, geometry.width / 2);
    return unit * meanOf(pixels.filter(({ r }) => r > 0.92 && r < 1.02));
  };
  expect(rim({ scan: result.scan, crop: (image) => image })).toBeGreaterThan(2);
  expect(rim(padGrid(result.scan))).toBeLessThan(1.2);
});

test('a whole geometry keeps its grid, even when the views are truncated', async () => {
  const { source, geometry } = simulate({ fill: 2 });
  expect(await load(source, { geometry })).toMatchObject({
    truncatedViews: true,
    truncated: false,
  });
});

test('an object that only just fits is not called truncated', async () => {
  const { source } = simulate({ bins: 32, fill: 1, discs: [[1, 0, 0, 0.92]] });
  expect((await load(source, HALF_TURN)).truncatedViews).toBe(false);
});
