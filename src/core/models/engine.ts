/**
 * One relaxed Chambolle-Pock iteration for the problem in problem.ts, as every back end computes
 * it. B is the backprojector, W the mask, c the mismatch correction (zero until refreshed):
 *
 *     x̃ = (x − τ(Bq + c + ∇ᵀp)) / (1 + τλ₂)            then clamped, if x ≥ 0 is asked
 *     x̄ = x̃ + ω(x̃ − x)
 *     r = W(Rx̄ − z − q/λ₀),    q̃ = q + W·M·r,          M = (Σ⁻¹ + 1/λ₀)⁻¹
 *     p̃ = (p + σ_p∇x̄) / (1 + σ_p·ε), each pixel projected onto the disc of radius λ₁
 *     (x, q, p) ← (x, q, p) + ρ·((x̃, q̃, p̃) − (x, q, p))
 *
 * With Σ = σ_q and ρ = 1 this is the paper's iteration. The fixed points depend on no step.
 */
import type { Backprojector } from '../operators/operator.ts';
import type { Scan } from '../scan.ts';
import type { EngineState, Weights } from './model.ts';

export interface Steps {
  tau: number;
  sigmaQ: number;
  sigmaP: number;
  omega: number;
  /** ρ, in (0, 2). */
  relaxation: number;
  /** Makes Σ a filter along each view, with the spectrum sigmaQ·ramp. See viewFilter.ts. */
  ramp?: Float64Array;
}

/** M at a frequency where the ramp has this height; without a ramp, the scalar M. */
export function dualGain({ sigmaQ }: Steps, { dataWeight }: Weights, height = 1): number {
  return (sigmaQ * height) / (1 + (sigmaQ * height) / dataWeight);
}

/** Sums over the last iteration, from which the objective and the stopping rule follow. */
export interface EngineSums {
  /** ‖W(Rx̃ − z)‖² */
  misfit: number;
  /** Σ H(|∇x̃|) */
  huber: number;
  /** ‖x̃‖² */
  image: number;
  /** ‖x̃ − truth‖²; meaningless without a truth. */
  error: number;
  /** ‖x̃ − x‖² */
  imageStep: number;
  /** ‖r‖² */
  dataStep: number;
  /** ‖p̃ − p‖² */
  tvStep: number;
  /** ‖p̃‖² */
  tvDual: number;
}

/** What really computes. `webasm` and `cpu` are GPU.js's own fallbacks; `wasm` is ours. */
export type BackendName = 'reference' | 'wasm' | 'webgpu' | 'webgl2' | 'webasm' | 'cpu';

/** Holds the state of one run, from zero. Await each call before making the next. */
export interface Engine {
  readonly backend: BackendName;
  readonly threads: number;
  /** Called before the first iteration, and at any time after; the state stays. */
  configure(weights: Weights, steps: Steps): void;
  /** Replaces the state, makes x̃ = x and zeroes the correction. */
  setState(state: EngineState): Promise<void>;
  getState(): Promise<EngineState>;
  iterate(): Promise<void>;
  /** c ← Rᵀq − Bq. */
  refreshCorrection(): Promise<void>;
  /** Valid after an iteration. Waits until the device has finished it. */
  sums(): Promise<EngineSums>;
  /** A copy of x̃, which unlike a relaxed x always meets the constraint. */
  image(): Promise<Float32Array<ArrayBuffer>>;
  dispose(): void;
}

export type EngineFactory = (scan: Scan, backprojector: Backprojector) => Promise<Engine>;

/** The device under an engine is gone, and the engine's state with it. */
export class DeviceLostError extends Error {
  override name = 'DeviceLostError';
}
