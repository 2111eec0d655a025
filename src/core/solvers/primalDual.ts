/**
 * Chambolle and Pock's iteration for min G(x) + F(Ax), with any V* in the place of A's adjoint:
 *
 *     x⁺ = prox_τG(x − τV*y),    x̄ = x⁺ + ω(x⁺ − x),    y⁺ = prox_σF*(y + σAx̄)
 *
 * theory/steps.ts has the steps for which it is proved to converge.
 * Source: Lorenz and Schneppe, "Chambolle-Pock's Primal-Dual Method with Mismatched Adjoint".
 */
import * as v from 'valibot';
import { checkSameShape } from '../operators/combine.ts';
import { checkLength, type LinearOperator } from '../operators/operator.ts';
import { nonNegative, positive, validate } from '../validate.ts';
import { addScaled, distance, scale, type Vector } from '../vector.ts';

/** A rows × columns map A and a backprojector V*. Both callbacks overwrite `out`. */
export interface OperatorPair {
  readonly rows: number;
  readonly columns: number;
  forward(x: Vector, out: Vector): void;
  backproject(y: Vector, out: Vector): void;
}

export function pairOf(a: LinearOperator, back: LinearOperator): OperatorPair {
  checkSameShape(a, back);
  return {
    rows: a.rows,
    columns: a.columns,
    forward: (x, out) => a.forward(x, out),
    backproject: (y, out) => back.adjoint(y, out),
  };
}

/** Replaces `point` by the proximal point of `step` times the function. */
export type Prox = (point: Float64Array, step: number) => void;

export interface SaddleProblem extends OperatorPair {
  proxG: Prox;
  proxFStar: Prox;
}

export interface ConstantSteps {
  tau: number;
  sigma: number;
  omega: number;
}

/**
 * Chambolle and Pock's Algorithm 2, from these first steps: ω = 1/√(1 + 2γτ), τ ← ωτ, σ ← σ/ω.
 * It is proved only for the exact adjoint, τσ‖A‖² ≤ 1 and a G that is γ-strongly convex.
 */
export interface AcceleratedSteps {
  tau: number;
  sigma: number;
  gamma: number;
}

/** With the steps that led to it. */
export interface PrimalDualState extends ConstantSteps {
  iteration: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The fixed-point residual √(‖x⁺ − x‖²/τ + ‖y⁺ − y‖²/σ). */
  residual: number;
}

const sizes = { tau: positive, sigma: positive };
const constant = v.object({ ...sizes, omega: nonNegative });
const accelerated = v.object({ ...sizes, gamma: nonNegative });

/** Yields the same state object, updated in place, after each iteration and without end. */
export function* primalDual(
  problem: SaddleProblem,
  steps: ConstantSteps | AcceleratedSteps,
  start: { x?: ArrayLike<number>; y?: ArrayLike<number> } = {},
): Generator<PrimalDualState, never> {
  validate('gamma' in steps ? accelerated : constant, steps, 'The steps');
  const x = start.x ? Float64Array.from(start.x) : new Float64Array(problem.columns);
  const y = start.y ? Float64Array.from(start.y) : new Float64Array(problem.rows);
  checkLength('The first x', x, problem.columns);
  checkLength('The first y', y, problem.rows);
  const [xNew, yNew] = [x.slice(), y.slice()];
  const state = { iteration: 0, x, y, residual: 0, tau: 0, sigma: 0, omega: 0 };
  let { tau, sigma } = steps;
  for (;;) {
    problem.backproject(y, xNew);
    problem.proxG(addScaled(scale(xNew, -tau), 1, x), tau);
    const primalMove = distance(xNew, x) ** 2 / tau;
    const omega = 'gamma' in steps ? 1 / Math.sqrt(1 + 2 * steps.gamma * tau) : steps.omega;
    if ('gamma' in steps) sigma /= omega;

    problem.forward(addScaled(scale(x, -omega), 1 + omega, xNew), yNew);
    problem.proxFStar(addScaled(scale(yNew, sigma), 1, y), sigma);
    const residual = Math.sqrt(primalMove + distance(yNew, y) ** 2 / sigma);
    x.set(xNew);
    y.set(yNew);
    yield Object.assign(state, { iteration: state.iteration + 1, residual, tau, sigma, omega });
    if ('gamma' in steps) tau *= omega;
  }
}
