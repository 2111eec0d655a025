import { describe, expect, test } from 'vitest';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { drawCounts } from '../../../src/core/noise.ts';
import { createRandom } from '../../../src/core/random.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { noise } from '../../support/geometries.js';
import { DISCS, meanOf, pixelsOf } from '../fbp/discs.js';
import { falseAlarms, findsIn } from './randomScans.js';
import { HALF_TURN, largestGap, load, npy, said, simulate } from './scans.js';

const clean = simulate({ bins: 96, fill: 0.7, centre: 50 });
const { shape } = clean;
const OPTIONS = { ...HALF_TURN, layout: 'views-bins' };
const loadValues = (values, options, ...others) =>
  load([npy('scan.npy', values, shape), ...others], { ...OPTIONS, ...options });
const countsOf = (values, beam) =>
  drawCounts(
    values.map((value, i) => beam(i % 96) * Math.exp(-value)),
    3,
  );
const masked = ({ scan }) => [...(scan.mask?.keys() ?? [])].filter((i) => !scan.mask[i]);
const fixOf = ({ fixes }, pattern) => fixes.find(({ warning }) => pattern.test(warning)).options;
const stackOf = (slices, size = shape) =>
  npy(
    'stack.npy',
    slices.flatMap((slice) => [...slice]),
    [slices.length, ...size],
  );

test('in at most 1% of clean random scans is anything found', async () => {
  // The figure in docs/preparation.md is from a run with many more, and wider, scans.
  const many = Number(process.env.RANDOM_SCANS);
  const alarms = await (many ? falseAlarms(20000, many) : falseAlarms(0, 100, [32, 48]));
  if (many) console.table(alarms);
  expect(alarms.length).toBeLessThanOrEqual((many || 100) / 100);
}, 1_800_000);

describe('shaded borders', () => {
  const shaded = (left, right, soft, shade) => (j) => {
    const inside = Math.min(left ? j - left : 99, right ? 95 - right - j : 99);
    return 30000 * (shade + (1 - shade) * Math.max(0, Math.min(1, (inside + 1) / (soft + 1))));
  };

  test.each([
    [4, 4, 0, 0.01],
    [1, 0, 0, 0.01],
    [0, 12, 0, 0],
    [17, 14, 0, 0.4],
    [5, 3, 6, 0.02],
  ])('of %d and %d columns, %d soft, at %d of the beam', async (left, right, soft, shade) => {
    const result = await loadValues(countsOf(clean.values, shaded(left, right, soft, shade)));
    expect(result.findings.values.value).toBe('counts');
    expect(result.findings.centre.value).toBeCloseTo(50, 1);
    expect(masked(result)).toHaveLength(60 * (left + right + 2 * soft));
    expect(largestGap(result.scan.sinogram, clean.values)).toBeLessThan(0.06);
    expect(result.truncated).toBe(false);
    expect(said(result)).not.toMatch(/bad value/);
  });

  test('are not the part of an object that is half in view', async () => {
    const { values } = simulate({ bins: 96, fill: 0.9, centre: 25, discs: [[0.6, 0, 0, 1]] });
    const result = await loadValues(countsOf(values, () => 30000));
    expect(result.findings.values.value).toBe('counts');
    expect(masked(result)).toEqual([]);
  });

  test('are found whether or not the flat has them, and can be kept', async () => {
    const beam = shaded(6, 3, 0, 0.005);
    const counts = countsOf(clean.values, beam);
    for (const profile of [beam, () => 30000]) {
      const flat = npy('flat.npy', countsOf(new Float32Array(96), profile));
      const result = await loadValues(counts, {}, flat);
      expect(said(result)).toMatch(/first 6 columns and the last 3 columns/);
      expect(masked(await loadValues(counts, fixOf(result, /shaded/), flat))).toEqual([]);
    }
  });
});

