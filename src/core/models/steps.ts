/**
 * Step rules. With the exact adjoint the iteration converges if τ‖RᵀΣR + σ_p·KᵀK‖ ≤ 1, where K is
 * the regulariser's operator. Each rule shares out that budget in its own way. The theorem's rule
 * is in core/theory/ct.ts.
 */
import type { Residuals } from '../solvers/stopping.ts';
import { extent } from '../vector.ts';
import type { Steps } from './engine.ts';
import type { Sampling } from './sampling.ts';
import type { DataScale } from './statistics.ts';
import type { Weights } from './weights.ts';

export const STEP_RULES = ['auto', 'balanced', 'scalar', 'theorem', 'manual'] as const;
export type StepRule = (typeof STEP_RULES)[number];

/** What a rule knows of the problem. */
export interface StepContext {
  weights: Weights;
  sampling: Sampling;
  scale: DataScale;
  /** ‖R‖, which is estimated when it is first asked for. */
  projectorNorm(): number;
  /** ‖K‖² */
  regulariserNormSquared: number;
  /** The regulariser's automatic τ, as a multiple of TV's. */
  tauFactor: number;
}

/** ‖R‖ is estimated from below, to five digits. */
const NORM_MARGIN = 1.001;

export function manualSteps(tau: number, sigma: number): Steps {
  return { tau, sigmaQ: sigma, sigmaP: sigma, omega: 1, relaxation: 1 };
}

/** The paper's τ = σ = 1/‖A‖. */
export function scalarSteps({ projectorNorm, regulariserNormSquared }: StepContext): Steps {
  const step = 1 / (NORM_MARGIN * Math.sqrt(projectorNorm() ** 2 + regulariserNormSquared));
  return manualSteps(step, step);
}

/** Half the budget for the data, and just under half for the regulariser. */
export function balancedSteps(context: StepContext): Steps {
  const { pixelSize } = context.sampling;
  const norm = context.projectorNorm() || pixelSize;
  const tau = (0.5 * pixelSize) / (norm * stiffnessOf(context));
  const sigmaP = 0.49 / (context.regulariserNormSquared * tau);
  return { tau, sigmaQ: 0.5 / (tau * norm ** 2), sigmaP, omega: 1, relaxation: 1 };
}

/** Near 2 is fastest, and this leaves room for a norm that is estimated loosely. */
const RELAXATION = 1.8;
/** The budget's shares, which are fitted to the grid of cases in docs/performance.md. */
const SHARES = { data: 0.4, regulariser: 0.6 };
/** With a slack variable they must meet (1 − data − regulariser)(1 − slack) ≥ data·slack. */
const SLACK_SHARES = { data: 0.3, regulariser: 0.5, slack: 0.4 };

/**
 * The slack variable's step is held down by the ramp's top, so that is cut by this factor. On
 * emission and low-dose scans it about halves the iterations, against no cut or no ramp.
 */
const SLACK_RAMP_CUT = 4;

/** The fastest rule: over-relaxation, and a ramp-filtered data step where there is a geometry. */
export function autoSteps(context: StepContext, ramp?: Float64Array, shares = SHARES): Steps {
  // Without a ramp the data term is the slower part, and the balanced rule's τ suits it best.
  const longest = ramp ? Infinity : balancedSteps(context).tau;
  const tau = Math.min(longest, context.tauFactor * regulariserTau(context));
  return {
    tau,
    sigmaQ: shares.data / (tau * (ramp ? 1 : (context.projectorNorm() || 1) ** 2)),
    sigmaP: shares.regulariser / (context.regulariserNormSquared * tau),
    omega: 1,
    relaxation: RELAXATION,
    ...(ramp && { ramp }),
  };
}

/** The same for a data term that needs a slack variable to take the ramp. */
export function autoSlackSteps(context: StepContext, ramp: Float64Array): Steps {
  const top = extent(ramp)[1] / SLACK_RAMP_CUT;
  const steps = autoSteps(
    context,
    ramp.map((height) => Math.min(height, top)),
    SLACK_SHARES,
  );
  return { ...steps, slack: SLACK_SHARES.slack / (steps.sigmaQ * top) };
}

/**
 * TV moves a pixel by about τλ₁ in an iteration, and about 1% of the image's range is best. The
 * exponents are fitted to the same grid of cases, in units where λ₀, pixel and range are 1.
 */
function regulariserTau(context: StepContext): number {
  const { weights, sampling, scale } = context;
  const stiffness = stiffnessOf(context);
  const lambda = weights.lambda / (stiffness * scale.range);
  const density = (10 * (sampling.viewsPerHalfTurn ?? sampling.rays)) / Math.max(...sampling.shape);
  return Math.min(0.5, 0.012 * lambda ** -0.8 * density ** -0.2) / stiffness;
}

/** The curvature that one typical ray gives to one pixel. */
export function stiffnessOf({
  weights,
  sampling,
  scale,
}: Pick<StepContext, 'weights' | 'sampling' | 'scale'>): number {
  return weights.dataWeight * scale.rayWeight * sampling.pixelSize ** 2;
}

const REBALANCE = {
  /** The image must have settled before the residuals say which part lags. */
  after: 30,
  /** A change of steps takes about this long to show. */
  every: 10,
  /**
   * At the best steps the primal residual is from `least` to `most` times the dual one. A slack
   * variable is itself primal, so with one the ratio may fall to 1.
   */
  least: 3,
  most: 20,
  factor: 0.7,
  /** Then the steps are constant, and the theory applies. */
  times: 10,
};

/**
 * The automatic rule's one adjustment: step length moves to whichever of x and the duals lags. The
 * ramp leaves the low frequencies of q slow, and TGV its slopes. `mayLengthen` is off for the
 * paper's model, whose τ is fitted closely and whose saved iterates must not change.
 */
export function rebalancer(first: Steps, mayLengthen: boolean) {
  const { after, every, least, most, factor, times } = REBALANCE;
  let [shift, done] = [1, 0];
  return (iteration: number, { primal, dual }: Residuals): Steps | undefined => {
    if (iteration < after || iteration % every !== 0 || done === times) return undefined;
    if (primal < (first.slack ? 1 : least) * dual) shift *= factor;
    else if (mayLengthen && primal > most * dual) shift /= factor;
    else return undefined;
    done++;
    return shifted(first, shift);
  };
}

/** The primal steps times `shift` and the dual ones over it, which uses the same budget. */
export function shifted(steps: Steps, shift: number): Steps {
  const { tau, sigmaQ, sigmaP, slack } = steps;
  const primalSteps = { tau: tau * shift, slack: slack && slack * shift };
  return { ...steps, ...primalSteps, sigmaQ: sigmaQ / shift, sigmaP: sigmaP / shift };
}

/** The share of the budget that steps without a ramp use, at most. Above 1 nothing is promised. */
export function stepLoad({ tau, sigmaQ, sigmaP }: Steps, context: StepContext): number {
  return tau * (sigmaQ * context.projectorNorm() ** 2 + sigmaP * context.regulariserNormSquared);
}
