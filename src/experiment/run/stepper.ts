/** What the driver in run.ts needs of a method. */
import type { BackendName } from '../../core/solvers/tv/engine.ts';
import type { ObjectiveSums } from '../../core/solvers/tv/objective.ts';
import type { Scan, Weights } from '../../core/solvers/tv/problem.ts';
import type { Survey } from '../../core/solvers/tv/survey.ts';
import type { Side } from '../experiment.ts';

/** A reconstruction with everything settled, on the grid that is solved. */
export interface Task {
  scan: Scan;
  survey: Survey;
  weights: Weights;
  side: Side;
  /** ‖z‖ over the values that count. */
  dataNorm: number;
}

export interface Stepped extends ObjectiveSums {
  /** ‖x − truth‖² */
  error: number;
  /** What the tolerance is compared with. */
  fixedPoint: number;
  /** A small `fixedPoint` proves nothing after this step. */
  stale?: boolean;
  /** The method's own time, without that of measuring it. */
  seconds: number;
}

export interface Certificate {
  /** P − D with the true adjoint. Infinite when λ₂ = 0. */
  gap: number;
  /** ‖(B − Rᵀ)q‖/λ₂, for an uncorrected mismatch: at a fixed point it bounds ‖x − x*‖. */
  bound?: number;
}

export interface Stepper {
  readonly backend: BackendName;
  readonly warnings: string[];
  readonly finished?: boolean;
  step(): Promise<Stepped>;
  image(): Promise<Float32Array>;
  certify?(objective: number): Promise<Certificate>;
}
