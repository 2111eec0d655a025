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
  const key = `${n} ${m} ${seed}`;
  if (last?.key !== key) last = { key, ...draw(n, m, seed) };
  const { entriesOfA, entriesOfE, aat, aet, z } = last;
  const a = denseOperator(m, n, entriesOfA);
  const v = denseOperator(m, n, addScaled(entriesOfA.slice(), mismatch, entriesOfE));

  /** x = Bᵀw and y = −αw, where B = A + size·E and (αβ + ABᵀ)w = z. */
  function fixedPointWith(back: LinearOperator, size: number) {
    const entries = addScaled(aat.slice(), size, aet);
    for (let i = 0; i < m; i++) entries[i * m + i] += alpha * beta;
    const solution = solve(Matrix.from1DArray(m, m, entries), Matrix.columnVector(z));
    const w = Float64Array.from(solution.to1DArray());
    const x = new Float64Array(n);
    back.adjoint(w, x);
    return { x, y: scale(w, -alpha) };
  }

  const problem: SaddleProblem = {
    ...pairOf(a, v),
    proxG: quadraticProx(alpha),
    proxFStar: quadraticProx(beta, z),
  };
  const minimiser = fixedPointWith(a, 0).x;
  return { a, v, z: z.slice(), problem, minimiser, fixedPoint: fixedPointWith(v, mismatch) };
}

/** Most of the work depends on no slider, so the last draw is kept. */
let last: (ReturnType<typeof draw> & { key: string }) | undefined;

function draw(n: number, m: number, seed: number) {
  const random = createRandom(seed);
  const unitMatrix = () => {
    const entries = normalVector(m * n, random);
    return scale(entries, 1 / operatorNorm(denseOperator(m, n, entries), { tolerance: 1e-9 }));
  };
  const [entriesOfA, entriesOfE] = [unitMatrix(), unitMatrix()];
  const aTimesTransposeOf = (entries: Float64Array) => {
    const other = denseOperator(m, n, entries);
    const product = new Float64Array(m * m);
    for (let i = 0; i < m; i++) {
      other.forward(entriesOfA.subarray(i * n, (i + 1) * n), product.subarray(i * m, (i + 1) * m));
    }
    return product;
  };
  const [aat, aet] = [entriesOfA, entriesOfE].map(aTimesTransposeOf);
  return { entriesOfA, entriesOfE, aat, aet, z: normalVector(m, random) };
}
