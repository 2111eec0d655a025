import fc from 'fast-check';
import { expect, test } from 'vitest';
import { angularCoverage, viewWeights } from '../../../src/core/fbp/viewWeights.ts';
import { equispacedAngles, goldenAngles } from '../../../src/core/geometry.ts';

const inDegrees = (angles) =>
  Array.from(viewWeights(angles), (w) => Number(((w * 180) / Math.PI).toFixed(6)));
const sum = (values) => values.reduce((a, b) => a + b);

test('each view gets half the gap to either neighbour', () => {
  expect(inDegrees([0, 30, 90, 120])).toEqual([45, 45, 45, 45]);
  expect(inDegrees([100, 0, 40, 140])).toEqual([50, 40, 50, 40]);
});

test('repeats and opposite views share one weight', () => {
  expect(inDegrees([0, 60, 120, 180, 360])).toEqual([20, 60, 60, 20, 20]);
  expect(inDegrees([17])).toEqual([180]);
});

test('a missing wedge is given to no view', () => {
  expect(inDegrees(equispacedAngles(30, -30, 30))).toEqual(Array(30).fill(2));
  const two = [...equispacedAngles(30, 0, 60), ...equispacedAngles(30, 90, 150)];
  expect(
    angularCoverage(two, 180).wedges.map((wedge) => Number(wedge.lengthDeg.toFixed(9))),
  ).toEqual([30, 30]);
});

test('a sparse part and a few lost frames are not wedges', () => {
  const mixed = [...equispacedAngles(90, 0, 90), ...equispacedAngles(9, 90, 180)];
  const lost = equispacedAngles(180).filter((angle) => angle < 50 || angle > 52);
  for (const angles of [mixed, lost, goldenAngles(37)])
    expect(sum(inDegrees(angles))).toBeCloseTo(180, 3);
});

test('weights are positive, follow their views in any order, and never exceed a half turn', () => {
  const angle = fc.integer({ min: -7200, max: 7200 }).map((tenths) => tenths / 10);
  const property = fc.property(fc.array(angle, { minLength: 1, maxLength: 40 }), (angles) => {
    const weights = inDegrees(angles);
    expect(Math.min(...weights)).toBeGreaterThan(0);
    expect(sum(weights)).toBeLessThan(180.001);
    inDegrees(angles.toReversed())
      .toReversed()
      .forEach((weight, i) => expect(weight).toBeCloseTo(weights[i], 4));
  });
  fc.assert(property, { seed: 1 });
});
