import fc from 'fast-check';
import { expect, test } from 'vitest';
import { operatorNorm } from '../../../src/core/operators/norms.ts';
import { primalDual } from '../../../src/core/solvers/primalDual.ts';
import { nullSpaceExample, signFlipExample } from '../../../src/core/theory/counterexamples.ts';
import { errorBound, withMargin } from '../../../src/core/theory/mismatch.ts';
import { quadraticExperiment } from '../../../src/core/theory/quadraticExperiment.ts';
import { quadraticProblem } from '../../../src/core/theory/quadraticProblem.ts';
import { existenceSteps } from '../../../src/core/theory/steps.ts';
import { addScaled, distance, dot, norm, relativeError } from '../../../src/core/vector.ts';

function after(iterations, run) {
  for (let i = 1; i < iterations; i++) run.next();
  return run.next().value;
}

function image(operator, x) {
  const out = new Float64Array(operator.rows);
  operator.forward(x, out);
  return out;
}

const hundredths = (min, max) => fc.integer({ min, max }).map((i) => i / 100);
const settings = fc
  .record({
    n: fc.integer({ min: 1, max: 20 }),
    m: fc.integer({ min: 1, max: 20 }),
    alpha: hundredths(5, 200),
    beta: hundredths(5, 200),
    share: hundredths(1, 95),
    seed: fc.nat(),
  })
  .map(({ share, ...s }) => ({ ...s, mismatch: share * Math.sqrt((s.alpha * s.beta) / 2) }));
const runs = { seed: 4, numRuns: 60 };

function provedSteps({ alpha, beta, mismatch }, v, kappa) {
  const normV = withMargin(operatorNorm(v));
  return existenceSteps({ gammaG: alpha, gammaF: beta, normV, mismatch }, kappa);
}

test('the limit is the closed form, and lies within the bound of the minimiser', () => {
  const property = fc.property(settings, (s) => {
    const { a, v, z, problem, fixedPoint, minimiser } = quadraticProblem(s);
    const gradient = new Float64Array(s.n);
    a.adjoint(addScaled(image(a, minimiser), -1, z), gradient);
    expect(norm(addScaled(gradient, s.alpha * s.beta, minimiser))).toBeLessThan(1e-10);

    const steps = provedSteps(s, v);
    const enough = Math.ceil(-60 / Math.log(steps.omega));
    const { x, y, residual } = after(enough, primalDual(problem, steps));
    expect(relativeError(x, fixedPoint.x)).toBeLessThan(1e-9);
    expect(relativeError(y, fixedPoint.y)).toBeLessThan(1e-9);
    expect(residual).toBeLessThan(1e-9);
    expect(distance(x, minimiser)).toBeLessThanOrEqual(errorBound(a, v, y, s.alpha));
  });
  fc.assert(property, runs);
});

test('every iterate obeys the rate ω, with the constant from the proof', () => {
  const property = fc.property(settings, fc.constantFrom(undefined, 0.01, 0.9), (s, kappa) => {
    const { v, problem, fixedPoint } = quadraticProblem(s);
    const steps = provedSteps(s, v, kappa);
    const { tau, sigma, omega, parameters } = steps;
    const { x, y } = fixedPoint;
    const start = dot(x, x) / tau - 2 * dot(image(v, x), y) + dot(y, y) / (sigma * omega);
    let worst = 0;
    for (const state of primalDual(problem, steps)) {
      const allowed = (tau / parameters.delta) * start * omega ** state.iteration;
      if (allowed < 1e-20 || state.iteration > 2000) break;
      worst = Math.max(worst, distance(state.x, x) ** 2 / allowed);
    }
    expect(worst).toBeGreaterThan(0);
    expect(worst).toBeLessThanOrEqual(1);
  });
  fc.assert(property, runs);
});

