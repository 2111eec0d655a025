/** What the weighted data term needs of a scan: the exposure, or the user's ray weights. */
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors.ts';
import { HALF_TURN, inspect, load, npy, npz, permute, simulate } from './scans.js';

const [VIEWS, SLICES, BINS] = [12, 3, 20];
const { values, shape, source, geometry } = simulate({
  bins: BINS,
  angles: Array.from({ length: VIEWS }, (_, i) => 15 * ((5 * i) % VIEWS)),
});
const angles = geometry.anglesDeg;

describe('the exposure', () => {
  const flat = Float32Array.from({ length: BINS }, (_, j) => 1000 + 10 * j);
  const counts = values.map((z, i) => 100 + (flat[i % BINS] - 100) * Math.exp(-z));
  const files = (beam = flat) => [
    npy('scan.npy', counts, shape),
    npy('flat.npy', beam),
    npy('dark.npy', Array(BINS).fill(100)),
  ];

  test('has flat − dark as its open beam, binned like the data', async () => {
    expect((await load(files(), { angles, every: 2 })).scan.exposure).toEqual({
      attenuation: 1,
      openBeam: flat.map((level) => level - 100),
    });
    expect((await load(files(), { angles, binning: 3 })).scan.exposure.openBeam).toEqual(
      Float32Array.of(910, 940, 970, 1000, 1030, 1060),
    );
  });

  test('has no beam in a blind column', async () => {
    const { exposure } = (await load(files(flat.with(3, NaN).with(9, 7)), { angles })).scan;
    expect([exposure.openBeam[3], exposure.openBeam[9]]).toEqual([0, 0]);
  });

  test('is even without a flat, and unknown for line integrals', async () => {
    const transmission = npy(
      'scan.npy',
      values.map((z) => Math.exp(-z)),
      shape,
    );
    expect((await load(transmission, { angles })).scan.exposure).toStrictEqual({ attenuation: 1 });
    expect((await load(source, { angles })).scan).not.toHaveProperty('exposure');
  });
});

