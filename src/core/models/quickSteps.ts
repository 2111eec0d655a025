/**
 * Steps that come within 0.5% of the minimiser of least squares with TV in few projections. Inner
 * steps (engine.ts) take care of TV, so the data term gets the whole budget of steps.ts, and τ can be
 * several times as long. No theorem covers a finite number of inner steps.
 */
import type { Residuals } from '../solvers/stopping.ts';
import type { Steps } from './engine.ts';
import type { TaperedRamp } from './ramp.ts';
import { stiffnessOf, type StepContext } from './steps.ts';

/** With TV's exact proximal map, the iteration converges up to a load of 4 − 2ρ. */
const RELAXATION = 1.4;
/** p's step after the projection does little more than measure its residual. */
const OUTER_SHARE = 0.3;
/** Fitted, in units where λ₀, pixel and range are 1. Above `most`, q is always what lags. */
const TAU = { factor: 0.07, power: -0.4, most: 0.1 };
/**
 * τ grows while the image lags, as it does in a missing wedge, and shrinks while q does, as it does
 * where no image fits the data. Between `least` and `most`, their residuals' ratio is in balance.
 */
const REBALANCE = { after: 20, every: 5, least: 1.5, most: 4, factor: 0.8, reach: 8, times: 30 };
/** Their count follows the root of the denoising problem's condition number. */
const INNER = { least: 3, perRoot: 0.35, most: 24 };

export interface Schedule {
  first: Steps;
  /** Call after each iteration. Undefined while the steps stay as they are. */
  next(iteration: number, residuals: Residuals): Steps | undefined;
}

export function quickSchedule(
  context: Pick<StepContext, 'weights' | 'sampling' | 'scale' | 'regulariserNormSquared'>,
  filter: TaperedRamp,
  maskLoad: number,
): Schedule {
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

  let [tau, changes] = [Math.min(TAU.most, first), 0];
  return {
    first: stepsWith(tau / stiffness),
    next(iteration, { primal, dual }) {
      const { after, every, least, most, factor, times } = REBALANCE;
      if (iteration < after || iteration % every !== 0 || changes === times) return undefined;
      const longest = Math.min(TAU.most, REBALANCE.reach * first, (first * iteration) / after);
      if (primal < least * dual) tau *= factor;
      else if (primal > most * dual && tau / factor <= longest) tau /= factor;
      else return undefined;
      changes++;
      return stepsWith(tau / stiffness);
    },
  };
}
