/**
 * Steps for which solvers/primalDual.ts is proved to converge, with ‖uᴺ − û‖² = O(ωᴺ). Each
 * function checks every hypothesis and throws a HypothesisError that names the first to fail.
 *
 * Source: Lorenz and Schneppe, section 3. docs/theory.md says where their text is corrected.
 */
import type { ConstantSteps } from '../solvers/primalDual.ts';
import { hypothesesOf } from './hypothesis.ts';

export interface Convexity {
  /** The moduli of strong convexity of G and of F*. */
  gammaG: number;
  gammaF: number;
}

/** The norms must be upper bounds: pass an estimate through `withMargin`. */
export interface Constants extends Convexity {
  normV: number;
  /** ‖A − V‖ */
  mismatch: number;
}

/** The free parameters of the linear-rate theorem. This ε is not the Huber term's. */
export interface RateParameters {
  muG: number;
  muF: number;
  epsilon: number;
  delta: number;
  kappa: number;
}

export interface ProvedSteps extends ConstantSteps {
  /** With these the linear-rate theorem gives the steps. */
  parameters: RateParameters;
  /** The paper's formulas as they stand. Its proof covers them only if `proved`. */
  printed: ConstantSteps & { proved: boolean };
}

export function linearRateSteps(constants: Constants, parameters: RateParameters): ConstantSteps {
  const { gammaG, gammaF, normV, mismatch } = constants;
  const { muG, muF, epsilon, delta, kappa } = parameters;
  const needs = hypothesesOf('The linear-rate theorem');
  needs.positive({ γ_G: gammaG, 'γ_F*': gammaF, '‖V‖': normV });
  needs.positive({ μ_G: muG, 'μ_F*': muF, ε: epsilon, δ: delta });
  needs.atLeast('‖A − V‖ ≥ 0', mismatch, 0);
  needs.atLeast('κ ≥ δ', kappa, delta);
  needs.above('1 > κ', 1, kappa);
  const tau = Math.min(delta / (epsilon * mismatch), Math.sqrt(((1 - kappa) * muF) / muG) / normV);
  const steps = stepsFrom(tau, parameters);
  const { omega } = steps;
  needs.atLeast('γ_G ≥ ε‖A − V‖/(2ω) + μ_G', gammaG, (epsilon * mismatch) / (2 * omega) + muG);
  needs.atLeast(
    'γ_F* ≥ (1 + ω)‖A − V‖/(2ε) + μ_F*',
    gammaF,
    ((1 + omega) * mismatch) / (2 * epsilon) + muF,
  );
  return steps;
}

/**
 * The existence theorem. Its proof finds τ = κγ_F* / (2‖A − V‖²); its statement prints the other
 * term of the linear-rate theorem's minimum, which is larger unless κ ≥ `bestKappa`. The steps
 * returned are the proof's. The default κ gives the best rate, and there the two agree.
 */
export function existenceSteps(constants: Constants, kappa = bestKappa(constants)): ProvedSteps {
  const { gammaG, gammaF, normV, mismatch } = constants;
  checkCondition('The existence theorem', constants, kappa);
  const { room, coupling } = ratios(constants);
  const b = Math.min(1 / 2, room / kappa, (coupling * (1 - kappa)) / kappa ** 2);
  const epsilon = (2 * mismatch) / gammaF;
  const parameters = { muG: b * gammaG, muF: gammaF / 2, epsilon, delta: kappa, kappa };
  const steps = linearRateSteps(constants, parameters);
  const tau = Math.sqrt(((1 - kappa) * gammaF) / (2 * b * gammaG)) / normV;
  const printed = { ...stepsFrom(tau, parameters), proved: tau <= steps.tau * (1 + 1e-9) };
  return { ...steps, parameters, printed };
}

/** The existence theorem for a κ so small that b = ½. The default is the largest, and fastest. */
export function corollarySteps(constants: Constants, kappa = kappaLimit(constants)): ProvedSteps {
  checkCondition('The corollary', constants, kappa).atLeast(
    'min{½, 1 − 2‖A − V‖²/(γ_G·γ_F*), ‖A − V‖²/‖V‖·√(2/(γ_G·γ_F*))} ≥ κ',
    kappaLimit(constants),
    kappa,
  );
  return existenceSteps(constants, kappa);
}

/**
 * The rate improves with κb = min{κ/2, room, coupling·(1 − κ)/κ}, which is largest where its last,
 * falling term takes over.
 */
export function bestKappa(constants: Constants): number {
  const { room, coupling } = ratios(constants);
  return Math.max(2 / (1 + Math.sqrt(1 + 2 / coupling)), coupling / (coupling + room));
}

/** Chambolle and Pock's Algorithm 3 for the exact adjoint, at its best rate, which is ω. */
export function algorithm3Steps({ gammaG, gammaF }: Convexity, normA: number): ConstantSteps {
  hypothesesOf('Algorithm 3').positive({ γ_G: gammaG, 'γ_F*': gammaF, '‖A‖': normA });
  const mu = (2 * Math.sqrt(gammaG * gammaF)) / normA;
  return { tau: mu / (2 * gammaG), sigma: mu / (2 * gammaF), omega: 1 / (1 + mu) };
}

/** The existence theorem's fastest steps, or Algorithm 3's where there is no mismatch. */
export function guaranteedSteps(constants: Constants): ConstantSteps {
  if (constants.mismatch === 0) return algorithm3Steps(constants, constants.normV);
  const { tau, sigma, omega } = existenceSteps(constants);
  return { tau, sigma, omega };
}

function checkCondition(theorem: string, constants: Constants, kappa: number) {
  const { gammaG, gammaF, normV, mismatch } = constants;
  const needs = hypothesesOf(theorem);
  needs.positive({ γ_G: gammaG, 'γ_F*': gammaF, '‖V‖': normV, '‖A − V‖': mismatch });
  needs.above('γ_G·γ_F* > 2‖A − V‖²', gammaG * gammaF, 2 * mismatch ** 2);
  needs.positive({ κ: kappa });
  needs.above('1 > κ', 1, kappa);
  return needs;
}

function kappaLimit(constants: Constants): number {
  const { room, coupling } = ratios(constants);
  return Math.min(1 / 2, 2 * room, Math.sqrt(coupling));
}

function ratios({ gammaG, gammaF, normV, mismatch }: Constants) {
  const load = mismatch ** 2 / (gammaG * gammaF);
  return { room: 1 / 2 - load, coupling: 2 * load * (mismatch / normV) ** 2 };
}

function stepsFrom(tau: number, { muG, muF }: RateParameters): ConstantSteps {
  return { tau, sigma: (muG / muF) * tau, omega: 1 / (1 + 2 * tau * muG) };
}
