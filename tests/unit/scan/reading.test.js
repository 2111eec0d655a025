import { describe, expect, test } from 'vitest';
import { withFlags } from '../../../src/cli/scanWarnings.ts';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { openedFiles } from '../../../src/scan/files/opened.ts';
import { misfitBySlope } from '../../../src/scan/reading/misfit.ts';
import { sampleOf } from '../../../src/scan/reading/sample.ts';
import { createStages } from '../../../src/scan/stages.ts';
import { noise } from '../../support/geometries.js';
import { randomScan } from './randomReadings.js';
import { HALF_TURN, inspect, largestGap, load, npy, permute, said, simulate } from './scans.js';

const FULL_TURN = { angles: { start: 0, end: 360 } };
const full = (rest) => simulate({ angles: equispacedAngles(120, 0, 360), sigma: 0.01, ...rest });
const FAN = { beam: 'fan', sourceOrigin: 150, sourceDetector: 150, centre: 47 };
const DISTANCES = { sourceOrigin: 150, sourceDetector: 150, binSize: 1 };

/** The scan once the first warning's fix is applied, which must then leave nothing to say. */
async function mended(sources, options, warning) {
  const { warnings, fixes } = await load(sources, options);
  expect(warnings[0]).toMatch(warning);
  expect(fixes[0].warning).toBe(warnings[0]);
  const result = await load(sources, { ...options, ...fixes[0].options });
  expect(said(result)).not.toMatch(/probably wrong|read that way/);
  return result;
}

test('the misfit is near 0 for the true fan alone, wherever the axis is', () => {
  const { values, geometry } = full({ ...FAN, centre: 50.3, sigma: 0, fill: 0.8 });
  const misfitAt = misfitBySlope(sampleOf({ values, views: 120, columns: 91 }), geometry.anglesDeg);
  expect(misfitAt(1 / 150)).toBeLessThan(5e-4);
  for (const slope of [0, -1 / 150, 1 / 75]) expect(misfitAt(slope)).toBeGreaterThan(0.01);
});

describe('what nobody stated is taken from the data, and can be undone', () => {
  test.each([
    ['a full turn', false, {}],
    ['a full turn with both ends', true, {}],
    ['a full turn of an object wider than the detector', false, { fill: 1.8, centre: 20 }],
  ])('%s', async (_, inclusive, rest) => {
    const angles = equispacedAngles(73, 0, 360, inclusive);
    const { source } = full({ angles, ...rest });
    const { scan, findings, warnings, fixes } = await load(source);
    expect(scan.geometry.anglesDeg).toEqual(angles);
    expect(findings.angles.origin).toBe('inferred');
    expect(warnings[0]).toMatch(/span 360°.*read that way/);
    expect(warnings.join()).not.toMatch(/No angles/);
    const undone = await load(source, fixes[0].options);
    expect(undone.scan.geometry.anglesDeg).toEqual(equispacedAngles(73));
  });

  test.each([1, -1])(
    'a fan, its width and its direction (%i), with no angles given',
    async (sign) => {
      const { source } = full({ ...FAN, angles: equispacedAngles(120, 0, sign * 360) });
      const result = await load(source);
      const { beam, sourceDetector, anglesDeg, centre, pixelSize } = result.scan.geometry;
      expect({ beam, pixelSize, step: anglesDeg[1] }).toEqual({
        beam: 'fan',
        pixelSize: 1,
        step: 3 * sign,
      });
      expect(Math.abs(sourceDetector / 150 - 1)).toBeLessThan(0.04);
      expect(centre).toBeCloseTo(47, 1);
      expect(result.warnings).toEqual([expect.stringMatching(/fan beam.*about 1[45]\d bins/)]);
      expect((await inspect(source)).missing).toEqual([]);
    },
  );

  test('the bin size of a fan whose distances are known', async () => {
    const options = { ...FULL_TURN, sourceOrigin: 15, sourceDetector: 37.5 };
    const result = await load(full(FAN).source, options);
    expect(result.findings.binSize.value).toBeCloseTo(0.25, 1.7);
    expect(said(result)).toMatch(/bin size was assumed to be 1.*about 0\.2[45]/);
    const fewViews = full({ ...FAN, angles: equispacedAngles(8, 0, 360) }).source;
    await expect(load(fewViews, options)).rejects.toThrow(/bin size was assumed to be 1/);
  });

  // Each row holds the discs at another size, as in a ball.
  const rows = Array.from({ length: 20 }, (_, k) =>
    simulate({ fill: 0.9 * Math.sin((k + 1) / 7) }),
  );
  const bySlice = Float32Array.from(rows.flatMap(({ values }) => [...values]));
  test.each([
    ['sinograms', [0, 1, 2], /stack of sinograms/],
    ['a horizontal axis', [1, 2, 0], /horizontal/],
    ['columns, rows, views', [2, 0, 1], /last axis/],
  ])('the order of a stack: %s', async (_, order, words) => {
    const source = npy('stack.npy', ...permute(bySlice, [20, 60, 91], order));
    const result = await load(source, HALF_TURN);
    expect(result).toMatchObject({ slices: 20, views: 60, columns: 91 });
    expect(largestGap(result.scan.sinogram, rows[10].values)).toBe(0);
    expect(result.warnings[0]).toMatch(words);
  });

  test('a large stack is read in another order only if that does well on a few frames', async () => {
    const [views, height, columns] = [160, 170, 160];
    async function loadLarge(fill, order) {
      const { values } = simulate({ angles: equispacedAngles(views), bins: columns, fill });
      const errors = noise(9973, 3);
      const stack = new Float32Array(views * height * columns).map(
        (_, i) =>
          values[Math.floor(i / (height * columns)) * columns + (i % columns)] +
          0.01 * errors[i % 9973],
      );
      const source = npy('stack.npy', ...permute(stack, [views, height, columns], order));
      let bytes = 0;
      const read = (offset, length) => ((bytes += length), source.read(offset, length));
      return { ...(await load({ ...source, read }, HALF_TURN)), share: bytes / source.size };
    }
    const truncated = await loadLarge(1.8, [0, 1, 2]);
    expect(truncated.findings.stack.value).toBe('projections');
    expect(truncated.share).toBeLessThan(0.5);
    expect((await loadLarge(0.9, [0, 2, 1])).warnings[0]).toMatch(/horizontal/);
  });

  test.each([1, 3])('emission counts that come with a dark of %i levels', async (levels) => {
    const { values, shape } = full({ sigma: 0 });
    const counts = values.map((value) => Math.round(100 * value));
    const sources = [
      npy(
        'scan.npy',
        counts.map((count, i) => count + 50 + (i % levels)),
        shape,
      ),
      npy('dark.npy', Array(91).fill(50), [1, 91]),
    ];
    const { findings, scan } = await load(sources, FULL_TURN);
    expect(findings.values).toMatchObject({ value: 'emission', origin: 'inferred' });
    expect(largestGap(scan.sinogram, counts)).toBe(levels - 1);
  });
});

