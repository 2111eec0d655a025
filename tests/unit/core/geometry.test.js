import { expect, test } from 'vitest';
import { direction, equispacedAngles, goldenAngles } from '../../../src/core/geometry.ts';
import { parseGeometry } from '../../../src/core/parseGeometry.ts';
import { square } from '../../support/geometries.js';

test.each([
  [{ width: 1e9 }, /“width” must be a whole number from 1 to 8192, but is 1000000000/],
  [{ bins: undefined }, /“bins” is missing/],
  [{ center: 3 }, /“center” is not a known field/],
  [{ beam: 'helix' }, /“beam”.*"helix"/],
  [{ anglesDeg: [0, 'a'] }, /“anglesDeg.1” must be a number/],
  [{ anglesDeg: [] }, /at least one angle/],
  [{ pixelSize: 0 }, /“pixelSize”/],
  [{ pixelSize: 1e-3 }, /same unit/],
  [
    { bins: 16000, anglesDeg: equispacedAngles(19000) },
    /19000 views × 16000 bins is over the limit/,
  ],
  [{ beam: 'fan', sourceOrigin: 4, sourceDetector: 9 }, /would pass through the image/],
  [{ beam: 'fan', sourceOrigin: 40, sourceDetector: 9 }, /measured from the source/],
])('a geometry with %j is refused', (changes, message) => {
  expect(() => parseGeometry(square(8, 3, changes))).toThrow(message);
});

test('the limits are above real use', () => {
  expect(parseGeometry(square(4096, 10_000, { bins: 8192 })).bins).toBe(8192);
});

test('directions are exact along the grid, and right elsewhere', () => {
  expect([-90, 0, 90, 180, 450].map((angle) => direction(angle).map((part) => part + 0))).toEqual([
    [0, -1],
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, 1],
  ]);
  expect(direction(-200)[1]).toBeCloseTo(Math.sin((-200 * Math.PI) / 180), 14);
});

test('angle lists', () => {
  expect(equispacedAngles(4)).toEqual([0, 45, 90, 135]);
  expect(equispacedAngles(3, -90, 90, true)).toEqual([-90, 0, 90]);
  expect(goldenAngles(3)[1]).toBeCloseTo(111.246, 3);
});
