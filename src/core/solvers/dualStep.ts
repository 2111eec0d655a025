/**
 * One block's dual step, ỹ = prox_ΣF*(y + ΣAx̄), where Σ is σ times the block's preconditioner.
 * A functional knows its prox only for a scalar Σ, so there are three ways to take it.
 */
import { InputError } from '../errors.ts';
import type { Quadratic } from '../functionals/functional.ts';
import { addScaled, applyMask, blend, distance, dot, scale, type Vector } from '../vector.ts';
import type { Block } from './problem.ts';

export interface BlockStep {
  sigma: number;
  /** The step t of a slack variable: see `withSlack`. It needs t·‖Σ‖ < 1. */
  slack?: number;
}

interface Context extends BlockStep {
  omega: number;
  relaxation: number;
  /** The block's slack variable. */
  u(): Float64Array;
}

/** Turns Ax̄ into ỹ, in place. Returns the squared residual of the block's fixed-point equation. */
export type DualStep = (y: Float64Array, ax: Float64Array) => number;

export function dualStep(block: Block, context: Context): DualStep {
  const { functional, preconditioner } = block;
  if (context.slack) return withSlack(block, context, context.slack);
  if (functional.quadratic) return closedForm(block, context, functional.quadratic);
  if (preconditioner) {
    throw new InputError(
      'A block with a preconditioner needs a slack step, unless it is plain least squares.',
    );
  }
  return proximal(block, context);
}

/** The paper's step. */
function proximal({ functional }: Block, { sigma }: Context): DualStep {
  return (y, ax) => {
    functional.conjugate.prox(blend(ax, sigma, 1, y), sigma);
    return (distance(ax, y) / sigma) ** 2;
  };
}

/** For λ₀/2·‖W(u − z)‖²:  r = W(Ax̄ − z − y/λ₀),  ỹ = y + W·(Σ⁻¹ + 1/λ₀)⁻¹·r. */
function closedForm(block: Block, { sigma }: Context, { weight, data, mask }: Quadratic): DualStep {
  const multiply = gainOf(block, (height) => (sigma * height) / (1 + (sigma * height) / weight));
  return (y, r) => {
    applyMask(addScaled(addScaled(r, -1, data), -1 / weight, y), mask);
    const squares = dot(r, r);
    multiply(r);
    addScaled(applyMask(r, mask), 1, y);
    return squares;
  };
}

/**
 * For any F. It is written as F(u) with the constraint Ax = u, so that u is one more primal
 * variable and y the constraint's multiplier, whose step is linear for every Σ:
 *
 *     ũ = prox_tF(u + ty),    ū = ũ + ω(ũ − u),    r = Ax̄ − ū,    ỹ = y + Σr
 */
function withSlack(block: Block, context: Context, t: number): DualStep {
  const { sigma, omega, relaxation } = context;
  const multiply = gainOf(block, (height) => sigma * height);
  const uNew = new Float64Array(block.operator.rows);
  return (y, r) => {
    const u = context.u();
    uNew.set(u);
    block.functional.prox(addScaled(uNew, t, y), t);
    addScaled(addScaled(r, -1 - omega, uNew), omega, u);
    blend(u, 1 - relaxation, relaxation, uNew);
    const squares = dot(r, r);
    multiply(r);
    addScaled(r, 1, y);
    return squares;
  };
}

function gainOf({ preconditioner }: Block, gain: (height: number) => number) {
  return preconditioner?.(gain) ?? ((values: Vector) => scale(values, gain(1)));
}
