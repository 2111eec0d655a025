import { expect, test } from 'vitest';
import { equispacedAngles, goldenAngles } from '../../../src/core/geometry.ts';
import { noise } from '../../support/geometries.js';
import { HALF_TURN, load, npy, said, simulate } from './scans.js';

const FAN = { binSize: 2, sourceOrigin: 250, sourceDetector: 500 };

function search(angles, centre, { fan, options, ...rest } = {}) {
  const beam = fan && { beam: 'fan', ...FAN };
  const { source } = simulate({
    bins: 128,
    angles,
    centre,
    fill: 0.7,
    sigma: 0.01,
    ...beam,
    ...rest,
  });
  return load(source, { angles, layout: 'views-bins', ...beam, ...options });
}

const SCANS = [
  ['a half turn', equispacedAngles(90)],
  ['a half turn with its end repeated', equispacedAngles(91, -88, 92, true)],
  ['16 views of a half turn', equispacedAngles(16)],
  ['golden angles', goldenAngles(50)],
  ['a full turn', equispacedAngles(180, 0, 360)],
  ['a full turn with its end repeated', equispacedAngles(180, 0, 360, true)],
  ['15 views of a full turn', equispacedAngles(15, 0, 360)],
  ['270°', equispacedAngles(135, 0, 270)],
  ['a truncated half turn', equispacedAngles(180), { fill: 2.2 }],
  ['a truncated full turn', equispacedAngles(180, 0, 360), { fill: 2.2 }],
  ['a full fan', equispacedAngles(180, 0, 360), { fan: true }],
  ['20 views of a full fan', equispacedAngles(20, 0, 360), { fan: true }],
  ['a short fan, backwards', equispacedAngles(110, 40, -180), { fan: true }],
];

test.each(SCANS)('the centre of %s is found to half a bin', async (_, angles, rest) => {
  for (const centre of [63.5 + 3.5, 63.5 - 20]) {
    const result = await search(angles, centre, rest);
    expect(Math.abs(result.findings.centre.value - centre)).toBeLessThan(0.5);
    expect(result.scan.geometry.centre).toBe(result.findings.centre.value);
    expect(said(result)).not.toMatch(/centre|other way/);
  }
});

test('the axis of a full turn may be near the end of the detector', async () => {
  const { findings } = await search(equispacedAngles(180, 0, 360), 14.3, { fill: 1.8 });
  expect(findings.centre.value).toBeCloseTo(14.3, 0);
  expect(findings.values.value).toBe('line-integrals');
});

test('centred data keeps the exact middle', async () => {
  expect((await search(equispacedAngles(40), 63.5)).findings.centre.value).toBe(63.5);
});

test('a centre at the edge of the search is flagged', async () => {
  const result = await search(equispacedAngles(90), 10, { fill: 0.12, sigma: 0 });
  expect(said(result)).toMatch(/edge of the search/);
});

test.each([
  ['noise', npy('noise.npy', noise(60 * 91), [60, 91]), HALF_TURN],
  ['zeros', npy('zeros.npy', new Float32Array(60 * 91), [60, 91]), HALF_TURN],
  [
    'noise over a full turn',
    npy('noise.npy', noise(200 * 91), [200, 91]),
    { angles: { start: 0, end: 360 } },
  ],
  [
    '60° of views',
    simulate({ angles: equispacedAngles(60, 0, 60) }).source,
    { angles: { start: 0, end: 60 } },
  ],
])('for %s the middle is assumed, with a warning', async (_, source, options) => {
  const result = await load(source, options);
  expect(result.findings.centre).toMatchObject({ value: 45, origin: 'assumed' });
  expect(said(result)).toMatch(/centre of rotation could not be found/);
});

test('a few noisy views are called uncertain', async () => {
  expect(said(await search(equispacedAngles(10), 66, { sigma: 0.2 }))).toMatch(
    /centre of rotation.*(uncertain|not be found)/,
  );
});

test('a fan that turns the other way is noticed, and the switch mends it', async () => {
  const angles = equispacedAngles(180, 0, -360);
  const options = { angles: { start: 0, end: 360 } };
  expect(said(await search(angles, 66, { fan: true, options }))).toMatch(/turns the other way/);
  const mended = await search(angles, 66, { fan: true, options: { ...options, reverse: true } });
  expect(mended.scan.geometry.anglesDeg).toEqual(angles);
  expect(mended.findings.centre.value).toBeCloseTo(66, 1);
  expect(mended.warnings).toEqual([]);
});

test('the centre comes from all views and unbinned columns, whatever is kept', async () => {
  const angles = equispacedAngles(90);
  const whole = await search(angles, 67);
  const part = await search(angles, 67, {
    options: { every: 9, views: { start: 0, end: 30 }, binning: 4 },
  });
  expect(part.findings.centre).toEqual(whole.findings.centre);
  expect(part.scan.geometry.centre).toBe((whole.findings.centre.value - 1.5) / 4);
});
