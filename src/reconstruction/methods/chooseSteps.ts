import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/formatNumber.ts';
import type { Steps } from '../../core/models/engine.ts';
import { quickSchedule } from '../../core/models/quickSteps.ts';
import { maskLoad, MOST_MASK_LOAD } from '../../core/models/ramp.ts';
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

function contextOf({ model, weights, scale }: Task, system: ImagingSystem): StepContext {
  const { sampling } = system;
  const regulariser = REGULARISERS[model.regulariser];
  return {
    weights,
    sampling,
    scale,
    projectorNorm: () => system.norm,
    regulariserNormSquared: regulariser.normSquared(sampling.shape.length, weights),
    tauFactor: regulariser.automatic.tau,
  };
}

/** Undefined where the quick steps do not apply. A numeric tolerance keeps the iterates that it had. */
export function chooseQuickSteps(task: Task, system: ImagingSystem) {
  const { data, model, settings } = task;
  const automatic = settings.steps === 'auto' && settings.tolerance === 'auto';
  const fitted = model.dataTerm === 'least-squares' && model.regulariser === 'tv';
  const exactLimit = !system.mismatched || settings.correctEvery !== 0;
  const filter = automatic && fitted && exactLimit && system.taperedRamp;
  if (!filter) return undefined;
  const load = maskLoad(data.mask, filter.ramp, system.sampling.viewLength);
  return load > MOST_MASK_LOAD ? undefined : quickSchedule(contextOf(task, system), filter, load);
}

/** The first steps of the task's rule. */
export function chooseSteps(
  task: Task,
  system: ImagingSystem,
  problem: Problem,
): { steps: Steps; warnings: string[] } {
  const { data, model, weights, settings } = task;
  const { sampling } = system;
  const dimension = sampling.shape.length;
  const context = contextOf(task, system);
  const rules = {
    auto() {
      const { ramp } = system;
      if (!ramp) return autoSteps(context);
      const closedForm =
        problem.blocks[0].functional.quadratic &&
        maskLoad(data.mask, ramp, sampling.viewLength) <= MOST_MASK_LOAD;
      return closedForm ? autoSteps(context, ramp) : autoSlackSteps(context, ramp);
    },
    balanced: () => balancedSteps(context),
    scalar: () => scalarSteps(context),
    theorem() {
      if (system.hasAdjoint && system.hasTranspose)
        return theoremSteps(weights, system.norms, model, dimension);
      throw new InputError(
        'The theorem’s steps need ‖R − V‖, and so both operators with their transposes.',
      );
    },
    manual: () => manualSteps(settings.tau, settings.sigma),
  };
  const steps = rules[settings.steps]();
  const load = settings.steps === 'manual' ? stepLoad(steps, context) : 0;
  const warning = `These steps are too long: τσ‖A‖² is ${formatNumber(load)}, and convergence needs at most 1. The run may diverge.`;
  return { steps, warnings: load > 1 ? [warning] : [] };
}
