import { expect, test } from 'vitest';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { HALF_TURN, inspect, largestGap, load, npy, permute, simulate } from './scans.js';

const rows = [0.5, 0.55, 0.6, 0.65, 0.7].map((fill) => simulate({ fill, centre: 48 }).values);
const beam = Array.from(
  { length: 5 * 91 },
  (_, i) => 1000 + 7 * (i % 91) + 100 * Math.floor(i / 91),
);
const counts = rows.flatMap((values, k) =>
  [...values].map((value, i) => beam[91 * k + (i % 91)] * Math.exp(-value)),
);
const sources = [
  npy('scan.npy', ...permute(Float32Array.from(counts), [5, 60, 91], [1, 0, 2])),
  npy('flat.npy', beam, [5, 91]),
];
const CROP = { ...HALF_TURN, rows: { start: 2, end: 5 }, columns: { start: 10, end: 86 } };

test('a crop cuts the flat alike, and rows and columns keep their numbers', async () => {
  const { scan, findings, slices, columns } = await load(sources, CROP);
  const kept = rows[3].filter((_, i) => i % 91 >= 10 && i % 91 < 86);
  expect(scan.sinogram).toHaveLength(kept.length);
  expect(largestGap(scan.sinogram, kept)).toBeLessThan(1e-5);
  expect({ slices, columns, slice: findings.slice.value }).toEqual({
    slices: 5,
    columns: 91,
    slice: 3,
  });
  expect(findings.centre.value).toBeCloseTo(48, 1);
  expect(scan.geometry.centre).toBeCloseTo(38, 1);
  expect((await load(sources, { ...CROP, centre: 47 })).scan.geometry.centre).toBe(37);
  expect((await inspect(sources, CROP)).preview.width).toBe(76);
});

test('a crop off the detector, or a slice off the crop, is refused', async () => {
  await expect(load(sources, { ...CROP, slice: 1 })).rejects.toThrow(/no slice 1.*slices 2 to 4/);
  await expect(load(sources, { ...CROP, columns: { start: 5, end: 92 } })).rejects.toThrow(
    /columns from 5 up to 92.*91/,
  );
});

test('a full turn with the axis near one end names the grid that shows all of the object', async () => {
  const { source } = simulate({ angles: equispacedAngles(180, 0, 360), centre: 14.2, fill: 1.7 });
  const options = { angles: { start: 0, end: 360 } };
  const { scan, warnings, fixes } = await load(source, options);
  expect(scan.geometry.width).toBe(91);
  expect(warnings).toEqual([expect.stringMatching(/sees 154 bins across/)]);
  for (const whole of [fixes[0].options, { wholeField: true }]) {
    const shown = await load(source, { ...options, ...whole });
    expect(shown.scan.geometry).toMatchObject({ width: 154, pixelSize: 1 });
    expect(shown.warnings).toEqual([]);
  }
  const halfTurn = await load(simulate({ centre: 30, fill: 0.6 }).source, {
    ...HALF_TURN,
    wholeField: true,
  });
  expect(halfTurn.scan.geometry.width).toBe(91);
});