describe('zingers', () => {
  function hit(values, share, level, width = 1) {
    const random = createRandom(7);
    const starts = [...values.keys()].filter(() => random.uniform() < share);
    const places = new Set(starts.flatMap((i) => [i, i + width - 1]));
    return { places: [...places], values: values.map((v, i) => (places.has(i) ? level(v) : v)) };
  }
  const counts = countsOf(clean.values, () => 4000);
  const flat = npy('flat.npy', Array(96).fill(4000));

  test.each([
    ['counts with a flat', counts, 0.003, () => 65535, 1, {}, flat],
    ['counts with no flat', counts, 0.003, () => 65535, 1, {}],
    ['pairs of pixels', counts, 0.003, () => 65535, 2, {}],
    ['a bright beam', countsOf(clean.values, () => 30000), 0.003, () => 65535, 1, {}],
    ['line integrals', clean.values, 0.003, () => -2.8, 1, {}],
    [
      'emission',
      drawCounts(
        clean.values.map((v) => 200 * v),
        1,
      ),
      0.003,
      () => 4095,
      1,
      { values: 'emission' },
    ],
  ])('in %s are counted and left out', async (_, from, share, level, width, options, ...others) => {
    const { places, values } = hit(from, share, level, width);
    const result = await loadValues(values, options, ...others);
    expect(masked(result)).toEqual(places);
    expect(said(result)).toContain(`${places.length} zingers`);
    const kept = await loadValues(values, { ...options, ...fixOf(result, /zinger/) }, ...others);
    expect(masked(kept)).toEqual([]);
  });

  test('in 2% of the pixels do not hide that the values are counts', async () => {
    const { places, values } = hit(counts, 0.02, () => 65535);
    const result = await loadValues(values);
    expect(result.findings.values.value).toBe('counts');
    // So many that a few line up in three views, as a trace does.
    expect(masked(result).length).toBeGreaterThan(0.9 * places.length);
    expect(places).toEqual(expect.arrayContaining(masked(result)));
  });

  test.each([1, 2, 5])('in one of %d flats leave no ring', async (frames) => {
    const flats = countsOf(new Float32Array(96 * frames), () => 4000).with(40, 9000);
    const result = await loadValues(counts, {}, npy('flat.npy', flats, [frames, 96]));
    expect(said(result)).toMatch(/1 zinger in the flats/);
    expect(largestGap(result.scan.sinogram, clean.values)).toBeLessThan(0.15);
  });

  test('a sensitive pixel is none', async () => {
    const beam = (j) => (j === 40 ? 9000 : 4000);
    const frame = npy('flat.npy', countsOf(new Float32Array(96), beam));
    expect(findsIn(await loadValues(countsOf(clean.values, beam), {}, frame))).toEqual([]);
  });

  test.each([12, 60])('a wire in %d views is none, dense or bright', async (views) => {
    for (const density of [300, -300]) {
      const discs = [...DISCS, [density, 0.7, 0.3, 0.01]];
      const { source, values } = simulate({ discs, angles: equispacedAngles(views) });
      expect((await load(source, OPTIONS)).scan.sinogram).toEqual(values);
    }
  });

  test('the line integrals of a whole geometry keep them', async () => {
    const { values } = hit(clean.values, 0.003, () => -2.8);
    expect((await loadValues(values, { geometry: clean.geometry })).scan.sinogram).toEqual(values);
  });
});

