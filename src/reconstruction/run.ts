/** The one driver of every method: it owns counting and stopping. */
import { DATA_TERMS } from '../core/models/dataTerms/table.ts';
import { objectiveOf } from '../core/models/engine.ts';
import { norm } from '../core/vector.ts';
import { watchDivergence, type DivergenceWatch } from './divergence.ts';
import {
  iterationLimit,
  type Certificate,
  type MethodRow,
  type Stepped,
  type Stepper,
  type Task,
} from './methods/method.ts';
import { distanceRule, FINE_TOLERANCE, residualRule, type StoppingRule } from './stoppingRule.ts';
import type { ImagingSystem } from './system.ts';

export type Status = 'running' | 'converged' | 'limit' | 'diverged';

export interface Progress {
  iteration: number;
  /** Spent iterating, so far. */
  seconds: number;
  objective: number;
  /** ‖Rx − z‖/‖z‖ */
  residual: number;
  /** ‖x − truth‖/‖truth‖, where the truth is known. */
  error?: number;
  /** What a numeric tolerance is compared with. */
  fixedPoint: number;
  /**
   * An estimate of ‖x − x*‖/‖x*‖, where x* is the run's own limit. A variational run with the
   * tolerance `auto` has it whenever the image is slowing down.
   */
  distance?: number;
  /** About how many iterations are still to come. Absent until there is enough to go by. */
  iterationsLeft?: number;
  /** The duality gap, where `certify` was called. */
  gap?: number;
}

interface Presentation {
  crop(image: Float32Array): Float32Array;
  negative?: boolean;
  /** From before the run. */
  warnings: string[];
}

/** A more cautious run is slower, so each retreat grants the automatic limit anew, up to this often. */
const MOST_RENEWALS = 3;

export class Run {
  status: Status = 'running';
  /** After the last iteration. */
  progress?: Progress;
  readonly task: Task;
  /** No objective lies below this. */
  readonly objectiveFloor: number;
  readonly method: MethodRow;
  readonly stepper: Stepper;
  readonly system: ImagingSystem;
  private readonly presentation?: Presentation;
  private readonly truthNorm: number;
  /** Since the start, or since the state was last lost. */
  private attempt!: { restarts?: number; iterations: number };
  /** Since the method last turned more cautious. */
  private course!: { retreats?: number; divergence: DivergenceWatch; rule: StoppingRule };
  private ending?: string;
  private mostResidual = Infinity;

  constructor(
    task: Task,
    method: MethodRow,
    stepper: Stepper,
    system: ImagingSystem,
    presentation?: Presentation,
  ) {
    const { data, model, weights } = task;
    this.task = task;
    this.method = method;
    this.stepper = stepper;
    this.system = system;
    this.presentation = presentation;
    this.truthNorm = data.truth ? norm(data.truth) : 0;
    const term = DATA_TERMS[model.dataTerm].functional(data, weights.dataWeight);
    this.objectiveFloor = term.quadratic ? 0 : term.value(data.sinogram);
    this.begin();
  }

  get threads(): number {
    return this.backend === 'wasm' || this.backend === 'reference' ? this.system.threads : 1;
  }

  /** Much of the object lies below zero. Undefined where the data has no views to tell by. */
  get negative(): boolean | undefined {
    return this.presentation?.negative;
  }

  get backend() {
    return this.stepper.backend;
  }

  get warnings(): string[] {
    return [
      ...(this.presentation?.warnings ?? []),
      ...this.stepper.warnings,
      ...(this.ending ? [this.ending] : []),
    ];
  }

  /** A run that the tolerance `auto` has ended is running again, until its residual is small too. */
  demandRest(): void {
    if (this.task.settings.tolerance !== 'auto' || this.status !== 'converged') return;
    this.mostResidual = FINE_TOLERANCE;
    if (this.progress && this.progress.fixedPoint > FINE_TOLERANCE) this.status = 'running';
  }

  /** A run that had ended is running again if any later call finds its state lost. */
  isRunning(): boolean {
    return this.status === 'running';
  }

