/**
 * Conjugate gradients on the normal equations (Hestenes and Stiefel). The recurrence assumes the
 * exact adjoint; with another backprojector it runs unchanged, as toolboxes do, and may diverge.
 */
import type { LinearOperator } from '../operators/operator.ts';
import { addScaled, applyMask, dot, norm, scale, type Vector } from '../vector.ts';
import { maskedData, type IterativeMethod, type IterativeOptions } from './iterative.ts';

export interface CglsOptions extends IterativeOptions {
  /**
   * Finished once ‖r‖ ≤ tolerance·‖b‖ or ‖Br‖ ≤ tolerance·‖A‖·‖r‖. Iterating on rounding error
   * makes CGLS drift away again; the default suits float32 operators.
   */
  tolerance?: number;
}

export function createCgls(
  forward: LinearOperator,
  back: LinearOperator,
  data: Vector,
  { mask, tolerance = 1e-7 }: CglsOptions = {},
): IterativeMethod {
  const residual = maskedData(forward, back, data, mask);
  const dataNorm = norm(residual);
  const descent = new Float64Array(forward.columns);
  const projected = new Float64Array(forward.rows);
  back.adjoint(residual, descent);
  const direction = descent.slice();
  let energy = dot(descent, descent);
  let largestGain = 0;

  const method = {
    x: new Float64Array(forward.columns),
    residualNorm: dataNorm,
    finished: energy === 0,
    step() {
      if (method.finished) return;
      forward.forward(direction, projected);
      const curvature = norm(applyMask(projected, mask)) ** 2;
      const length = energy / curvature;
      method.finished = !Number.isFinite(length);
      if (method.finished) return;
      largestGain = Math.max(largestGain, Math.sqrt(curvature) / norm(direction));
      addScaled(method.x, length, direction);
      method.residualNorm = norm(addScaled(residual, -length, projected));
      back.adjoint(residual, descent);
      const previous = energy;
      energy = dot(descent, descent);
      addScaled(scale(direction, energy / previous), 1, descent);
      method.finished =
        method.residualNorm <= tolerance * dataNorm ||
        Math.sqrt(energy) <= tolerance * largestGain * method.residualNorm;
    },
  };
  return method;
}
