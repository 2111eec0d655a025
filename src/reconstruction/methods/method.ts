/** What the driver in ../run.ts needs of a method. */
import type { FbpWindow } from '../../core/fbp/fbp.ts';
import type { BackendName, ObjectiveSums, Steps } from '../../core/models/engine.ts';
import type { Model } from '../../core/models/model.ts';
import type { DataScale } from '../../core/models/statistics.ts';
import type { StepRule } from '../../core/models/steps.ts';
import type { Weights } from '../../core/models/weights.ts';
import type { Measurements } from '../../core/scan.ts';
import type { LinearIteration } from '../../core/stability/growth.ts';
import type { ImagingSystem } from '../system.ts';

/** A row of the table of methods. */
export interface MethodRow {
  label: string;
  /** The settings that change its result. */
  uses: readonly string[];
  /** It minimises the model's objective. The others are regularised by stopping early, or direct. */
  variational?: boolean;
  /** It takes one step, and uses neither a backprojector nor a padded grid. */
  direct?: boolean;
  /** When the user sets no number of iterations. */
  iterationLimit(settings: MethodSettings): number;
  /** `warm` goes on from the state that the last run on these data left in the system. */
  start(task: Task, system: ImagingSystem, warm: boolean): Stepper | Promise<Stepper>;
  /** The iteration without data, regulariser or constraint. Absent where that is not linear. */
  linearPart?(task: Task, system: ImagingSystem, tuning?: Tuning): LinearIteration | undefined;
}

/** What a variational run has come to use, after its automatic rules have had their say. */
export interface Tuning {
  steps: Steps;
  /** How often the automatic steps were shortened. */
  backOffs: number;
  correctEvery: number;
}

/** Where a run goes on to as it is, and where with the exact adjoint. */
export interface Fork {
  own: Float32Array;
  exact: Float32Array;
  /** False if the two were still drawing apart. */
  settled: boolean;
}

export interface MethodSettings {
  steps: StepRule;
  tau: number;
  sigma: number;
  correctEvery: number | 'auto';
  window: FbpWindow;
  iterations: number | 'auto';
  tolerance: number | 'auto';
}

/** A reconstruction with everything settled, on the grid that is solved. */
export interface Task {
  /** As the model's data term has prepared them. */
  data: Measurements;
  scale: DataScale;
  model: Model;
  weights: Weights;
  settings: MethodSettings;
  /** ‖z‖ over the values that count. */
  dataNorm: number;
  /** A smooth first image. */
  start(): Float32Array;
}

export interface Stepped extends ObjectiveSums {
  /** ‖x − truth‖² */
  error: number;
  /** What a numeric tolerance is compared with. */
  fixedPoint: number;
  /** ‖x̃ − x‖/τ, for a method that has a τ. */
  force?: number;
  /** What this step alone suggests is left of ‖x − x*‖/‖x*‖, for a variational method. */
  leastDistance?: number;
  /** A small `fixedPoint` proves nothing after this step. */
  stale?: boolean;
  /** The method's own time, without that of measuring it. */
  seconds: number;
}

export interface Certificate {
  /** P − D with the true adjoint. Infinite when λ₂ = 0. */
  gap: number;
  /** ‖(V − R)ᵀq‖/λ₂, for an uncorrected mismatch: at a fixed point it bounds ‖x − x*‖. */
  bound?: number;
}

export interface Stepper {
  readonly backend: BackendName;
  readonly warnings: string[];
  /** No further step can change the image. */
  readonly finished?: boolean;
  /** Rises in whichever call finds the state lost. The method has then begun again. */
  readonly restarts?: number;
  readonly tuning?: Tuning;
  /** Rises whenever the method turns more cautious. */
  readonly retreats?: number;
  step(): Promise<Stepped>;
  /** Called after a stale step that seemed the last. The next need not be stale then. */
  confirm?(): void;
  /** After a blow-up: begins again more cautiously, if there is a way that may help. */
  recover?(): Promise<boolean>;
  /** It leaves the stepper in no state to go on. */
  fork?(pause: () => Promise<void>): Promise<Fork>;
  image(): Promise<Float32Array>;
  certify?(objective: number): Promise<Certificate | undefined>;
}

export function iterationLimit(method: MethodRow, settings: MethodSettings): number {
  return settings.iterations === 'auto' ? method.iterationLimit(settings) : settings.iterations;
}
