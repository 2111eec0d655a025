import { dot } from '../vector.ts';
import { moreau, type Functional, type Prox } from './functional.ts';

/** weight/2·‖x‖², with the first `constrained` values held at 0 or above. */
export function ridge(weight: number, constrained = 0): Functional {
  const prox: Prox = (x, step) => {
    const shrink = 1 / (1 + step * weight);
    for (let i = 0; i < x.length; i++) x[i] = i < constrained && x[i] < 0 ? 0 : shrink * x[i];
  };
  return {
    modulus: weight,
    prox,
    value(x) {
      for (let i = 0; i < constrained; i++) if (x[i] < 0) return Infinity;
      return (weight * dot(x, x)) / 2;
    },
    conjugate: {
      modulus: constrained > 0 ? 0 : 1 / weight,
      prox: moreau(prox),
      value(y) {
        let squares = 0;
        for (let i = 0; i < y.length; i++) if (i >= constrained || y[i] > 0) squares += y[i] * y[i];
        return squares > 0 ? squares / (2 * weight) : 0;
      },
    },
  };
}