  /** One iteration. It may be called past convergence or the limit, but not past divergence. */
  async step(): Promise<Progress> {
    if (this.status === 'diverged' && this.progress) return this.progress;
    const { weights, dataNorm } = this.task;
    const stepped = await this.checked(this.stepper.step());
    const progress: Progress = {
      iteration: (this.progress?.iteration ?? 0) + 1,
      seconds: (this.progress?.seconds ?? 0) + stepped.seconds,
      objective: objectiveOf(stepped, weights),
      residual: dataNorm > 0 ? Math.sqrt(stepped.misfit) / dataNorm : 0,
      error: this.truthNorm > 0 ? Math.sqrt(stepped.error) / this.truthNorm : undefined,
      fixedPoint: stepped.fixedPoint,
    };
    this.progress = progress;
    [this.status, this.ending] = await this.judge(progress, stepped);
    return progress;
  }

  async image(): Promise<Float32Array> {
    return this.crop(await this.checked(this.stepper.image()));
  }

  /** From the grid that is solved to the user's. */
  crop(image: Float32Array): Float32Array {
    return this.presentation?.crop(image) ?? image;
  }

  /** Rx − z, and 0 where the mask leaves a value out. */
  async misfit(): Promise<Float32Array> {
    return this.system.misfit(await this.checked(this.stepper.image()), this.task.data);
  }

  /** For a variational method with an exact adjoint. It costs about one iteration. */
  async certify(): Promise<Certificate | undefined> {
    if (!this.progress) return undefined;
    const certificate = await this.checked(this.stepper.certify?.(this.progress.objective));
    this.progress.gap = certificate?.gap;
    return certificate;
  }

  private begin(): void {
    this.attempt = { restarts: this.stepper.restarts, iterations: 0 };
    this.setCourse();
    [this.status, this.ending] = ['running', undefined];
  }

  private setCourse(): void {
    const mayCreep = Boolean(this.method.variational) && this.system.mismatched;
    const pixels = this.system.projector.columns;
    const divergence = watchDivergence({ mayCreep, pixels, range: this.task.scale.range });
    const { tolerance } = this.task.settings;
    const rule =
      tolerance === 'auto' && this.method.variational
        ? distanceRule(() => this.image())
        : residualRule(tolerance === 'auto' ? FINE_TOLERANCE : tolerance);
    this.course = { retreats: this.stepper.retreats, divergence, rule };
  }

  /** What was lost with a device must be iterated again, however the run had ended. */
  private async checked<T>(call: T): Promise<Awaited<T>> {
    const result = await call;
    if (this.stepper.restarts !== this.attempt.restarts) this.begin();
    return result;
  }

  private limit(): number {
    const { settings } = this.task;
    // With the exact adjoint a run does arrive, so one that is to reach its limit gets twice as long.
    const sure =
      this.method.variational && settings.tolerance === 'auto' && !this.system.mismatched;
    const renewals = Math.min(MOST_RENEWALS, (this.stepper.retreats ?? 0) + (sure ? 1 : 0));
    return (
      iterationLimit(this.method, settings) * (settings.iterations === 'auto' ? 1 + renewals : 1)
    );
  }

  private async judge(progress: Progress, stepped: Stepped): Promise<[Status, string?]> {
    const { iteration, fixedPoint, objective, residual } = progress;
    const { image, stale, force } = stepped;
    const done = ++this.attempt.iterations;
    const excess = objective - this.objectiveFloor;
    const cause = this.course.divergence(
      { iteration: done, objective: excess, residual, force },
      image,
    );
    if (cause && !(done < this.limit() && (await this.stepper.recover?.()))) {
      return ['diverged', `Diverged at iteration ${iteration}: ${cause}.`];
    }
    if (this.stepper.retreats !== this.course.retreats) this.setCourse();
    const { rule } = this.course;
    const { met, distance, iterationsLeft } = await rule.review(stepped);
    // The rule may have read the image, and so found the state lost.
    if (rule !== this.course.rule) return ['running'];
    // From zero, the first iteration moves only the duals.
    const atRest = met && fixedPoint <= this.mostResidual && done > 1 && !cause;
    if (atRest && stale) this.stepper.confirm?.();
    const converged = (atRest && !stale) || this.stepper.finished;
    const allowed = converged ? 0 : Math.max(0, this.limit() - done);
    progress.distance = distance;
    progress.iterationsLeft = allowed && iterationsLeft && Math.min(iterationsLeft, allowed);
    if (converged) return ['converged'];
    if (allowed > 0) return ['running'];
    if (!this.method.variational || this.task.settings.tolerance === 0) return ['limit'];
    const shortfall = met ? 'the image not yet at rest' : rule.shortfall();
    return ['limit', `Stopped after ${iteration} iterations, with ${shortfall}.`];
  }
}
