// The sums behind the centre and the reading check, each against its definition.
import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { equispacedAngles, goldenAngles } from '../../../src/core/geometry.ts';
import { dot, total } from '../../../src/core/vector.ts';
import { HarmonicBasis } from '../../../src/scan/centre/harmonicBasis.ts';
import { misfitByCentre } from '../../../src/scan/centre/harmonics.ts';
import { ViewCircle } from '../../../src/scan/centre/viewCircle.ts';
import { fitMoments } from '../../../src/scan/reading/moments.ts';
import { calmed } from '../../../src/scan/reading/sample.ts';
import { noise } from '../../support/geometries.js';
import { simulate } from './scans.js';

const range = (length) => Array.from({ length }, (_, i) => i);

/** What least squares leaves of `values` once the harmonics are fitted, and how many waves that took. */
function leftBy(harmonics, anglesDeg, values) {
  const waves = anglesDeg.map((angle) =>
    harmonics.flatMap((n) => {
      const phase = (n * angle * Math.PI) / 180;
      return n === 0 ? [1] : [Math.cos(phase), Math.sin(phase)];
    }),
  );
  const [a, b] = [new Matrix(waves), Matrix.columnVector([...values])];
  const left = b.clone().sub(a.mmul(solve(a, b)));
  return { left: Float64Array.from(left.to1DArray()), fitted: a.columns };
}

test.each([
  ['golden angles', goldenAngles(43)],
  ['an arc on which they are nearly dependent', equispacedAngles(42, 10, 55)],
])('harmonics at %s leave what least squares does', (_, angles) => {
  const harmonics = [0, 2, 4, 6, 8];
  const basis = new HarmonicBasis(angles);
  for (const harmonic of harmonics) basis.add(harmonic);
  const given = [1, 2].map((seed) => Float64Array.from(noise(angles.length, seed)));
  const [a, b] = given.map((values) => leftBy(harmonics, angles, values).left);
  const { aa, bb, ab } = basis.productsLeft(...given);
  expect(basis.size).toBe(9);
  expect(aa).toBeCloseTo(dot(a, a), 9);
  expect(bb).toBeCloseTo(dot(b, b), 9);
  expect(ab).toBeCloseTo(dot(a, b), 9);
});

test('the misfit at every quarter column is the sum of its terms', () => {
  const [level, cos, sin] = [1, 2, 3].map((seed) => noise(16, seed));
  const terms = range(16).map((k) => ({ level: level[k], cos: cos[k], sin: sin[k] }));
  const misfits = misfitByCentre(terms, 64);
  expect(misfits).toHaveLength(64);
  misfits.forEach((misfit, i) => {
    const parts = terms.map((term, k) => {
      const phase = 2 * ((2 * Math.PI * (k + 1)) / 64) * (i / 4);
      return term.level + term.cos * Math.cos(phase) + term.sin * Math.sin(phase);
    });
    expect(misfit).toBeCloseTo(total(parts), 10);
  });
});

test.each([
  ['golden angles', goldenAngles(50).map((angle) => 2 * angle - 400)],
  ['many views to a degree', goldenAngles(1441, 360)],
])('an angle’s place among %s is between its nearest views', (_, angles) => {
  const circle = new ViewCircle(angles);
  for (const angle of range(200).map((i) => 7.3137 * i - 730.01)) {
    const ahead = (other) => (((other - angle) % 360) + 360) % 360;
    const [least, most] = [Math.min, Math.max].map((pick) => pick(...angles.map(ahead)));
    const place = circle.placeOf(angle);
    const [before, after] = [0, 1].map((k) => angles[circle.views[Math.floor(place) + k]]);
    expect(ahead(before)).toBeCloseTo(most, 9);
    expect(ahead(after)).toBeCloseTo(least, 9);
    expect(place % 1).toBeCloseTo((360 - most) / (360 - most + least), 4);
  }
});

test('a missing wedge has no place, but the views at its edges do', () => {
  const circle = new ViewCircle(equispacedAngles(46, -30, 60, true));
  const covered = [-31, -30, 15.5, 60, 61, 200, 330].map((angle) => circle.covers(angle));
  expect(covered).toEqual([false, true, true, true, false, false, true]);
});

test('the misfit of the moments is that of each Legendre polynomial, fitted on its own', () => {
  const [views, columns] = [48, 40];
  const angles = equispacedAngles(views);
  const { values } = simulate({ bins: columns, angles, centre: 21, fill: 0.7, sigma: 0.05 });
  const { misfit, centre } = fitMoments({ values, views, columns }, angles);

  const radius = columns / 2 + Math.abs(centre - (columns - 1) / 2);
  const legendre = (k, x) => {
    let [before, now] = [0, 1];
    for (let n = 0; n < k; n++)
      [before, now] = [now, ((2 * n + 1) * x * now - n * before) / (n + 1)];
    return now;
  };
  const energy = (k, harmonics) => {
    const moments = range(views).map((view) =>
      total(
        range(columns).map((j) => values[view * columns + j] * legendre(k, (j - centre) / radius)),
      ),
    );
    const { left, fitted } = leftBy(harmonics, angles, moments);
    return ((2 * k + 1) * dot(calmed(left), calmed(left))) / (views - fitted);
  };
  const allowed = (k) => range(k + 1).filter((n) => n === 0 || (k - n) % 2 === 0);
  const unexplained = total(range(11).map((k) => energy(k, allowed(k))));
  expect(misfit / (unexplained / total(range(11).map((k) => energy(k, [0]))))).toBeCloseTo(1, 6);
  expect(centre).toBeCloseTo(21, 0);
});