describe('an offset', () => {
  const errors = noise(clean.values.length);
  test.each([
    [-31000, 8000, 0],
    [-31000, 8000, 400],
    [20000, 5000, 50],
    [0.3, 1, 0.02],
    [-5, -1, 0],
  ])('of %d is subtracted at a gain of %d and noise of %d', async (offset, gain, sigma) => {
    const signal = clean.values.map((value, i) => gain * value + sigma * errors[i]);
    const values = signal.map((value) => value + offset);
    const result = await loadValues(values);
    expect(largestGap(result.scan.sinogram, signal)).toBeLessThan(0.01 * Math.abs(gain));
    expect(result).toMatchObject({ truncated: false, negative: gain < 0 });
    expect(result.warnings).toEqual([expect.stringMatching(/Subtracted an offset/)]);
    for (const options of [fixOf(result, /offset/), { geometry: clean.geometry }])
      expect((await loadValues(values, options)).scan.sinogram).toEqual(values);
  });

  test.each([1.2, 2, 4])(
    'is not taken from a rod %d times as wide as the detector',
    async (fill) => {
      const discs = [
        [1, 0, 0, 1],
        [5, 0.05, 0, 0.08],
      ];
      const { source, values } = simulate({ fill, discs, sigma: 0.005 });
      expect((await load(source, OPTIONS)).scan.sinogram).toEqual(values);
    },
  );

  test('and the sign are the same for all slices of a stack', async () => {
    const slices = [0, -1, 1].map((gain) => clean.values.map((value) => gain * value - 7));
    for (const slice of [0, 1, 2]) {
      const result = await load(stackOf(slices), { ...HALF_TURN, stack: 'sinograms', slice });
      expect(result.scan.sinogram).toEqual(slices[slice].map((value) => value + 7));
      expect(result.negative).toBe(true);
    }
  });

  test('that is given for counts is not dropped silently', async () => {
    const result = await loadValues(
      countsOf(clean.values, () => 4000),
      { offset: 5 },
    );
    expect(fixOf(result, /not subtracted/)).toEqual({ values: 'line-integrals' });
  });
});

describe('a slab', () => {
  function slab(start, end, normal) {
    const angles = equispacedAngles(41, start, end, true);
    const discs = [
      [1, 0.2, 0.05, 0.1],
      [-0.4, -0.3, 0, 0.1],
    ];
    const scan = simulate({ bins: 48, angles, discs });
    const path = (i) => 1 / Math.cos(((angles[Math.floor(i / 48)] - normal) * Math.PI) / 180);
    const values = scan.values.map((value, i) => value + 0.4 * path(i));
    const open = (stored, options) =>
      load(npy('scan.npy', stored, scan.shape), { angles, layout: 'views-bins', ...options });
    return { ...scan, values, open };
  }

  test.each([
    [-60, 60, 0],
    [-50, 64, 8],
    [30, 150, 90],
    [0, 60, 0],
  ])('from %d° to %d°, facing %d°, gives its open beam or its offset', async (...tilts) => {
    const { values, open } = slab(...tilts);
    const counts = await open(countsOf(values, () => 50000));
    expect(counts.findings.values.value).toBe('counts');
    expect(counts).toMatchObject({ truncated: true, negative: false });
    expect(findsIn(counts)).toEqual(['slab']);
    expect(largestGap(counts.scan.sinogram, values)).toBeLessThan(0.06);
    expect(largestGap((await open(values.map((v) => v - 9))).scan.sinogram, values)).toBeLessThan(
      0.03,
    );
    expect((await open(values)).scan.sinogram).toEqual(values);
  });

  test('is kept by TV, unless it is said to be none', async () => {
    const { values, open } = slab(-60, 60, 0);
    async function middle(options) {
      const { scan, truncated } = await open(
        countsOf(values, () => 5000),
        options,
      );
      const { image } = await reconstruct(scan, { iterations: 100 }, { truncated });
      return meanOf(pixelsOf(image, scan.geometry).filter(({ y }) => Math.abs(y) < 8));
    }
    expect(await middle()).toBeGreaterThan(0.4 / 48);
    expect(await middle({ slab: false, values: 'counts' })).toBeLessThan(0.4 / 48);
  });
});

test('emission with a dark has no logarithm', async () => {
  const counts = drawCounts(
    clean.values.map((value) => 900 * value),
    1,
  );
  const dark = npy('dark.npy', Array(96).fill(100));
  const result = await loadValues(
    counts.map((count) => count + 100),
    { values: 'emission' },
    dark,
  );
  expect(result.scan.sinogram).toEqual(counts);
  expect(result.warnings).toEqual([]);
});