describe('what the user stated is obeyed, with a warning first and its fix', () => {
  test('a full turn given as a half, and a half as a full one', async () => {
    const { source, geometry } = full();
    expect((await load(source, HALF_TURN)).scan.geometry.anglesDeg).toEqual(equispacedAngles(120));
    const right = await mended(source, HALF_TURN, /span 360°.*probably wrong/);
    expect(right.scan.geometry.anglesDeg).toEqual(geometry.anglesDeg);
    const half = await mended(simulate().source, { angles: { start: -90, end: 270 } }, /span 180°/);
    expect(half.scan.geometry.anglesDeg).toEqual(equispacedAngles(60, -90, 90));
  });

  test('a fan given as parallel, as another fan, and a parallel beam given as a fan', async () => {
    for (const wrong of [{ beam: 'parallel' }, { ...DISTANCES, sourceDetector: 400 }]) {
      const { scan } = await mended(
        full(FAN).source,
        { ...FULL_TURN, ...wrong },
        /about 1[45]\d bins/,
      );
      expect(Math.abs(scan.geometry.sourceDetector / 150 - 1)).toBeLessThan(0.04);
    }
    const { scan } = await mended(full().source, { ...FULL_TURN, ...DISTANCES }, /parallel beam/);
    expect(scan.geometry.beam).toBe('parallel');
  });

  test('a short scan that turns the other way', async () => {
    const angles = equispacedAngles(110, 0, -220);
    const options = { ...DISTANCES, angles: { start: 0, end: 220 } };
    const { scan } = await mended(full({ ...FAN, angles }).source, options, /turns the other way/);
    expect(scan.geometry.anglesDeg).toEqual(angles);
  });

  test('a noisy one, which only its single opposite rays give away', async () => {
    const plain = { golden: false, inclusive: false, rows: 1 };
    const { sources, options } = randomScan(5030, { ...plain, turn: 220, fan: 0.2 });
    await mended(sources, { ...options, reverse: true }, /turns the other way/);
  });

  test.each(['emission', 'line-integrals'])('transmitted counts given as %s', async (kind) => {
    const { values, shape } = simulate();
    const source = npy(
      'scan.npy',
      values.map((value) => 5000 * Math.exp(-value)),
      shape,
    );
    const { scan } = await mended(source, { ...HALF_TURN, values: kind }, /need the logarithm/);
    expect(largestGap(scan.sinogram, values)).toBeLessThan(1e-5);
  });

  test('the command line names the flags', async () => {
    const [first] = withFlags(await load(full().source, HALF_TURN));
    expect(first).toMatch(/probably wrong\. Take a full turn: --angles 0:360$/);
    const fix = {
      label: 'Do',
      options: { reverse: false, flat: ["it's.tif", 'b'], slice: undefined },
    };
    expect(withFlags({ warnings: ['A.'], fixes: [{ ...fix, warning: 'A.' }] })).toEqual([
      `A. Do: --no-reverse --flat 'it'\\''s.tif' --flat b`,
    ]);
  });
});

// SCANS=1000 gives the figure in docs/checks.md.
const SCANS = Number(process.env.SCANS ?? 25);
test(
  `under 1% of ${SCANS} random scans, rightly read, raise an alarm`,
  { timeout: 0 },
  async () => {
    const alarms = [];
    for (let seed = 0; seed < SCANS; seed++) {
      const { sources, options } = randomScan(10_000 + seed);
      const { reading } = await createStages(openedFiles(sources)).settled(options);
      if (reading.warnings.length > 0) alarms.push(`${seed}: ${reading.warnings[0].text}`);
    }
    if (process.env.SCANS) console.log(`${alarms.length} of ${SCANS}`, alarms);
    expect(alarms.length / SCANS, alarms.join('\n')).toBeLessThan(0.01);
  },
);
