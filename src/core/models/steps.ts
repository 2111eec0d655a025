/**
 * Step rules. With the exact adjoint the iteration converges if τ‖RᵀΣR + σ_p∇ᵀ∇‖ ≤ 1 (Condat,
 * 2013, for ω = 1 and a relaxation below 2); each rule shares out that budget in its own way.
 * The theorem's rule is in core/theory/ct.ts.
 */
import type { Geometry } from '../geometry.ts';
import { GRADIENT_NORM_SQUARED } from '../operators/gradient.ts';
import type { Steps } from './engine.ts';
import type { Weights } from './model.ts';
import type { Residuals } from './objective.ts';
import { viewsPerHalfTurn } from './ramp.ts';

export const STEP_RULES = ['auto', 'balanced', 'scalar', 'theorem', 'manual'] as const;
export type StepRule = (typeof STEP_RULES)[number];

export function manualSteps(tau: number, sigma: number): Steps {
  return { tau, sigmaQ: sigma, sigmaP: sigma, omega: 1, relaxation: 1 };
}

/** The paper's τ = σ = 1/‖A‖. */
export function scalarSteps(stripNorm: number): Steps {
  const step = 1 / (1.001 * Math.sqrt(stripNorm ** 2 + GRADIENT_NORM_SQUARED));
  return manualSteps(step, step);
}

/** Half the budget for each block. The units are those of an image in [0, 1]. */
export function balancedSteps(stripNorm: number, { pixelSize }: Geometry, weights: Weights): Steps {
  const norm = stripNorm || pixelSize;
  const tau = 0.5 / (norm * pixelSize * weights.dataWeight);
  const sigmaP = 0.49 / (GRADIENT_NORM_SQUARED * tau);
  return { tau, sigmaQ: 0.5 / (tau * norm ** 2), sigmaP, omega: 1, relaxation: 1 };
}

/**
 * The fastest rule: a ramp-filtered data step and over-relaxation. TV moves a pixel by about τλ₁
 * in an iteration, and about 1% of the image's range is best. The exponents are fitted to the grid
 * of cases in docs/performance.md; everything is in units where λ₀, pixel and range are 1.
 */
export function autoSteps(
  ramp: Float64Array,
  geometry: Geometry,
  weights: Weights,
  range: number,
): Steps {
  const stiffness = weights.dataWeight * geometry.pixelSize ** 2;
  const lambda = weights.lambda / (stiffness * range);
  const density = (10 * viewsPerHalfTurn(geometry)) / Math.max(geometry.width, geometry.height);
  const tau = Math.min(0.5, 0.012 * lambda ** -0.8 * density ** -0.2) / stiffness;
  const sigmaP = 0.6 / (GRADIENT_NORM_SQUARED * tau);
  return { tau, sigmaQ: 0.4 / tau, sigmaP, omega: 1, relaxation: 1.8, ramp };
}

/**
 * The automatic rule's one adjustment. The ramp leaves the low frequencies of q slow, which shows
 * once the image has settled; so while the dual lags, step length moves from x to the duals. It
 * does so at most ten times, after which the steps are constant and the theory applies.
 */
export function rebalancer(first: Steps) {
  let shift = 1;
  return (iteration: number, { primal, dual }: Residuals): Steps | undefined => {
    if (iteration < 30 || iteration % 10 !== 0 || 3 * dual <= primal || shift < 0.03)
      return undefined;
    shift *= 0.7;
    const { tau, sigmaQ, sigmaP } = first;
    return { ...first, tau: tau * shift, sigmaQ: sigmaQ / shift, sigmaP: sigmaP / shift };
  };
}

/** The share of the budget that steps without a ramp use, at most. Above 1 nothing is promised. */
export function stepLoad({ tau, sigmaQ, sigmaP }: Steps, stripNorm: number): number {
  return tau * (sigmaQ * stripNorm ** 2 + sigmaP * GRADIENT_NORM_SQUARED);
}
