/** The proximal maps that the paper's problems need. */
import type { Prox } from '../functionals/functional.ts';
import { addScaled, scale, type Vector } from '../vector.ts';

/** Of weight/2·‖u‖² + ⟨u, linear⟩. */
export function quadraticProx(weight: number, linear?: Vector): Prox {
  return (point, step) => {
    if (linear) addScaled(point, -step, linear);
    scale(point, 1 / (1 + step * weight));
  };
}

/** Of the constraint low ≤ u ≤ high. */
export function boxProx(low: number, high: number): Prox {
  return (point) => {
    for (let i = 0; i < point.length; i++) point[i] = Math.min(high, Math.max(low, point[i]));
  };
}
