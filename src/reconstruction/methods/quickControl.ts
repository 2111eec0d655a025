/** Follows the quick steps' schedule, and tells if they fail: they rest on a norm that is no bound. */
import type { EngineSums, Steps } from '../../core/models/engine.ts';
import type { Schedule } from '../../core/models/quickSteps.ts';
import type { Residuals } from '../../core/solvers/stopping.ts';
import { ROUNDING } from './swingWatch.ts';

/** The duals start from zero, so the force on the image rises at first. */
const RISING = 3;
/** They have failed if the force is this far above its lowest, or has had no new low for this long. */
const PATIENCE = { factor: 10, iterations: 250 };

export class QuickControl {
  steps: Steps;
  failed = false;
  readonly backOffs = 0;
  readonly warnings: string[] = [];
  private readonly schedule: Schedule;
  private low = { force: Infinity, iteration: 0 };

  constructor(schedule: Schedule) {
    this.schedule = schedule;
    this.steps = schedule.first;
  }

  /** Call after each iteration. */
  review(iteration: number, { imageStep, image }: EngineSums, residuals: Residuals): void {
    const force = Math.sqrt(imageStep) / this.steps.tau;
    if (iteration <= RISING || force < this.low.force || imageStep <= ROUNDING ** 2 * image) {
      this.low = { force, iteration };
    }
    const overdue = iteration - this.low.iteration > PATIENCE.iterations;
    this.failed = overdue || !(force <= PATIENCE.factor * this.low.force);
    this.steps = this.schedule.next(iteration, residuals) ?? this.steps;
  }
}
