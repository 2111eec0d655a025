import { describe, expect, test } from 'vitest';
import { REGULARISERS } from '../../../src/core/models/regularisers/table.ts';
import { stacked } from '../../../src/core/operators/combine.ts';
import { dot, distance } from '../../../src/core/vector.ts';
import {
  ChambollePock,
  denseOperator,
  dotTest,
  gradientOf,
  huber,
  leastSquares,
  operatorNorm,
  poisson,
  ridge,
} from '../../../src/index.ts';
import { noise } from '../../support/geometries.js';

const N = 12;
const random = (seed, size = 1) => Float64Array.from(noise(N, seed), (value) => size * value);
const mask = Uint8Array.from({ length: N }, (_, i) => i % 5 > 0);
const counts = Float64Array.from({ length: N }, (_, i) => i % 4);

describe.each([
  ['ridge', ridge(0.7)],
  ['ridge with a constraint', ridge(0.7, 8)],
  ['least squares', leastSquares(random(1), 2)],
  ['weighted least squares', leastSquares(random(1), 2, { mask, rayWeights: counts })],
  ['Poisson', poisson(counts, 1.5, mask)],
  ['Huber in 2-D', huber(0.8, 0.5, N / 2)],
  ['the plain norm in 3-D', huber(0.8, 0, N / 3)],
])('%s', (_, functional) => {
  test.each([0.1, 1, 7])('its two proxes, value and conjugate agree at step %f', (step) => {
    const point = random(2, 3);
    const u = point.slice();
    functional.prox(u, step);
    const y = point.map((value) => value / step);
    functional.conjugate.prox(y, 1 / step);
    // Moreau's identity; and y is then a subgradient at u, where Fenchel's inequality is tight.
    expect(
      distance(
        point,
        u.map((value, i) => value + step * y[i]),
      ),
    ).toBeLessThan(1e-12);
    expect(functional.value(u) + functional.conjugate.value(y)).toBeCloseTo(dot(u, y), 9);
  });

  test('each prox contracts as its modulus says', () => {
    for (const { prox, modulus } of [functional, functional.conjugate]) {
      for (let seed = 3; seed < 20; seed++) {
        const [a, b] = [random(seed, 0.3), random(seed + 50, 0.3)];
        const before = distance(a, b);
        [a, b].forEach((point) => prox(point, 2));
        expect(distance(a, b)).toBeLessThanOrEqual(before / (1 + 2 * modulus) + 1e-12);
      }
    }
  });
});

describe.each([[[9]], [[5, 7]], [[3, 4, 5]]])('on a grid of %j', (shape) => {
  test.each(Object.keys(REGULARISERS))('%s has true adjoints, and a bound on its norm', (name) => {
    for (const tgvRatio of [0.2, 3]) {
      const weights = { lambda: 1, epsilon: 0, tgvRatio };
      const operator = REGULARISERS[name]
        .blocks(shape, weights)
        .map((block) => block.operator)
        .reduce((a, b) => stacked(a, b));
      expect(dotTest(operator)).toBeLessThan(1e-14);
      const share =
        operatorNorm(operator) ** 2 / REGULARISERS[name].normSquared(shape.length, weights);
      expect(share).toBeLessThan(1);
      expect(share).toBeGreaterThan(0.6);
    }
  });
});

test('a problem of the user’s own blocks is solved, certified and corrected', () => {
  // min ½‖Ax − z‖² + ¼‖x‖² + 0.1·|x₁ − x₀|; its normal equations give these numbers for x₀ < x₁.
  const [a, v] = [denseOperator(2, 2, [1, 0, 0, 2]), denseOperator(2, 2, [1, 0.2, 0, 1.8])];
  const expected = Float64Array.of((1 + 0.1) / 1.5, (2 * 4 - 0.1) / 4.5);
  const problem = {
    space: { shape: [2], channels: 1 },
    g: ridge(0.5),
    blocks: [
      { operator: a, backprojector: v.adjoint, functional: leastSquares([1, 4], 1) },
      { operator: gradientOf([2]), functional: huber(0.1, 0, 2) },
    ],
  };
  const solver = new ChambollePock(problem, { tau: 0.3, blocks: [{ sigma: 0.3 }, { sigma: 0.3 }] });
  for (let i = 0; i < 300; i++) solver.step();
  const off = distance(solver.x, expected);
  expect(off).toBeGreaterThan(0.01);
  expect(off).toBeLessThan(Math.sqrt((2 * solver.gap()) / 0.5));
  for (let i = 0; i < 300; i++) {
    solver.refreshCorrection();
    solver.step();
  }
  expect(distance(solver.x, expected)).toBeLessThan(1e-10);
  expect(Math.abs(solver.gap())).toBeLessThan(1e-10);
  expect(Math.max(...Object.values(solver.residuals(solver.step())))).toBeLessThan(1e-10);
});
