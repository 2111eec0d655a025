/** The one driver of every method: it owns counting and stopping. */
import { formatNumber } from '../core/formatNumber.ts';
import { misfitOf, objectiveOf } from '../core/models/objective.ts';
import { norm } from '../core/vector.ts';
import { watchDivergence, type DivergenceWatch } from './divergence.ts';
import type { Certificate, Stepped, Stepper, Task } from './methods/method.ts';
import type { ScannerSystem } from './scannerSystem.ts';
import type { Side } from './settings.ts';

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
  /** What the tolerance is compared with. */
  fixedPoint: number;
  /** The duality gap, where `certify` was called. */
  gap?: number;
}

/** Krylov methods are regularised by stopping early; the paper's steps are slow. */
export function iterationLimit({ iterations, method, steps }: Side): number {
  if (iterations !== 'auto') return iterations;
  if (method === 'tv') return steps === 'auto' ? 1000 : 5000;
  return method === 'sirt' ? 200 : 20;
}

export class Run {
  status: Status = 'running';
  /** After the last iteration. */
  progress?: Progress;
  readonly task: Task;
  private readonly system: ScannerSystem;
  private readonly stepper: Stepper;
  private readonly crop: (image: Float32Array) => Float32Array;
  private readonly truthNorm: number;
  private readonly divergence: DivergenceWatch;
  private ending?: string;

  constructor(task: Task, stepper: Stepper, system: ScannerSystem, crop: Run['crop']) {
    this.task = task;
    this.stepper = stepper;
    this.system = system;
    this.crop = crop;
    this.divergence = watchDivergence(task);
    this.truthNorm = task.scan.truth ? norm(task.scan.truth) : 0;
  }

  get threads(): number {
    return this.backend === 'wasm' ? this.system.threads : 1;
  }

  get backend() {
    return this.stepper.backend;
  }

  get warnings(): string[] {
    return this.ending ? [...this.stepper.warnings, this.ending] : [...this.stepper.warnings];
  }

  /** One iteration. It may be called past convergence or the limit, but not past divergence. */
  async step(): Promise<Progress> {
    if (this.status === 'diverged' && this.progress) return this.progress;
    const { weights, dataNorm } = this.task;
    const stepped = await this.stepper.step();
    const progress: Progress = {
      iteration: (this.progress?.iteration ?? 0) + 1,
      seconds: (this.progress?.seconds ?? 0) + stepped.seconds,
      objective: objectiveOf(stepped, weights),
      residual: dataNorm > 0 ? Math.sqrt(stepped.misfit) / dataNorm : 0,
      error: this.truthNorm > 0 ? Math.sqrt(stepped.error) / this.truthNorm : undefined,
      fixedPoint: stepped.fixedPoint,
    };
    this.progress = progress;
    [this.status, this.ending] = this.judge(progress, stepped);
    return progress;
  }

  async image(): Promise<Float32Array> {
    return this.crop(await this.stepper.image());
  }

  /** Rx − z, and 0 where the mask leaves a value out. */
  async misfit(): Promise<Float32Array> {
    return misfitOf(await this.stepper.image(), this.task.scan, this.system.strip);
  }

  /** For TV. It costs about one iteration. */
  async certify(): Promise<Certificate | undefined> {
    if (!this.progress) return undefined;
    const certificate = await this.stepper.certify?.(this.progress.objective);
    this.progress.gap = certificate?.gap;
    return certificate;
  }

  private judge(progress: Progress, { image, stale }: Stepped): [Status, string?] {
    const { iteration, fixedPoint } = progress;
    const { side } = this.task;
    const cause = this.divergence(progress, image);
    if (cause) return ['diverged', `Diverged at iteration ${iteration}: ${cause}.`];
    const settled = side.tolerance > 0 && fixedPoint <= side.tolerance && !stale && iteration > 1;
    if (settled || this.stepper.finished) return ['converged'];
    if (iteration < iterationLimit(side)) return ['running'];
    if (side.method !== 'tv' || side.tolerance === 0) return ['limit'];
    return [
      'limit',
      `Stopped after ${iteration} iterations, with the fixed-point residual at ${formatNumber(fixedPoint)} and not yet at ${side.tolerance}.`,
    ];
  }
}
