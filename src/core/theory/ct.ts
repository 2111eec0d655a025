/**
 * The theory applied to the problems of models/model.ts. There A = (R; sK) and G = λ₂/2·‖x‖², where
 * K is the regulariser's operator, and the mismatch lies in the first block alone.
 *
 * So the scale s is free. s² = 1/(λ₀ε) makes both parts of F* equally convex, with γ_F* = 1/λ₀,
 * and the condition becomes λ₂/λ₀ > 2‖R − V‖². In the unscaled p that is the step σ_p = s²σ.
 * Another data term puts its own modulus in the place of 1/λ₀. A mask only lowers the norms, so
 * all of this holds with one.
 */
import { formatNumber, formatLowerLimit } from '../formatNumber.ts';
import type { Geometry } from '../geometry.ts';
import { DATA_TERMS } from '../models/dataTerms/table.ts';
import type { Steps } from '../models/engine.ts';
import { modelSchema, type Model } from '../models/model.ts';
import { REGULARISERS } from '../models/regularisers/table.ts';
import type { Weights } from '../models/weights.ts';
import {
  kindOf,
  BACKPROJECTORS,
  type Backprojector,
  type ForwardProjector,
  type LinearOperator,
  type ProjectorFactory,
} from '../operators/operator.ts';
import { oneOf, validate } from '../validate.ts';
import type { Vector } from '../vector.ts';
import { HypothesisError, hypothesesOf } from './hypothesis.ts';
import { errorBound, pairNorms, withMargin, type PairNormOptions } from './mismatch.ts';
import { guaranteedSteps } from './steps.ts';
import { verdict, type Verdict } from './verdict.ts';

/** ‖R‖, ‖V‖ and ‖R − V‖ as estimated; the functions below add the margin. */
export interface CtNorms {
  /** Of the forward projector, whichever it is. */
  strip: number;
  back: number;
  mismatch: number;
}

export function ctNorms(
  geometry: Geometry,
  backprojector: Backprojector,
  projector: ProjectorFactory,
  { forward = 'strip', ...options }: PairNormOptions & { forward?: ForwardProjector } = {},
): CtNorms {
  const kind = kindOf(validate(oneOf(BACKPROJECTORS), backprojector, 'The backprojector'), forward);
  const r = projector(geometry, forward);
  return operatorNorms(r, kind === forward ? r : projector(geometry, kind), options);
}

export function operatorNorms(
  r: LinearOperator,
  v: LinearOperator,
  options?: PairNormOptions,
): CtNorms {
  const { normA, normV, mismatch } = pairNorms(r, v, options);
  return { strip: normA, back: normV, mismatch };
}

/** The existence theorem's steps at their best rate; Algorithm 3's without a mismatch. */
export function theoremSteps(
  weights: Weights,
  norms: CtNorms,
  given: Partial<Model> = {},
  dimension = 2,
): Steps {
  const model = validate(modelSchema, given, 'The model');
  const { dataWeight, lambda, ridge, epsilon } = weights;
  const theorem = 'The theorem’s step rule';
  const needs = hypothesesOf(theorem);
  needs.positive({ 'λ₀': dataWeight, 'λ₂': ridge });
  if (lambda > 0) needs.positive({ ε: epsilon });
  const { modulus, formula } = DATA_TERMS[model.dataTerm].convexity;
  const gammaF = modulus(weights);
  needs.positive({ 'the data term’s γ_F*': gammaF });
  const { condition } = ctVerdict({ weights, model, norms, theoremSteps: true });
  if (!condition.holds) {
    throw new HypothesisError(
      theorem,
      `${formula} > 2‖R − V‖²`,
      `${formula} is ${formatNumber(condition.convexity)} and 2‖R − V‖² is ${formatNumber(condition.threshold)}, or ${formatNumber(condition.needed)} with the margin for its estimate. Use ${ridgeFor(condition.needed, gammaF)}, the exact adjoint or other steps`,
    );
  }
  const back = withMargin(norms.back);
  // λ₁ = 0 pins p to zero, which is as convex as one likes: any small scale will do.
  const scaleSquared = lambda > 0 ? gammaF / epsilon : 1e-4 * back ** 2;
  const { tau, sigma, omega } = guaranteedSteps({
    gammaG: ridge,
    gammaF,
    normV: Math.sqrt(
      back ** 2 + scaleSquared * REGULARISERS[model.regulariser].normSquared(dimension, weights),
    ),
    mismatch: withMargin(norms.mismatch),
  });
  return { tau, sigmaQ: sigma, sigmaP: scaleSquared * sigma, omega, relaxation: 1 };
}

export interface CtRun {
  weights: Weights;
  /** Least squares with TV, unless given. */
  model?: Partial<Model>;
  norms: CtNorms;
  /** The steps in use came from `theoremSteps`. */
  theoremSteps: boolean;
  diverged?: boolean;
  corrected?: boolean;
}

export function ctVerdict({ weights, model = {}, norms, ...run }: CtRun): Verdict {
  const smooth = weights.epsilon > 0 || weights.lambda === 0;
  const term = DATA_TERMS[validate(modelSchema, model, 'The model').dataTerm];
  const ofData = term.convexity.modulus(weights);
  const gammaF = smooth ? ofData : 0;
  return verdict(
    { ...run, gammaG: weights.ridge, gammaF, mismatch: norms.mismatch },
    {
      convexity: term.convexity.formula,
      mismatch: '‖R − V‖',
      moduli:
        ofData > 0
          ? 'λ₂ > 0 and ε > 0'
          : `a data term of bounded curvature, which the ${term.label} term is not`,
      remedy: (needed) => ridgeFor(needed, ofData),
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

function ridgeFor(needed: number, gammaF: number): string {
  return `λ₂ ≥ ${formatLowerLimit(needed / gammaF)}`;
}
