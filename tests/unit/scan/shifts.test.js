import { describe, expect, test } from 'vitest';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { fit } from '../../../src/core/pair/fit.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { openInputs } from '../../../src/scan/files/inputs.ts';
import { openedFiles } from '../../../src/scan/files/opened.ts';
import { makePlan } from '../../../src/scan/files/plan.ts';
import { finding } from '../../../src/scan/findings.ts';
import { loadSlice } from '../../../src/scan/loadSlice.ts';
import { findShifts } from '../../../src/scan/prepare/align.ts';
import { UNCHANGED } from '../../../src/scan/reading/checkReading.ts';
import { createStack } from '../../../src/scan/stack.ts';
import { noise } from '../../support/geometries.js';
import { findsIn } from './randomScans.js';
import { HALF_TURN, largestGap, load, npy, said, simulate } from './scans.js';

const FAN = { beam: 'fan', sourceOrigin: 110, sourceDetector: 220, binSize: 2 };
const FULL_TURN = equispacedAngles(120, 0, 360);

/** Each view is simulated with a centre of its own. */
function shaken(shifts, { angles = equispacedAngles(shifts.length), sigma = 0, ...rest } = {}) {
  const errors = noise(96 * angles.length, 4);
  const views = angles.flatMap((angle, k) => [
    ...simulate({ bins: 96, fill: 0.8, angles: [angle], centre: 50 + shifts[k], ...rest }).values,
  ]);
  const values = Float32Array.from(views, (value, i) => value + sigma * errors[i]);
  return { values, angles, source: npy('scan.npy', values, [angles.length, 96]) };
}
const jitter = (views, size = 2) => noise(views, 9).map((value) => size * value);
const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);

describe('jitter', () => {
  test.each([
    ['a half turn', jitter(90), {}, 0.05],
    ['a noisy one', jitter(90), { sigma: 0.08 }, 0.35],
    ['30 views', jitter(30), {}, 0.05],
    ['a full turn', jitter(120), { angles: FULL_TURN }, 0.05],
    ['a fan', jitter(120), { angles: FULL_TURN, ...FAN }, 0.4],
    ['a tilt series', jitter(61), { angles: equispacedAngles(61, -60, 60, true) }, 0.05],
    ['a truncated scan', jitter(90), { fill: 1.6 }, 0.6],
  ])('in %s is told, and undone on request', async (_, shifts, scan, tolerance) => {
    const { source, values, angles } = shaken(shifts, scan);
    const options = { angles, layout: 'views-bins', ...(scan.beam && FAN) };
    const { fixes, warnings } = await load(source, options);
    expect(warnings[0]).toMatch(/shifted by about 2 columns/);
    expect(fixes[0].options).toEqual({ align: true });

    const plane = { values, views: angles.length, columns: 96 };
    const found = findShifts({ plane, anglesDeg: angles, cut: scan.fill > 1 });
    // A constant and a sinusoid are a move of the axis and of the object, which no data shows.
    const waves = [() => 1, Math.cos, Math.sin].map((wave) =>
      Float64Array.from(angles, (angle) => wave((angle * Math.PI) / 180)),
    );
    const errors = found.map((shift, k) => shift - shifts[k]);
    expect(fit(errors, waves).misfit * rms(errors)).toBeLessThan(tolerance);
  });

  test('a stack has one set of shifts, and its centre is found after them', async () => {
    const shifts = jitter(90).map((_, k) => [3, -3, -2, 2, 0, 0][k % 6]);
    const { values } = shaken(shifts);
    const speck = { discs: [[1, 0.2, 0.3, 0.2]] };
    const faint = shaken(shifts, { ...speck, sigma: 0.3 }).values;
    const plain = shaken(shifts, speck).values;
    const source = npy('stack.npy', [...faint, ...values, ...plain], [3, 90, 96]);
    const options = { ...HALF_TURN, stack: 'sinograms', align: true };
    for (const [slice, scan] of [[1], [2, speck]]) {
      const result = await load(source, { ...options, slice });
      const still = shaken(new Float32Array(90), scan).values;
      expect(relativeError(result.scan.sinogram, still)).toBeLessThan(0.03);
      expect(Math.abs(result.findings.centre.value - 50)).toBeLessThan(0.2);
      expect(result.warnings).toEqual([expect.stringMatching(/Aligned.*about 2 columns/)]);
    }
  });

  test.each([
    ['a full turn read as half', { angles: FULL_TURN }, HALF_TURN],
    ['a fan read as parallel', { angles: FULL_TURN, ...FAN }, { angles: FULL_TURN }],
    ['few views', { angles: equispacedAngles(16) }, HALF_TURN],
  ])('is not found in %s', async (_, scan, options) => {
    const { source } = shaken(new Float32Array(120), { ...scan, discs: [[1, 0.6, 0.3, 0.2]] });
    expect(findsIn(await load(source, { ...options, layout: 'views-bins' }))).toEqual([]);
  });
});

