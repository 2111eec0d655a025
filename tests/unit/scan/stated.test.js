/** What a file states, as it acts on the slice. */
import { expect, test } from 'vitest';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { doubt, fault, note, ranked } from '../../../src/scan/warnings.ts';
import { hdf5 } from '../nexus/support.js';
import { largestGap, load, simulate } from './scans.js';

const DETECTOR = 'entry/instrument/detector';

/** `rows` are sinograms of 60 views and 91 columns. */
function nxtomo(rows, angles, more) {
  const data = Float32Array.from({ length: 60 * rows.length * 91 }, (_, i) => {
    const line = Math.floor(i / 91);
    return rows[line % rows.length][Math.floor(line / rows.length) * 91 + (i % 91)];
  });
  return hdf5({
    [`${DETECTOR}/data`]: { shape: [60, rows.length, 91], data },
    'entry/sample/rotation_angle': angles,
    ...more,
  });
}

test('mirrored frames are turned back before they are cropped', async () => {
  const rows = [0.5, 0.6, 0.7].map((fill) => simulate({ fill, centre: 48 }).values);
  const mirrored = rows.map((row) => row.map((_, i) => row[i + 90 - 2 * (i % 91)])).toReversed();
  const flips = { [`${DETECTOR}/x_flipped`]: 1, [`${DETECTOR}/y_flipped`]: 1 };
  const source = await nxtomo(mirrored, equispacedAngles(60), flips);
  const { scan } = await load(source, { slice: 0, columns: { start: 11, end: 91 } });
  expect(
    largestGap(
      scan.sinogram,
      rows[0].filter((_, i) => i % 91 >= 11),
    ),
  ).toBe(0);
});

test.each([
  ['agrees', 180, 48.3, 48.3, 'file'],
  ['cannot tell', 80, 51, 51, 'file'],
  ['differs', 180, 51, 48, 'inferred'],
])('a stated centre, where the data %s', async (_, turn, stated, used, origin) => {
  const angles = equispacedAngles(60, 0, turn);
  const { values } = simulate({ angles, centre: 48, fill: 0.8 });
  const source = await nxtomo([values, values], angles, {
    [`${DETECTOR}/x_rotation_axis_pixel_position`]: stated,
  });
  const { findings, fixes } = await load(source);
  expect(findings.centre).toMatchObject({ value: expect.closeTo(used, 1), origin });
  expect(fixes.map(({ options }) => options)).toEqual(
    origin === 'file' ? [] : [{ centre: stated }],
  );
});

test('warnings come worst first and once, and end when they are answered', () => {
  const fix = { label: 'Mend', options: { reverse: true } };
  const needsSize = { ...fault('size'), answeredBy: ['binSize'] };
  const all = [note('note'), doubt('doubt', fix), needsSize, note('note')];
  expect(ranked(all, {})).toEqual({
    warnings: ['size', 'doubt', 'note'],
    fixes: [{ ...fix, warning: 'doubt' }],
  });
  expect(ranked(all, { binSize: 2 }).warnings).toEqual(['doubt', 'note']);
});