test('accelerated steps reach the minimiser like 1/N', () => {
  const s = { n: 12, m: 8, alpha: 0.5, beta: 1, mismatch: 0, seed: 1 };
  const { problem, minimiser } = quadraticProblem(s);
  const state = after(1000, primalDual(problem, { tau: 1, sigma: 0.9, gamma: s.alpha }));
  expect(state.tau * s.alpha * 1000).toBeCloseTo(1, 1);
  expect((state.tau * state.omega * state.sigma) / 0.9).toBeCloseTo(1, 10);
  expect(relativeError(state.x, minimiser)).toBeLessThan(1e-3);
});

test('bad steps and starts are refused', () => {
  const { problem } = quadraticProblem({ n: 3, m: 2, alpha: 1, beta: 1, mismatch: 0, seed: 1 });
  const steps = { tau: 1, sigma: 1, omega: 1 };
  expect(() => primalDual(problem, { ...steps, tau: -1 }).next()).toThrow(/tau.*-1/);
  expect(() => primalDual(problem, steps, { x: [1] }).next()).toThrow(/1 values where 3/);
});

test('the paper’s quadratic experiment', () => {
  const progress = [];
  const result = quadraticExperiment({}, (fraction) => progress.push(fraction));
  expect([result.rule, result.verdict.status]).toEqual(['existence', 'guaranteed']);
  expect(result.toFixedPoint).toHaveLength(201);
  expect(result.toFixedPoint.at(-1)).toBeLessThan(1e-12);
  expect(result.toFixedPoint[100]).toBeLessThan(result.predicted[100]);
  expect(result.toMinimiser.at(-1)).toBeCloseTo(result.limitDistance, 10);
  expect(result.limitDistance / result.bound).toBeGreaterThan(0.5);
  expect(result.limitDistance / result.bound).toBeLessThan(1);
  expect(progress).toEqual([0.25, 0.5, 0.75, 1]);
});

test.each([
  [{ mismatch: 0 }, 'algorithm-3', 'guaranteed'],
  [{ printedSteps: true }, 'printed', 'not-guaranteed'],
  [{ printedSteps: true, kappa: 'best' }, 'existence', 'guaranteed'],
  [{ mismatch: 0.3 }, 'fallback', 'not-guaranteed'],
  [{ mismatch: 5 }, 'fallback', 'diverging'],
])('the experiment with %o takes %s steps and is %s', (changes, rule, status) => {
  const result = quadraticExperiment({ n: 40, m: 20, ...changes });
  expect([result.rule, result.verdict.status]).toEqual([rule, status]);
  expect(result.failedHypothesis).toBe(rule === 'fallback' ? 'γ_G·γ_F* > 2‖A − V‖²' : undefined);
  expect(result.toFixedPoint.every(Number.isFinite)).toBe(true);
  expect(result.toFixedPoint.at(-1) < 1e-9).toBe(status !== 'diverging');
});

test('first counterexample: x grows by ατ in each iteration', () => {
  const run = signFlipExample({ alpha: 0.3, tau: 0.4 });
  const [early] = after(10, run).x;
  const { x, y } = after(1000, run);
  expect(y[0]).toBe(1);
  expect(x[0] - early).toBeCloseTo(1000 * 0.3 * 0.4, 9);
  expect(Math.abs(after(500, signFlipExample({ exact: true })).x[0])).toBeLessThan(1e-9);
});

test('second counterexample: y stays at −z and x is the sum of the steps times V*z', () => {
  const z = 2;
  let [tau, sum] = [0.5, 0];
  for (let i = 0; i < 5000; i++) [sum, tau] = [sum + tau, tau / Math.sqrt(1 + 2 * tau)];
  const { x, y } = after(5000, nullSpaceExample({ z }));
  expect(y[0]).toBeCloseTo(-z, 12);
  expect(relativeError(x, Float64Array.of(sum * z, -sum * z))).toBeLessThan(1e-12);
  expect(sum).toBeGreaterThan(Math.log(5002 / 2));
  expect([...after(100, nullSpaceExample({ z, accelerated: false })).x]).toEqual([100, -100]);
  const exact = after(200, nullSpaceExample({ z, accelerated: false, exact: true })).x;
  expect(exact[0] + exact[1]).toBeCloseTo(z, 9);
});
