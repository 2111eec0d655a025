import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/formatNumber.ts';
import type { Steps } from '../../core/models/engine.ts';
import { maskDefeatsRamp } from '../../core/models/ramp.ts';
import { REGULARISERS } from '../../core/models/regularisers/table.ts';
import {
  autoSlackSteps,
  autoSteps,
  balancedSteps,
  manualSteps,
  scalarSteps,
  stepLoad,
  type StepContext,
} from '../../core/models/steps.ts';
import type { Problem } from '../../core/solvers/problem.ts';
import { theoremSteps } from '../../core/theory/ct.ts';
import type { ImagingSystem } from '../system.ts';
import type { Task } from './method.ts';

/** The first steps of the task's rule. */
export function chooseSteps(
  { data, model, weights, scale, settings }: Task,
  system: ImagingSystem,
  problem: Problem,
): { steps: Steps; warnings: string[] } {
  const { sampling } = system;
  const regulariser = REGULARISERS[model.regulariser];
  const dimension = sampling.shape.length;
  const context: StepContext = {
    weights,
    sampling,
    scale,
    projectorNorm: () => system.norm,
    regulariserNormSquared: regulariser.normSquared(dimension, weights),
    tauFactor: regulariser.automatic.tau,
  };
  const rules = {
    auto() {
      const { ramp } = system;
      if (!ramp) return autoSteps(context);
      const closedForm =
        problem.blocks[0].functional.quadratic &&
        !maskDefeatsRamp(data.mask, ramp, sampling.viewLength);
      return closedForm ? autoSteps(context, ramp) : autoSlackSteps(context, ramp);
    },
    balanced: () => balancedSteps(context),
    scalar: () => scalarSteps(context),
    theorem() {
      if (system.hasAdjoint && system.hasTranspose)
        return theoremSteps(weights, system.norms, model, dimension);
      throw new InputError(
        'The theorem’s steps need ‖A − V‖, and so both operators with their transposes.',
      );
    },
    manual: () => manualSteps(settings.tau, settings.sigma),
  };
  const steps = rules[settings.steps]();
  const load = settings.steps === 'manual' ? stepLoad(steps, context) : 0;
  const warning = `These steps are too long: τσ‖A‖² is ${formatNumber(load)}, and convergence needs at most 1. The run may diverge.`;
  return { steps, warnings: load > 1 ? [warning] : [] };
}
