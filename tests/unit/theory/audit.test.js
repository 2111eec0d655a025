import fc from 'fast-check';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { difference, stacked, transposed } from '../../../src/core/operators/combine.ts';
import { denseOperator, sparseOperator } from '../../../src/core/operators/matrix.ts';
import { applyForward, dotTest } from '../../../src/core/operators/operator.ts';
import { pairOf, primalDual } from '../../../src/core/solvers/primalDual.ts';
import { audit, auditCallbacks } from '../../../src/core/theory/audit.ts';
import { pairNorms } from '../../../src/core/theory/mismatch.ts';
import { probeNorms } from '../../../src/core/theory/probe.ts';
import { quadraticProblem } from '../../../src/core/theory/quadraticProblem.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { noise, square } from '../../support/geometries.js';

const spectralNorm = (matrix) =>
  new SingularValueDecomposition(matrix, { autoTranspose: true }).norm2;
const side = fc.integer({ min: 1, max: 60 });
const pairs = fc.tuple(side, side, fc.nat(1e6)).map(([m, n, seed]) => {
  const A = Matrix.from1DArray(m, n, noise(m * n, seed));
  const E = Matrix.from1DArray(m, n, noise(m * n, seed + 1)).mul(0.1);
  const V = Matrix.add(A, E);
  const [a, v] = [A, V].map((matrix) => denseOperator(m, n, matrix.to1DArray()));
  const [normA, normV, mismatch] = [A, V, E].map(spectralNorm);
  return { a, v, norms: { normA, normV, mismatch } };
});
const runs = { seed: 4, numRuns: 25 };
const quadratic = (mismatch) =>
  quadraticProblem({ n: 30, m: 20, alpha: 0.15, beta: 1, mismatch, seed: 1 });
const convexity = { gammaG: 0.15, gammaF: 1 };

test('operators built from others pass the dot test', () => {
  const [row, column] = [Int32Array.of(0, 1, 1), Int32Array.of(2, 0, 0)];
  const sparse = sparseOperator({ rows: 2, columns: 3, row, column, value: [1, 2, 3] });
  const dense = denseOperator(2, 3, noise(6));
  expect([...applyForward(sparse, [1, 10, 100])]).toEqual([100, 5]);
  for (const operator of [difference(sparse, dense), transposed(stacked(dense, sparse))]) {
    expect(dotTest(operator)).toBeLessThan(1e-14);
  }
  expect(() => stacked(dense, transposed(dense))).toThrow(/2 × 3.*3 × 2/);
});

test('the norms agree with a dense SVD, from operators and from callbacks', () => {
  const property = fc.property(pairs, ({ a, v, norms }) => {
    for (const found of [pairNorms(a, v), probeNorms(pairOf(a, v))]) {
      for (const name in norms) expect(found[name] / norms[name]).toBeCloseTo(1, 3);
    }
  });
  fc.assert(property, runs);
});

test('with fewer calls the estimate is a lower bound, and keeps to its budget', () => {
  const property = fc.property(pairs, fc.integer({ min: 2, max: 119 }), (pair, calls) => {
    const progress = [];
    const onProgress = (fraction) => progress.push(fraction);
    const found = probeNorms(pairOf(pair.a, pair.v), { calls, onProgress });
    expect(progress.length).toBeLessThanOrEqual(calls);
    expect(Math.max(...progress)).toBeLessThanOrEqual(1);
    for (const name in pair.norms) {
      expect(found[name]).toBeGreaterThan(0);
      expect(found[name]).toBeLessThanOrEqual(pair.norms[name] * (1 + 1e-10));
    }
  });
  fc.assert(property, { ...runs, numRuns: 60 });
});

test('on CT a short search finds a wrong scale in full and the line’s mismatch in part', () => {
  const geometry = square(32, 12);
  const [strip, line] = ['strip', 'line'].map((kind) => wasmProjector(geometry, kind));
  const { normA, mismatch } = pairNorms(strip, line);
  const doubled = { ...pairOf(strip, strip) };
  doubled.backproject = (y, out) =>
    strip.adjoint(
      y.map((value) => 2 * value),
      out,
    );
  expect(probeNorms(doubled, { calls: 20 }).mismatch / normA).toBeCloseTo(1, 4);
  const [short, long] = [90, 400].map((calls) => probeNorms(pairOf(strip, line), { calls }));
  expect(long.exhaustive).toBe(false);
  expect(long.mismatch).toBeGreaterThan(Math.max(short.mismatch, 0.4 * mismatch));
  expect(long.mismatch).toBeLessThan(mismatch);
});

test.each([
  [0.1, 'existence'],
  [0, 'algorithm-3'],
])('with a mismatch of %f the audit’s steps (%s) converge', (mismatch, rule) => {
  const { a, v, problem, fixedPoint } = quadratic(mismatch);
  const report = audit(a, v, convexity);
  expect([report.verdict.status, report.steps.rule]).toEqual(['guaranteed', rule]);
  expect(report.relativeMismatch).toBeCloseTo(mismatch, 5);
  expect(report.dotTest > 1e-12).toBe(mismatch > 0);
  const run = primalDual(problem, report.steps);
  for (let i = 0; i < 200; i++) run.next();
  expect(relativeError(run.next().value.x, fixedPoint.x)).toBeLessThan(1e-10);
});

test('without the condition there are no safe steps, unless the adjoint is exact', () => {
  const { a, v } = quadratic(0.5);
  const report = audit(a, v, convexity);
  expect([report.verdict.reason, report.steps]).toEqual(['condition-fails', null]);
  expect(report.verdict.condition.factor).toBeCloseTo(0.5 / 0.15, 3);
  expect(audit(a, v).verdict.reason).toBe('not-strongly-convex');
  expect(audit(a, a).steps.rule).toBe('algorithm-1');
});

test.each([
  [0, 'lower-bound', /never confirm/],
  [0.1, 'lower-bound', /at least 0\.1,/],
  [0.5, 'condition-fails', /factor of at least 3\.33/],
])('callbacks with a mismatch of %f grant nothing', (mismatch, reason, words) => {
  const { verdict, steps, lowerBound } = auditCallbacks(quadratic(mismatch).problem, convexity);
  expect([verdict.status, verdict.reason]).toEqual(['not-guaranteed', reason]);
  expect([steps, lowerBound]).toEqual([null, true]);
  expect(verdict.headline + verdict.explanation).toMatch(words);
});

test('bad operators and options are refused', () => {
  const { a, problem } = quadratic(0);
  const single = (value) => denseOperator(1, 1, [value]);
  expect(() => audit(a, transposed(a))).toThrow(/R is 20 × 30 but V is 30 × 20.*transposed/);
  expect(() => audit(a, a, { gammaG: -1 })).toThrow(/gammaG.*-1/);
  for (const value of [0, NaN, 1e200]) {
    expect(() => audit(single(value), single(1))).toThrow(/R is zero, or/);
  }
  const returnsItsResult = { ...problem, backproject: () => new Float64Array(30) };
  expect(() => auditCallbacks(returnsItsResult)).toThrow(/“backproject” must overwrite all 30/);
});

test('an audit reports each step of each norm, ending at the values that it returns', () => {
  const [{ a, v }] = fc.sample(pairs, { seed: 4, numRuns: 1 });
  const seen = { mismatch: [], normA: [], normV: [] };
  const report = audit(a, v, { onProgress: (progress) => seen[progress.norm].push(progress) });
  for (const [norm, steps] of Object.entries(seen)) {
    expect(steps.map(({ step }) => step)).toEqual(steps.map((_, i) => i + 1));
    expect(steps.at(-1).estimate).toBe(report[norm]);
  }
});
