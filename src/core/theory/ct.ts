/**
 * The theory applied to the problem of solvers/tv/problem.ts, where A = (R; s∇), V = (S; s∇) and
 * G = λ₂/2·‖x‖². S stands for whichever operator backprojects.
 *
 * The gradient block has no mismatch, so its scale s is free. s² = 1/(λ₀ε) makes both blocks of F*
 * equally convex, with γ_F* = 1/λ₀, and the condition becomes λ₂/λ₀ > 2‖R − V‖². In the unscaled
 * p that is the step σ_p = s²σ. A mask only lowers the norms, so all of this holds with one.
 */
import { formatNumber, formatLowerLimit } from '../formatNumber.ts';
import type { Geometry } from '../geometry.ts';
import type { Steps } from '../models/engine.ts';
import type { Weights } from '../models/model.ts';
import { GRADIENT_NORM_SQUARED } from '../operators/gradient.ts';
import {
  kindOf,
  type Backprojector,
  type LinearOperator,
  type ProjectorFactory,
} from '../operators/operator.ts';
import type { Vector } from '../vector.ts';
import { HypothesisError, hypothesesOf } from './hypothesis.ts';
import { errorBound, pairNorms, withMargin, type PairNormOptions } from './mismatch.ts';
import { guaranteedSteps } from './steps.ts';
import { verdict, type Verdict } from './verdict.ts';

/** ‖R‖, ‖V‖ and ‖R − V‖ as estimated; the functions below add the margin. */
export interface CtNorms {
  strip: number;
  back: number;
  mismatch: number;
}

export function ctNorms(
  geometry: Geometry,
  backprojector: Backprojector,
  projector: ProjectorFactory,
  options?: PairNormOptions,
): CtNorms {
  const strip = projector(geometry, 'strip');
  const back = backprojector === 'exact' ? strip : projector(geometry, kindOf(backprojector));
  const { normA, normV, mismatch } = pairNorms(strip, back, options);
  return { strip: normA, back: normV, mismatch };
}

/** The existence theorem's steps at their best rate; Algorithm 3's without a mismatch. */
export function theoremSteps(weights: Weights, norms: CtNorms): Steps {
  const { dataWeight, lambda, ridge, epsilon } = weights;
  const theorem = 'The theorem’s step rule';
  const needs = hypothesesOf(theorem);
  needs.positive({ 'λ₀': dataWeight, 'λ₂': ridge });
  if (lambda > 0) needs.positive({ ε: epsilon });
  const { condition } = ctVerdict({ weights, norms, theoremSteps: true });
  if (!condition.holds) {
    throw new HypothesisError(
      theorem,
      'λ₂/λ₀ > 2‖R − V‖²',
      `λ₂/λ₀ is ${formatNumber(condition.convexity)} and 2‖R − V‖² is ${formatNumber(condition.threshold)}, or ${formatNumber(condition.needed)} with the margin for its estimate. Use ${ridgeFor(condition.needed, weights)}, the exact adjoint or other steps`,
    );
  }
  const back = withMargin(norms.back);
  // λ₁ = 0 pins p to zero, which is as convex as one likes: any small scale will do.
  const scaleSquared = lambda > 0 ? 1 / (dataWeight * epsilon) : 1e-4 * back ** 2;
  const { tau, sigma, omega } = guaranteedSteps({
    gammaG: ridge,
    gammaF: 1 / dataWeight,
    normV: Math.sqrt(back ** 2 + scaleSquared * GRADIENT_NORM_SQUARED),
    mismatch: withMargin(norms.mismatch),
  });
  return { tau, sigmaQ: sigma, sigmaP: scaleSquared * sigma, omega, relaxation: 1 };
}

export interface CtRun {
  weights: Weights;
  norms: CtNorms;
  /** The steps in use came from `theoremSteps`. */
  theoremSteps: boolean;
  diverged?: boolean;
  corrected?: boolean;
}

export function ctVerdict({ weights, norms, ...run }: CtRun): Verdict {
  const smooth = weights.epsilon > 0 || weights.lambda === 0;
  const gammaF = smooth ? 1 / weights.dataWeight : 0;
  return verdict(
    { ...run, gammaG: weights.ridge, gammaF, mismatch: norms.mismatch },
    {
      convexity: 'λ₂/λ₀',
      mismatch: '‖R − V‖',
      moduli: 'λ₂ > 0 and ε > 0',
      remedy: (needed) => ridgeFor(needed, weights),
    },
  );
}

/** ‖(V − R)ᵀq‖/λ₂: at a fixed point with the data dual q, a bound on ‖x − x*‖. */
export function ctErrorBound(
  strip: LinearOperator,
  back: LinearOperator,
  q: Vector,
  weights: Weights,
): number {
  return errorBound(strip, back, q, weights.ridge);
}

function ridgeFor(needed: number, { dataWeight }: Weights): string {
  return `λ₂ ≥ ${formatLowerLimit(needed * dataWeight)}`;
}