describe('ray weights', () => {
  // From the data, so that a weight shows which value it belongs to.
  const weigh = (array) => array.map((value) => 2 * value + 1);
  const weights = npy('w.npy', weigh(values), shape);
  const named = { angles, rayWeights: 'w.npy' };
  const stack = new Float32Array(VIEWS * SLICES * BINS).map((_, i) => {
    const row = Math.floor(i / BINS);
    return (1 + (row % SLICES)) * values[Math.floor(row / SLICES) * BINS + (i % BINS)];
  });

  test.each([[[0, 1]], [[1, 0]]])('follow the axes %j, the sorting and a subset', async (order) => {
    const files = [
      npy('scan.npy', ...permute(values, shape, order)),
      npy('w.npy', ...permute(weigh(values), shape, order)),
    ];
    const subset = { views: { start: 1, end: 11 }, every: 2, reverse: true };
    const { scan } = await load(files, { ...named, ...subset });
    expect(scan.sinogram).toEqual((await load(source, { angles, ...subset })).scan.sinogram);
    expect(scan.rayWeights).toEqual(weigh(scan.sinogram));
  });

  test.each([[[0, 1, 2]], [[1, 0, 2]], [[2, 0, 1]]])(
    'of a stack with the axes %j are for each slice, or one slice’s for all',
    async (order) => {
      const stored = (name, array) => npy(name, ...permute(array, [VIEWS, SLICES, BINS], order));
      const options = { ...named, slice: 1, stack: order[2] === 1 ? 'sinograms-last' : undefined };
      const each = await load([stored('scan.npy', stack), stored('w.npy', weigh(stack))], options);
      expect(each.scan.rayWeights).toEqual(weigh(each.scan.sinogram));
      const one = npy('w.npy', ...permute(weigh(values), shape, order[0] === 2 ? [1, 0] : [0, 1]));
      const all = await load([stored('scan.npy', stack), one], options);
      expect(all.scan.rayWeights).toEqual(all.scan.sinogram.map((value) => value + 1));
    },
  );

  test('are binned by their harmonic mean, so that a ray left out stays out', async () => {
    const pattern = values.map((_, i) => [3, 3, 1, 3, 0, 5, 0, -0, 8, 8][i % 10]);
    const { scan } = await load([source, npy('w.npy', pattern, shape)], { ...named, binning: 2 });
    expect(scan.rayWeights).toHaveLength(scan.sinogram.length);
    scan.rayWeights.forEach((weight, i) => expect(weight).toBeCloseTo([3, 1.5, 0, 0, 8][i % 5], 6));
  });

  test.each([
    ['a file that sorts first', [npy('a.npy', weigh(values), shape), source], 'a.npy'],
    ['a file that is called a flat', [npy('i0.npy', weigh(values), shape), source], 'i0.npy'],
    [
      'the next file of a series',
      [npy('s1.npy', values, shape), npy('s2.npy', weigh(values), shape)],
      's2.npy',
    ],
    [
      'a dataset called data',
      npz('s.npz', { data: [weigh(values), shape], z: [values, shape] }),
      'data',
    ],
    [
      'the scan’s own file',
      npz('s.npz', { weights: [weigh(values), shape], z: [values, shape] }),
      's.npz',
    ],
    [
      'one of several arrays',
      [source, npz('w.npz', { z: [values, shape], weights: [weigh(values), shape] })],
      'w.npz',
    ],
  ])('in %s are not taken for the scan', async (_, files, rayWeights) => {
    const { scan } = await load(files, { angles, rayWeights });
    const plain = (await load(source, { angles })).scan;
    expect(scan).toEqual({ ...plain, rayWeights: weigh(plain.sinogram) });
  });

  test('that are opened but not yet named are neither the scan nor used', async () => {
    const files = [npy('ray_weights.npy', weigh(values), shape), source];
    expect((await load(files, { angles })).scan).toEqual((await load(source, { angles })).scan);
    const described = await inspect(files, { angles, rayWeights: 'ray_weights.npy' });
    expect(described.files.map(({ role }) => role)).toEqual(['weights', 'data']);
  });

  test.each(['line-integrals', 'emission'])('of 0 hide what %s hold there', async (kind) => {
    const scan = simulate({ centre: 47.5, fill: 0.7 });
    const pattern = scan.values.map((_, i) => (i % 8 === 0 ? 0 : 1));
    const read = (wrong) => {
      const spoilt = scan.values.map((value, i) => (pattern[i] ? value : wrong));
      const files = [npy('scan.npy', spoilt, scan.shape), npy('w.npy', pattern, scan.shape)];
      return load(files, { angles: scan.geometry.anglesDeg, values: kind, rayWeights: 'w.npy' });
    };
    const result = await read(500);
    expect(result).toMatchObject({ warnings: [], truncated: false });
    expect(result.findings.centre.value).toBeCloseTo(47.5, 1);
    expect(result.scan.mask).toEqual(Uint8Array.from(pattern));
    expect(result.scan).toEqual((await read(3)).scan);
  });

  const holding = (weight) => [source, npy('w.npy', values.with(2 * BINS + 7, weight), shape)];
  test.each([
    [
      /"w.npy" have 20 × 12 values, but the scan has 12 × 20\./,
      [source, npy('w.npy', values, [BINS, VIEWS])],
    ],
    [
      /has 12 × 3 × 20, and one slice of it 12 × 20/,
      [npy('s.npy', stack, [VIEWS, SLICES, BINS]), npy('w.npy', values)],
    ],
    [/hold -0.5 in view 2, column 7/, holding(-0.5)],
    [
      /are all 0/,
      [
        source,
        npy(
          'w.npy',
          values.map(() => 0),
          shape,
        ),
      ],
    ],
    [/hold NaN in view 2, column 7/, holding(NaN)],
    [/hold Infinity in view 2, column 7/, holding(Infinity)],
    [/neither an opened file nor a dataset/, [source]],
    [/is the scan itself/, [weights]],
    [/Several of the files are called "w.npy"/, [weights, npy('w.npy', values, shape)]],
    [
      /not clear which of “a”, “b”/,
      [source, npz('w.npy', { a: [values, shape], b: [values, shape] })],
    ],
  ])('are refused: %s', async (message, files) => {
    const loading = load(files, { ...HALF_TURN, layout: 'views-bins', rayWeights: 'w.npy' });
    await expect(loading).rejects.toThrow(message);
    await expect(loading).rejects.toBeInstanceOf(InputError);
  });
});