describe('what the file states', () => {
  async function loadWith(metadata, sources, options) {
    const files = openedFiles([sources].flat());
    const inputs = await openInputs(files.sources, options, (source) => files.open(source));
    return loadSlice(
      createStack({ ...(await makePlan(inputs, options)), metadata }),
      options,
      UNCHANGED,
    );
  }
  const still = shaken(new Float32Array(60));

  test('shifts are undone after the flat, for views in any order', async () => {
    const columns = [...jitter(60, 3)];
    const angles = still.angles.toReversed();
    const flat = noise(96, 2).map((value) => 3000 + 300 * value);
    const counts = shaken(columns, { angles }).values.map((v, i) => flat[i % 96] * Math.exp(-v));
    const sources = [npy('scan.npy', counts, [60, 96]), npy('flat.npy', flat)];
    const { scan, warnings } = await loadWith({ shifts: { columns } }, sources, { angles });
    expect(relativeError(scan.sinogram, still.values)).toBeLessThan(0.01);
    const lost = columns.reduce((sum, shift) => sum + Math.abs(Math.round(shift)), 0);
    expect(scan.mask.filter((kept) => !kept)).toHaveLength(lost);
    expect(warnings).toEqual([]);
  });

  test('a sample that has moved up or down is read from other rows', async () => {
    const rows = still.angles.map((_, view) => [0, 1, -0.5, 3][view % 4]);
    const values = [0, 1, 2, 3, 4].flatMap((row) =>
      Array.from(still.values, (value, i) => value * (5 + row - rows[Math.floor(i / 96)])),
    );
    const source = npy('stack.npy', values, [5, 60, 96]);
    const { scan } = await loadWith({ shifts: { rows } }, source, {
      ...HALF_TURN,
      stack: 'sinograms',
    });
    expect(scan.mask).toEqual(
      Uint8Array.from(still.values, (_, i) => rows[Math.floor(i / 96)] < 3),
    );
    const errors = scan.sinogram.map((value, i) => scan.mask[i] * (value - 7 * still.values[i]));
    expect(rms(errors)).toBeLessThan(1e-5);
  });

  test('the white level is the open beam, even with no air in view', async () => {
    const { values, shape } = simulate({ fill: 2 });
    const source = npy(
      'scan.npy',
      values.map((value) => 60000 * Math.exp(-value)),
      shape,
    );
    const result = await loadWith({ whiteLevel: finding(60000, 'file', '') }, source, HALF_TURN);
    expect(largestGap(result.scan.sinogram, values)).toBeLessThan(1e-5);
    expect(said(result)).not.toMatch(/estimate/);
  });

  test('the kind of values holds, unless another is given', async () => {
    const values = finding('emission', 'file', 'It says so.');
    const options = { ...HALF_TURN, binning: 2 };
    const [stated, given] = await Promise.all(
      [options, { ...options, values: 'line-integrals' }].map((o) =>
        loadWith({ values }, still.source, o),
      ),
    );
    expect(stated.findings.values).toEqual(values);
    expect(stated.scan.sinogram).toEqual(given.scan.sinogram.map((mean) => 2 * mean));
  });
});
