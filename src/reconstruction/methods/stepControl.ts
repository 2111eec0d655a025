/**
 * How the automatic steps change during a run. They are as long as the exact adjoint allows, and a
 * mismatch can make them swing ever wider, so they back off. That cannot cure a steady drift, which
 * comes from a negative eigenvalue of V*R, and such a run is left to end as it will.
 */
import { formatNumber } from '../../core/formatNumber.ts';
import type { EngineSums, Steps } from '../../core/models/engine.ts';
import { rebalancer, shifted } from '../../core/models/steps.ts';
import type { Residuals } from '../../core/solvers/stopping.ts';
import { SwingWatch } from './swingWatch.ts';

const SHORTENING = 1 / 4;
const MOST_BACK_OFFS = 6;

interface Rules {
  rebalances: boolean;
  /** See `rebalancer`. */
  mayLengthen: boolean;
  backsOff: boolean;
}

export class StepControl {
  steps: Steps;
  readonly warnings: string[] = [];
  private readonly first: Steps;
  private readonly readImage: () => Promise<Float32Array>;
  private readonly rules: Rules;
  private rebalance?: ReturnType<typeof rebalancer>;
  private watch?: SwingWatch;

  constructor(first: Steps, readImage: () => Promise<Float32Array>, rules: Rules) {
    this.steps = this.first = first;
    this.readImage = readImage;
    this.rules = rules;
  }

  get backOffs(): number {
    return this.warnings.length;
  }

  /** For a run that begins, or begins again. Steps that have backed off stay so. */
  restart(): void {
    const { rebalances, mayLengthen, backsOff } = this.rules;
    const fresh = this.backOffs === 0;
    if (fresh) this.steps = this.first;
    this.rebalance = rebalances ? rebalancer(this.steps, mayLengthen && fresh) : undefined;
    const watched = backsOff && this.backOffs < MOST_BACK_OFFS;
    this.watch = watched ? new SwingWatch(this.readImage) : undefined;
  }

  /** Call after each iteration. */
  async review(iteration: number, sums: EngineSums, residuals: Residuals): Promise<void> {
    if (await this.watch?.keepsSwinging(sums, this.steps)) {
      // Longer dual steps damp the swing. A shorter τ alone would only slow it.
      this.backOff(shifted(this.steps, SHORTENING), 'kept swinging');
    } else {
      this.steps = this.rebalance?.(iteration, residuals) ?? this.steps;
    }
  }

  /** After a blow-up. False if shorter steps would not help. */
  async recover(): Promise<boolean> {
    if (!(await this.watch?.hasSwung(true))) return false;
    this.backOff(
      { ...this.steps, tau: SHORTENING * this.steps.tau },
      'blew up, and was begun again',
    );
    return true;
  }

  private backOff(shorter: Steps, cause: string): void {
    this.steps = { ...shorter, relaxation: 1 };
    this.warnings.push(
      `The automatic steps were too bold for this backprojector: the image ${cause}. They have backed off to τ = ${formatNumber(shorter.tau)}, with no over-relaxation.`,
    );
    this.restart();
  }
}
