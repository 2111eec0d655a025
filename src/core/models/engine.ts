/**
 * An engine runs the iteration of solvers/chambollePock.ts on a problem of model.ts. The general
 * engine is that iteration itself, and defines what the others must compute; they are faster at
 * the models that they support.
 *
 * For the default model, with W the mask and c the mismatch correction, it comes to:
 *
 *     x̃ = (x − τ(V*q + c + ∇ᵀp)) / (1 + τλ₂)           then clamped, if x ≥ 0 is asked
 *     x̄ = x̃ + ω(x̃ − x)
 *     r = W(Rx̄ − z − q/λ₀),    q̃ = q + W·M·r,          M = (Σ⁻¹ + 1/λ₀)⁻¹
 *     p̃ = (p + σ_p∇x̄) / (1 + σ_p·ε), each pixel projected onto the disc of radius λ₁
 *     (x, q, p) ← (x, q, p) + ρ·((x̃, q̃, p̃) − (x, q, p))
 *
 * Inner steps take the place of the first line, and need no projection. They approach the proximal
 * map of TV and the ridge together, by Arrow and Hurwicz's iteration from the last x̃. The first of
 * these lines is taken once, and then the second and the first in turn, `count` times:
 *
 *     x̃ ← x̃ + β((x − τ(V*q + ∇ᵀp)) / (1 + τλ₂) − x̃)    then clamped likewise
 *     p ← (p + σ∇x̃) / (1 + σε), projected likewise
 */
import type { Backprojector } from '../operators/operator.ts';
import type { Scan } from '../scan.ts';
import { fixedPointResiduals, type Residuals } from '../solvers/stopping.ts';
import type { Model } from './model.ts';
import type { Weights } from './weights.ts';

export interface Steps {
  tau: number;
  /** Of the data term. */
  sigmaQ: number;
  /** Of every block of the regulariser. */
  sigmaP: number;
  omega: number;
  /** ρ, in (0, 2). */
  relaxation: number;
  /** Makes Σ a filter along each view, with the spectrum sigmaQ·ramp. See viewFilter.ts. */
  ramp?: Float64Array;
  /** Fades this many bins at each end of a view, before and after that filter. See ramp.ts. */
  taper?: number;
  /** Gives the data term a slack variable with this step. See solvers/dualStep.ts. */
  slack?: number;
  /** Only the WebAssembly engine takes these, and a taper. See quickSteps.ts. */
  inner?: InnerSteps;
}

export interface InnerSteps {
  count: number;
  /** β, in (0, 1]. */
  share: number;
  sigma: number;
}

/** M at a frequency where the ramp has this height; without a ramp, the scalar M. */
export function dualGain({ sigmaQ }: Steps, { dataWeight }: Weights, height = 1): number {
  return (sigmaQ * height) / (1 + (sigmaQ * height) / dataWeight);
}

/** The unknown x with all its channels, the data dual q, and the regulariser's duals in a row. */
export interface EngineState {
  x: Float32Array;
  q: Float32Array;
  p: Float32Array;
}

/** Sums over the last iteration, from which the objective and the stopping rule follow. */
export interface EngineSums {
  /** ‖Rx̃ − z‖² over the values that the mask keeps, whatever the data term is. */
  misfit: number;
  /** The data term's value, with λ₀. Plain least squares may leave it out. */
  dataTerm?: number;
  /** The regulariser's value. */
  huber: number;
  /** ‖x̃‖², over all channels. */
  image: number;
  /** ‖x̃ − truth‖², over the image alone; meaningless without a truth. */
  error: number;
  /** ‖x̃ − x‖² */
  imageStep: number;
  /** ‖r‖², the data term's residual. */
  dataStep: number;
  /** ‖p̃ − p‖² */
  tvStep: number;
  /** ‖p̃‖² */
  tvDual: number;
}

export type ObjectiveSums = Pick<EngineSums, 'misfit' | 'dataTerm' | 'huber' | 'image'>;

export function objectiveOf(sums: ObjectiveSums, { dataWeight, ridge }: Weights): number {
  return (sums.dataTerm ?? (dataWeight * sums.misfit) / 2) + sums.huber + (ridge * sums.image) / 2;
}

export function residualsOf(
  sums: EngineSums,
  steps: Steps,
  weights: Weights,
  dataNorm: number,
): Residuals {
  const blocks = [
    { residual: sums.dataStep, dual: 0 },
    { residual: sums.tvStep / steps.sigmaP ** 2, dual: sums.tvDual },
  ];
  return fixedPointResiduals({ ...sums, blocks }, steps.tau, weights.ridge, [dataNorm, undefined]);
}

/**
 * What really computes. `reference` is the general engine. `webasm` and `cpu` are GPU.js's own
 * fallbacks; `wasm` is ours.
 */
export type BackendName = 'reference' | 'wasm' | 'webgpu' | 'webgl2' | 'webasm' | 'cpu';

/** Holds the state of one run, from zero. Await each call before making the next. */
export interface Engine {
  readonly backend: BackendName;
  readonly threads: number;
  /** Called before any other method, and at any time after; the state stays. */
  configure(weights: Weights, steps: Steps): void;
  /** Replaces the state, makes x̃ = x, zeroes the correction and sets the slack variable to Rx. */
  setState(state: EngineState): Promise<void>;
  getState(): Promise<EngineState>;
  iterate(): Promise<void>;
  /** c ← Rᵀq − V*q. */
  refreshCorrection(): Promise<void>;
  /** Valid after an iteration. Waits until the device has finished it. */
  sums(): Promise<EngineSums>;
  /** A copy of x̃'s image, which unlike a relaxed x always meets the constraint. */
  image(): Promise<Float32Array<ArrayBuffer>>;
  dispose(): void;
}

export type Supports = (model: Model, steps: Steps) => boolean;

export interface EngineFactory {
  (scan: Scan, backprojector: Backprojector): Promise<Engine>;
  /** Absent: `supportsDefault`. */
  supports?: Supports;
}

/** The paper's model, which is what the GPU.js engine computes. */
export const supportsDefault: Supports = ({ projector, dataTerm, regulariser }, { slack }) =>
  projector === 'strip' && dataTerm === 'least-squares' && regulariser === 'tv' && !slack;

/** The device under an engine is gone, and the engine's state with it. */
export class DeviceLostError extends Error {
  override name = 'DeviceLostError';
}
