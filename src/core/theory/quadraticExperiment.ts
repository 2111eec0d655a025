/** The paper's quadratic experiment. The result is plain data, so a worker can post it. */
import * as v from 'valibot';
import { operatorNorm } from '../operators/norms.ts';
import { primalDual, type ConstantSteps } from '../solvers/primalDual.ts';
import { integerIn, numberIn, validate } from '../validate.ts';
import { distance, norm } from '../vector.ts';
import { HypothesisError } from './hypothesis.ts';
import { errorBound, withMargin } from './mismatch.ts';
import { quadraticProblem, type QuadraticSettings } from './quadraticProblem.ts';
import { algorithm3Steps, existenceSteps, type Constants } from './steps.ts';
import { verdict, type Verdict } from './verdict.ts';

export interface QuadraticOptions extends QuadraticSettings {
  kappa: number | 'best';
  /** Take τ as the existence theorem prints it, also where its proof gives a smaller one. */
  printedSteps: boolean;
  iterations: number;
}

/** The paper's values; it does not state ‖E‖. */
export const QUADRATIC_DEFAULTS: QuadraticOptions = {
  n: 400,
  m: 200,
  alpha: 0.15,
  beta: 1,
  kappa: 0.01,
  mismatch: 0.05,
  seed: 1,
  printedSteps: false,
  iterations: 200,
};

export interface QuadraticResult {
  /** ‖xᵏ − x̂‖ and ‖xᵏ − x*‖ from k = 0. A diverged run's curves end early. */
  toFixedPoint: number[];
  toMinimiser: number[];
  /** ‖x⁰ − x̂‖·ω^(k/2), the slope that the theorem predicts; absent with fallback steps. */
  predicted?: number[];
  /** ‖x̂ − x*‖ and the bound on it. */
  limitDistance: number;
  bound: number;
  steps: ConstantSteps;
  rule: 'existence' | 'printed' | 'algorithm-3' | 'fallback';
  /** A sentence on where the steps come from. */
  note: string;
  failedHypothesis?: string;
  verdict: Verdict;
}

const schema = v.strictObject({
  n: integerIn(1, 2000),
  m: integerIn(1, 1000),
  alpha: numberIn(1e-6, 1e6),
  beta: numberIn(1e-6, 1e6),
  kappa: v.union([v.literal('best'), numberIn(1e-12, 0.999999)], 'must be “best” or in (0, 1)'),
  mismatch: numberIn(0, 1e3),
  seed: integerIn(0, 2 ** 32 - 1),
  printedSteps: v.boolean(),
  iterations: integerIn(1, 1e6),
});

/** A run without a proof has diverged once it is this many times further off than it began. */
const RUNAWAY = 1e4;

export function quadraticExperiment(
  changes: Partial<QuadraticOptions> = {},
  onProgress?: (fraction: number) => void,
): QuadraticResult {
  const options = validate(schema, { ...QUADRATIC_DEFAULTS, ...changes }, 'Quadratic experiment');
  const { alpha: gammaG, beta: gammaF, mismatch, iterations } = options;
  const { a, v: back, problem, minimiser, fixedPoint } = quadraticProblem(options);
  const normV = withMargin(operatorNorm(back));
  const constants = { gammaG, gammaF, normV, mismatch: withMargin(mismatch) };
  const choice = chooseSteps(constants, options);
  const theoremSteps = choice.rule === 'existence' || choice.rule === 'algorithm-3';

  const start = norm(fixedPoint.x);
  const toFixedPoint = [start];
  const toMinimiser = [norm(minimiser)];
  let diverged = false;
  for (const { x, iteration } of primalDual(problem, choice.steps)) {
    toFixedPoint.push(distance(x, fixedPoint.x));
    toMinimiser.push(distance(x, minimiser));
    diverged = !theoremSteps && !(toFixedPoint[iteration] <= RUNAWAY * start);
    if (diverged || iteration === iterations) break;
    if (iteration % 50 === 0) onProgress?.(iteration / iterations);
  }
  onProgress?.(1);
  const slope = (_: number, k: number) => start * choice.steps.omega ** (k / 2);
  return {
    ...choice,
    toFixedPoint,
    toMinimiser,
    predicted: choice.rule === 'fallback' ? undefined : toFixedPoint.map(slope),
    limitDistance: distance(fixedPoint.x, minimiser),
    bound: errorBound(a, back, fixedPoint.y, gammaG),
    verdict: verdict({ gammaG, gammaF, mismatch, theoremSteps, diverged }),
  };
}

function chooseSteps(
  constants: Constants,
  { kappa, printedSteps }: QuadraticOptions,
): Pick<QuadraticResult, 'steps' | 'rule' | 'note' | 'failedHypothesis'> {
  const classical = algorithm3Steps(constants, Math.max(withMargin(1), constants.normV));
  if (constants.mismatch === 0) {
    const note = 'Without a mismatch the steps are those of Chambolle and Pock’s Algorithm 3.';
    return { steps: classical, rule: 'algorithm-3', note };
  }
  try {
    const { printed, ...proved } = existenceSteps(constants, kappa === 'best' ? undefined : kappa);
    const { tau, sigma, omega } = printedSteps ? printed : proved;
    const rule = printedSteps && !printed.proved ? 'printed' : 'existence';
    const note = printed.proved
      ? 'The steps are the existence theorem’s.'
      : printedSteps
        ? 'The steps are those the existence theorem prints; at this κ they are longer than its proof allows.'
        : 'The steps are those of the existence theorem’s proof; at this κ its statement prints longer ones.';
    return { steps: { tau, sigma, omega }, rule, note };
  } catch (error) {
    if (!(error instanceof HypothesisError)) throw error;
    const note = `${error.message} The run takes Algorithm 3’s steps for the larger of ‖A‖ and ‖V‖, as if there were no mismatch.`;
    return { steps: classical, rule: 'fallback', note, failedHypothesis: error.hypothesis };
  }
}
