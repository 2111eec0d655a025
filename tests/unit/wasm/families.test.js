import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupViews } from '../../../src/backends/wasm/families.ts';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { FORWARD_PROJECTORS } from '../../../src/core/operators/operator.ts';
import { anyGeometry, square } from '../../support/geometries.js';
import { expectMatch } from './support.js';

const fan = (size, anglesDeg, rest) =>
  square(size, 1, {
    beam: 'fan',
    sourceOrigin: size,
    sourceDetector: 1.3 * size,
    anglesDeg,
    ...rest,
  });

test('views are grouped by quarter turns, and a repeated view begins anew', () => {
  expect(groupViews(fan(8, [10, 20, -80, 190, 370, 33, 110 + 720, 123.001]))).toEqual({
    singles: [4, 5, 7],
    families: [
      [0, -1, 3, 2],
      [1, 6, -1, -1],
    ],
  });
});

test('a full turn in steps that are not exact in binary has no single view', () => {
  const { singles, families } = groupViews(fan(8, equispacedAngles(1400, 0, 360)));
  expect([singles.length, families.length]).toEqual([0, 350]);
});

test('an oblong image has no families', () => {
  expect(groupViews(fan(8, [0, 90, 180], { height: 7 })).singles).toEqual([0, 1, 2]);
});

test.each(FORWARD_PROJECTORS)('%s equals the reference on families with any gaps', (kernel) => {
  const turns = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 1, maxLength: 4 });
  const property = fc.property(anyGeometry('fan'), turns, (geometry, quarters) => {
    const side = Math.min(geometry.width, geometry.height);
    const [first, second = first, ...alone] = geometry.anglesDeg;
    const turned = quarters.flatMap((k) => [first + 90 * k, second - 90 * k]);
    const anglesDeg = [...alone, first, ...turned];
    expectMatch({ ...geometry, width: side, height: side, anglesDeg }, kernel, 5e-4);
  });
  fc.assert(property, { seed: 11, numRuns: 40 });
});

test.each([
  ['several bands', fan(71, [20, 110, 290, 47, 137, 75], { centre: 29.2 })],
  [
    'more views than are summed at once',
    fan(9, [...equispacedAngles(132, 0, 360), ...equispacedAngles(35, 0.1, 89)]),
  ],
  [
    'a source that almost touches the image',
    fan(16, equispacedAngles(8, 1, 361), { sourceOrigin: 12.4, bins: 90 }),
  ],
  ['a detector far wider than the image', fan(12, [5, 95, 60], { bins: 300, binSize: 0.3 })],
])('a fan stays accurate with %s', (_, geometry) => {
  for (const kernel of FORWARD_PROJECTORS) expectMatch(geometry, kernel, 1e-4);
});
