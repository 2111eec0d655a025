/** The primal and dual values, in float64, and the measure that stops a run. */
import { gradientOperator } from '../operators/gradient.ts';
import { applyForward, type LinearOperator } from '../operators/operator.ts';
import type { Scan } from '../scan.ts';
import { addScaled, applyMask, dot, type Vector } from '../vector.ts';
import type { Steps, EngineSums } from './engine.ts';
import { huber, type Weights } from './model.ts';

export type ObjectiveSums = Pick<EngineSums, 'misfit' | 'huber' | 'image'>;

export function objectiveOf(sums: ObjectiveSums, { dataWeight, ridge }: Weights): number {
  return (dataWeight * sums.misfit) / 2 + sums.huber + (ridge * sums.image) / 2;
}

/** Σ H(|∇x|) */
export function huberSum(x: Vector, { geometry }: Scan, weights: Weights): number {
  const gradient = new Float64Array(2 * x.length);
  gradientOperator(geometry.width, geometry.height).forward(x, gradient);
  let sum = 0;
  for (let i = 0; i < x.length; i++) {
    sum += huber(Math.sqrt(gradient[i] ** 2 + gradient[x.length + i] ** 2), weights);
  }
  return sum;
}

/** W(Rx − z) */
export function misfitOf(x: Vector, { sinogram, mask }: Scan, strip: LinearOperator): Float32Array {
  return applyMask(addScaled(applyForward(strip, x), -1, sinogram), mask);
}

/** P(x) */
export function primalValue(
  x: Vector,
  scan: Scan,
  weights: Weights,
  strip: LinearOperator,
): number {
  const residual = misfitOf(x, scan, strip);
  const sums = {
    misfit: dot(residual, residual),
    huber: huberSum(x, scan, weights),
    image: dot(x, x),
  };
  return objectiveOf(sums, weights);
}

/**
 * D(q, p), always with the true adjoint, so that ‖x − x*‖² ≤ 2(P(x) − D)/λ₂ whatever produced
 * x, q and p. A relaxed p can lie outside its discs, and is first brought back onto them.
 */
export function dualValue(
  { q, p }: { q: Vector; p: Vector },
  { geometry, sinogram }: Scan,
  { dataWeight, lambda, ridge, epsilon, nonnegative }: Weights,
  strip: LinearOperator,
): number {
  const n = strip.columns;
  const feasible = p.slice();
  for (let i = 0; i < n; i++) {
    const length = Math.sqrt(p[i] * p[i] + p[n + i] * p[n + i]);
    if (length <= lambda) continue;
    feasible[i] *= lambda / length;
    feasible[n + i] *= lambda / length;
  }
  // As precise as p is, and overwritten.
  const [fromData, fromTv] = [p.slice(n), p.slice(n)];
  strip.adjoint(q, fromData);
  gradientOperator(geometry.width, geometry.height).adjoint(feasible, fromTv);
  let imbalance = 0;
  for (let i = 0; i < n; i++) {
    const value = fromData[i] + fromTv[i];
    if (!nonnegative || value < 0) imbalance += value * value;
  }
  return (
    -dot(q, q) / (2 * dataWeight) -
    dot(q, sinogram) -
    (epsilon * dot(feasible, feasible)) / 2 -
    (imbalance > 0 ? imbalance / (2 * ridge) : 0)
  );
}

/** The relative violation of the fixed-point equations of x, and of q and p. */
export interface Residuals {
  primal: number;
  dual: number;
}

/**
 * How far the last iteration was from a fixed point. This needs no adjoint, so it suits a
 * mismatched run; and each change is divided by its step, so short steps do not pass for converged.
 */
export function fixedPointResiduals(
  sums: EngineSums,
  steps: Steps,
  weights: Weights,
  dataNorm: number,
): Residuals {
  const imageNorm = Math.sqrt(sums.image);
  // The last term keeps the scale above rounding error when nothing regularises.
  const forces = Math.sqrt(sums.tvDual) + (weights.ridge + 1e-3 / steps.tau) * imageNorm;
  const relative = (squares: number, size: number) =>
    squares === 0 ? 0 : Math.sqrt(squares) / size;
  return {
    primal: relative(sums.imageStep, steps.tau * forces),
    dual: Math.max(
      relative(sums.dataStep, dataNorm),
      relative(sums.tvStep, steps.sigmaP * imageNorm),
    ),
  };
}
