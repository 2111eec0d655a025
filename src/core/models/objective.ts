/** The objectives of a scan's problem, for any image and duals. */
import type { LinearOperator } from '../operators/operator.ts';
import type { Scan } from '../scan.ts';
import { dualObjective, primalObjective } from '../solvers/duality.ts';
import type { Vector } from '../vector.ts';
import { dualsOf } from './generalEngine.ts';
import { DEFAULT_MODEL, problemOf } from './model.ts';
import type { Weights } from './weights.ts';

/** P(x) of the default model, without the constraint's part. */
export function primalValue(
  x: Vector,
  scan: Scan,
  weights: Weights,
  projector: LinearOperator,
): number {
  return primalObjective(scanProblem(scan, { ...weights, nonnegative: false }, projector), x);
}

/** D(q, p) of the default model. Whatever produced x, q and p, ‖x − x*‖² ≤ 2(P(x) − D)/λ₂. */
export function dualValue(
  duals: { q: Vector; p: Vector },
  scan: Scan,
  weights: Weights,
  projector: LinearOperator,
): number {
  const problem = scanProblem(scan, weights, projector);
  return dualObjective(problem, dualsOf(duals, problem));
}

function scanProblem(scan: Scan, weights: Weights, projector: LinearOperator) {
  const { width, height } = scan.geometry;
  return problemOf({ data: scan, shape: [height, width], projector }, DEFAULT_MODEL, weights);
}
