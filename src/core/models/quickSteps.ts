/**
 * Steps that come within 0.5% of the minimiser of least squares with TV in few projections. Inner
 * steps (engine.ts) take care of TV, so the data term gets the whole budget of steps.ts, and τ can be
 * several times as long. No theorem covers a finite number of inner steps.
 */
import type { Steps } from './engine.ts';
import type { TaperedRamp } from './ramp.ts';
import { stiffnessOf, type StepContext } from './steps.ts';

/** With TV's exact proximal map, the iteration converges up to a load of 4 − 2ρ. */
const RELAXATION = 1.4;
/** p's step after the projection does little more than measure its residual. */
const OUTER_SHARE = 0.3;
/** Fitted, in units where λ₀, pixel and range are 1. Above `most`, q is always what lags. */
const TAU = { factor: 0.07, power: -0.4, most: 0.1 };
/** What is left after this many iterations, the views hardly see, and it moves in proportion to τ. */
const GROWTH = { after: 35, every: 5, most: 8 };
/** Their count follows the root of the denoising problem's condition number. */
const INNER = { least: 3, perRoot: 0.35, most: 24 };

/** The steps after so many iterations. They are one value for as long as they stay the same. */
export function quickSchedule(
  context: Pick<StepContext, 'weights' | 'sampling' | 'scale' | 'regulariserNormSquared'>,
  filter: TaperedRamp,
  maskLoad: number,
): (iterations: number) => Steps {
  const { weights, sampling, scale, regulariserNormSquared: gradient } = context;
  const stiffness = stiffnessOf(context);
  const lambda = weights.lambda / (stiffness * scale.range);
  const first = TAU.factor * (lambda * sampling.rays) ** TAU.power;

  function stepsWith(tau: number): Steps {
    const root = Math.sqrt(1 + (gradient * tau) / weights.epsilon);
    const count = Math.min(INNER.most, Math.round(INNER.least + INNER.perRoot * root));
    const share = 2 / (count + 1);
    return {
      ...filter,
      tau,
      sigmaQ: 1 / (tau * (1 + maskLoad / 2)),
      sigmaP: OUTER_SHARE / (gradient * tau),
      omega: 1,
      relaxation: RELAXATION,
      inner: { count, share, sigma: 2 / (gradient * tau * share) },
    };
  }

  let steps: Steps | undefined;
  return (iterations) => {
    const growth = Math.max(1, (iterations - (iterations % GROWTH.every)) / GROWTH.after);
    const tau = Math.min(TAU.most, first * Math.min(growth, GROWTH.most)) / stiffness;
    if (steps?.tau !== tau) steps = stepsWith(tau);
    return steps;
  };
}
