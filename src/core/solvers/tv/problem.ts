/**
 * TV-Huber reconstruction. With R the strip projector and z the sinogram, minimise
 *
 *     P(x) = λ₀/2 ‖Rx − z‖² + Σ H(|∇x|) + λ₂/2 ‖x‖²,      optionally with x ≥ 0,
 *     H(g) = g²/(2ε) for g ≤ λ₁ε, else λ₁g − ελ₁²/2.
 *
 * Source: Lorenz and Schneppe, "Chambolle-Pock's Primal-Dual Method with Mismatched Adjoint",
 * in its saddle-point form.
 */
import type { Geometry } from '../../geometry.ts';

/** A sinogram of line integrals with its geometry. */
export interface Scan {
  geometry: Geometry;
  sinogram: Float32Array;
  /** 1 where a value counts and 0 where it is left out of the data term. Absent: all count. */
  mask?: Uint8Array;
  /** The object, where it is known. */
  truth?: Float32Array;
}

export interface Weights {
  /** λ₀ > 0 */
  dataWeight: number;
  /** λ₁ ≥ 0 */
  lambda: number;
  /** λ₂ ≥ 0 */
  ridge: number;
  /** ε ≥ 0 */
  epsilon: number;
  nonnegative: boolean;
}

/** The image x, the data dual q (views × bins) and the TV dual p (two images, like ∇x). */
export interface TvState {
  x: Float32Array;
  q: Float32Array;
  p: Float32Array;
}

export function huber(g: number, { lambda, epsilon }: Weights): number {
  return g < lambda * epsilon
    ? (g * g) / (2 * epsilon)
    : lambda * g - (epsilon * lambda * lambda) / 2;
}
