import { maskedNorm, type Vector } from '../vector.ts';
import type { Functional } from './functional.ts';

/**
 * An early iterate may give nothing to a ray that has counts. The value reads such a ray as this
 * share of its counts, and so stays finite; near the minimiser no ray is that low.
 */
const LEAST_SHARE = 1e-6;

/**
 * weight·Σ uᵢ − zᵢ·log uᵢ: up to a constant, the negative log-likelihood of the counts z ≥ 0.
 * A ray without counts gives weight·uᵢ for either sign of uᵢ. With x ≥ 0 that changes nothing,
 * and it makes the dual unique.
 */
export function poisson(z: Vector, weight: number, mask?: Uint8Array): Functional {
  const counts = (i: number) => !mask || mask[i] > 0;
  return {
    dataNorm: maskedNorm(z, mask),
    modulus: 0,
    value(u) {
      let sum = 0;
      for (let i = 0; i < z.length; i++) {
        if (!counts(i)) continue;
        sum += z[i] > 0 ? u[i] - z[i] * Math.log(Math.max(u[i], LEAST_SHARE * z[i])) : u[i];
      }
      return weight * sum;
    },
    prox(u, step) {
      const pull = step * weight;
      for (let i = 0; i < z.length; i++) {
        if (counts(i)) u[i] = z[i] > 0 ? positiveRoot(u[i] - pull, pull * z[i]) : u[i] - pull;
      }
    },
    conjugate: {
      modulus: 0,
      value(q) {
        let sum = 0;
        for (let i = 0; i < z.length; i++) {
          if (counts(i) && z[i] > 0 && q[i] < weight) {
            sum += z[i] * (Math.log(z[i] / (1 - q[i] / weight)) - 1);
          } else if (counts(i) ? z[i] > 0 || q[i] !== weight : q[i] !== 0) return Infinity;
        }
        return weight * sum;
      },
      prox(q, step) {
        for (let i = 0; i < z.length; i++) {
          if (!counts(i)) q[i] = 0;
          else q[i] = weight - (z[i] > 0 ? positiveRoot(weight - q[i], step * weight * z[i]) : 0);
        }
      },
    },
  };
}

/** Of t² − bt − c with c ≥ 0, in the form that does not cancel. */
function positiveRoot(b: number, c: number): number {
  const root = Math.sqrt(b * b + 4 * c);
  return b >= 0 ? (b + root) / 2 : (2 * c) / (root - b);
}
