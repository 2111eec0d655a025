/** min α/2·‖x‖² + 1/(2β)·‖Ax − z‖², where both limits of the iteration have closed forms. */
import { Matrix, solve } from 'ml-matrix';
import { denseOperator } from '../operators/matrix.ts';
import { operatorNorm } from '../operators/norms.ts';
import type { LinearOperator } from '../operators/operator.ts';
import { createRandom, normalVector } from '../random.ts';
import { pairOf, type SaddleProblem } from '../solvers/primalDual.ts';
import { addScaled, scale } from '../vector.ts';
import { quadraticProx } from './prox.ts';

export interface QuadraticSettings {
  /** A is m × n. */
  n: number;
  m: number;
  alpha: number;
  beta: number;
  /** ‖E‖, where V = A + E. */
  mismatch: number;
  seed: number;
}

/** A, E and z are Gaussian, with ‖A‖ = 1. The seed fixes all three; ‖E‖ only scales E. */
export function quadraticProblem({ n, m, alpha, beta, mismatch, seed }: QuadraticSettings) {
  const random = createRandom(seed);
  const withNorm = (target: number) => {
    const entries = normalVector(m * n, random);
    return scale(entries, target / operatorNorm(denseOperator(m, n, entries), { tolerance: 1e-9 }));
  };
  const entriesOfA = withNorm(1);
  const entriesOfV = addScaled(withNorm(mismatch), 1, entriesOfA);
  const z = normalVector(m, random);
  const [a, v] = [denseOperator(m, n, entriesOfA), denseOperator(m, n, entriesOfV)];

  /** x = Bᵀw and y = −αw, where (αβ + ABᵀ)w = z. */
  function fixedPointWith(back: LinearOperator, entries: Float64Array) {
    const system = new Matrix(m, m);
    const column = new Float64Array(m);
    for (let j = 0; j < m; j++) {
      a.forward(entries.subarray(j * n, (j + 1) * n), column);
      column[j] += alpha * beta;
      system.setColumn(j, column);
    }
    const w = Float64Array.from(solve(system, Matrix.columnVector(z)).to1DArray());
    const x = new Float64Array(n);
    back.adjoint(w, x);
    return { x, y: scale(w, -alpha) };
  }

  const problem: SaddleProblem = {
    ...pairOf(a, v),
    proxG: quadraticProx(alpha),
    proxFStar: quadraticProx(beta, z),
  };
  const minimiser = fixedPointWith(a, entriesOfA).x;
  return { a, v, z, problem, minimiser, fixedPoint: fixedPointWith(v, entriesOfV) };
}
