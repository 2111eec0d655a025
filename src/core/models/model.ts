/**
 * TV-Huber reconstruction. With R the strip projector and z the sinogram, minimise
 *
 *     P(x) = λ₀/2 ‖Rx − z‖² + Σ H(|∇x|) + λ₂/2 ‖x‖²,      optionally with x ≥ 0,
 *     H(g) = g²/(2ε) for g ≤ λ₁ε, else λ₁g − ελ₁²/2.
 *
 * Source: Lorenz and Schneppe, "Chambolle-Pock's Primal-Dual Method with Mismatched Adjoint",
 * in its saddle-point form.
 */
import type { ForwardProjector } from '../operators/operator.ts';

export const DATA_TERM_NAMES = ['least-squares', 'weighted', 'poisson'] as const;
export const REGULARISER_NAMES = ['tv', 'tgv'] as const;

export interface Model {
  projector: ForwardProjector;
  dataTerm: (typeof DATA_TERM_NAMES)[number];
  regulariser: (typeof REGULARISER_NAMES)[number];
}

export const DEFAULT_MODEL: Model = {
  projector: 'strip',
  dataTerm: 'least-squares',
  regulariser: 'tv',
};

export interface Weights {
  /** λ₀ > 0 */
  dataWeight: number;
  /** λ₁ ≥ 0 */
  lambda: number;
  /** λ₂ ≥ 0 */
  ridge: number;
  /** ε ≥ 0 */
  epsilon: number;
  /** α, for TGV. */
  tgvRatio?: number;
  nonnegative: boolean;
}

/** The image x, the data dual q (views × bins) and the TV dual p (two images, like ∇x). */
export interface EngineState {
  x: Float32Array;
  q: Float32Array;
  p: Float32Array;
}

export function huber(g: number, { lambda, epsilon }: Weights): number {
  return g < lambda * epsilon
    ? (g * g) / (2 * epsilon)
    : lambda * g - (epsilon * lambda * lambda) / 2;
}
