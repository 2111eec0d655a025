import { execFileSync } from 'node:child_process';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { denseOperator } from '../../../src/core/operators/matrix.ts';
import { applyForward } from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { drawPhantom } from '../../../src/core/phantoms/phantoms.ts';
import { createCgls } from '../../../src/core/solvers/cgls.ts';
import { createAbGmres, createBaGmres, restartLength } from '../../../src/core/solvers/gmres.ts';
import { createSirt } from '../../../src/core/solvers/sirt.ts';
import { distance, norm, relativeError } from '../../../src/core/vector.ts';
import { noise, square } from '../../support/geometries.js';
import { pythonWith } from '../../support/python.js';

const [m, n] = [30, 18];
const A = Matrix.from1DArray(m, n, noise(m * n, 1));
const V = Matrix.from1DArray(m, n, noise(m * n, 2))
  .mul(0.2)
  .add(A);
const b = noise(m, 3);
const operator = (matrix) => denseOperator(matrix.rows, matrix.columns, matrix.to1DArray());
const [a, v] = [operator(A), operator(V)];
const leastSquares = solve(A, Matrix.columnVector(b)).to1DArray();
const METHOD_NAMES = { createSirt, createCgls, createAbGmres, createBaGmres };

function after(steps, method) {
  for (let i = 0; i < steps; i++) method.step();
  return method;
}

/** The x in span{Bb, (BA)Bb, …} that minimises ‖weight·(Ax − b)‖. */
function overKrylovSpace(B, weight, steps) {
  const basis = new Matrix(n, steps);
  let vector = B.mmul(Matrix.columnVector(b));
  for (let k = 0; k < steps; k++) {
    basis.setColumn(k, vector.div(vector.norm()));
    vector = B.mmul(A.mmul(vector));
  }
  const weights = solve(weight.mmul(A).mmul(basis), weight.mmul(Matrix.columnVector(b)));
  return basis.mmul(weights).to1DArray();
}

test.each([1, 2, 6])('step %i minimises over the Krylov space', (steps) => {
  const gap = (create, back, B, weight) =>
    relativeError(after(steps, create(a, back, b)).x, overKrylovSpace(B, weight, steps));
  const [At, Vt] = [A.transpose(), V.transpose()];
  expect(gap(createCgls, a, At, Matrix.eye(m))).toBeLessThan(1e-9);
  expect(gap(createAbGmres, v, Vt, Matrix.eye(m))).toBeLessThan(1e-9);
  expect(gap(createBaGmres, v, Vt, Vt)).toBeLessThan(1e-9);
});

const python = pythonWith('scipy');
test.skipIf(!python)('with the exact adjoint GMRES gives SciPy’s LSQR and LSMR', () => {
  const script = `import json, sys, numpy as np
from scipy.sparse.linalg import lsqr, lsmr
A, b = map(np.array, json.load(sys.stdin))
print(json.dumps([lsqr(A, b, iter_lim=9)[0].tolist(), lsmr(A, b, maxiter=9)[0].tolist()]))`;
  const input = JSON.stringify([A.to2DArray(), [...b]]);
  const [lsqr, lsmr] = JSON.parse(execFileSync(python, ['-c', script], { input }));
  expect(relativeError(after(9, createAbGmres(a, a, b)).x, lsqr)).toBeLessThan(1e-10);
  expect(relativeError(after(9, createBaGmres(a, a, b)).x, lsmr)).toBeLessThan(1e-10);
});

const inFloat32 = {
  ...a,
  forward: (x, out) => out.set(applyForward(a, new Float32Array(x))),
  adjoint(y, out) {
    a.adjoint(new Float32Array(y), out);
    out.set(new Float32Array(out));
  },
};

describe.each(['createCgls', 'createAbGmres', 'createBaGmres'])('%s', (name) => {
  test.each([
    ['float64', a, 1e-6],
    ['float32', inFloat32, 1e-3],
  ])('ends at the least-squares solution of inconsistent data in %s', (_, pair, tolerance) => {
    const method = after(300, METHOD_NAMES[name](pair, pair, b));
    expect(method.finished).toBe(true);
    expect(relativeError(method.x, leastSquares)).toBeLessThan(tolerance);
  });

  test('solves the identity in one step and stops', () => {
    const identity = operator(Matrix.eye(3));
    const method = after(1, METHOD_NAMES[name](identity, identity, Float64Array.of(1, 2, 3)));
    expect(method.finished).toBe(true);
    expect(distance(after(2, method).x, [1, 2, 3])).toBeLessThan(1e-14);
  });

  test('stops at zero when AB is zero', () => {
    const pair = [denseOperator(1, 2, [1, 1]), denseOperator(1, 2, [1, -1])];
    const method = after(3, METHOD_NAMES[name](...pair, Float64Array.of(1)));
    expect([method.finished, norm(method.x), method.residualNorm]).toEqual([true, 0, 1]);
  });
});

test.each([createAbGmres, createBaGmres])('restarts change the path but not the end', (create) => {
  const at = (steps, restart) => after(steps, create(a, a, b, { restart })).x;
  expect(distance(at(3, 3), at(3, 50))).toBe(0);
  expect(relativeError(at(4, 3), at(4, 50))).toBeGreaterThan(1e-3);
  expect(relativeError(at(600, 3), leastSquares)).toBeLessThan(1e-6);
});

test('the restart length follows the memory budget', () => {
  expect(restartLength(1000, { memoryBytes: 88000 })).toBe(10);
  expect(restartLength(2 ** 26, {})).toBe(2);
  expect(() => restartLength(10, { restart: 0 })).toThrow(/restart length/);
});

describe.each(Object.keys(METHOD_NAMES))('%s on a scan', (name) => {
  const geometry = square(12, 14);
  const [strip, line] = ['strip', 'line'].map((kind) => referenceProjector(geometry, kind));
  const data = applyForward(strip, drawPhantom('low-contrast', 12));

  test('reports its true residual, and ignores masked values', () => {
    const mask = Uint8Array.from(data, (_, i) => i % 7 > 0);
    const spoilt = data.map((value, i) => (mask[i] ? value : NaN));
    const method = after(15, METHOD_NAMES[name](strip, line, spoilt, { mask }));
    const residual = applyForward(strip, method.x).map((value, i) => mask[i] * (value - data[i]));
    expect(method.residualNorm).toBeCloseTo(norm(residual), 4);
    expect(method.residualNorm).toBeLessThan(0.05 * norm(data));
  });

  test('is finished on empty data', () => {
    const method = after(1, METHOD_NAMES[name](strip, line, new Float32Array(data.length)));
    expect([method.finished, norm(method.x)]).toEqual([true, 0]);
  });

  test('names both shapes when they disagree', () => {
    expect(() => METHOD_NAMES[name](strip, a, data)).toThrow(/168 × 144.*30 × 18/);
  });
});

test('SIRT follows its formula, and clamps on request', () => {
  const matrix = denseOperator(3, 3, [1, 3, 0, 2, 0, 0, 0, 0, 0]);
  const first = (options) =>
    after(1, createSirt(matrix, matrix, Float64Array.of(8, -8, 5), options)).x;
  expect([...first()]).toEqual([-2, 2, 0]);
  expect([...first({ nonnegative: true })]).toEqual([0, 2, 0]);
});
