/** What the driver in run.ts needs of a method. */
import type { BackendName } from '../../core/models/engine.ts';
import type { Model, Weights } from '../../core/models/model.ts';
import type { ObjectiveSums } from '../../core/models/objective.ts';
import type { ScanStatistics } from '../../core/models/statistics.ts';
import type { Scan } from '../../core/scan.ts';
import type { Side } from '../settings.ts';

/** A reconstruction with everything settled, on the grid that is solved. */
export interface Task {
  scan: Scan;
  statistics: ScanStatistics;
  model: Model;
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
