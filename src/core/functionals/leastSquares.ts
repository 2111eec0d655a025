import { extent, maskedNorm, type Vector } from '../vector.ts';
import type { Functional } from './functional.ts';

/** weight/2·Σ wᵢ(uᵢ − zᵢ)², where wᵢ is the ray's weight, 1 without any, and 0 where masked. */
export function leastSquares(
  z: Vector,
  weight: number,
  { mask, rayWeights }: { mask?: Uint8Array; rayWeights?: Vector } = {},
): Functional {
  const curvature = (i: number) => (mask && !mask[i] ? 0 : weight * (rayWeights?.[i] ?? 1));
  const [least, most] = rayWeights ? extent(rayWeights) : [1, 1];
  return {
    dataNorm: maskedNorm(z, mask),
    quadratic: rayWeights ? undefined : { weight, data: z, mask },
    modulus: mask?.includes(0) ? 0 : weight * least,
    value(u) {
      let sum = 0;
      for (let i = 0; i < z.length; i++) {
        const c = curvature(i);
        if (c > 0) sum += c * (u[i] - z[i]) ** 2;
      }
      return sum / 2;
    },
    prox(u, step) {
      for (let i = 0; i < z.length; i++) {
        const pull = step * curvature(i);
        if (pull > 0) u[i] = (u[i] + pull * z[i]) / (1 + pull);
      }
    },
    conjugate: {
      modulus: 1 / (weight * most),
      value(q) {
        let sum = 0;
        for (let i = 0; i < z.length; i++) {
          if (q[i] !== 0)
            sum += curvature(i) > 0 ? q[i] * (q[i] / (2 * curvature(i)) + z[i]) : Infinity;
        }
        return sum;
      },
      prox(q, step) {
        for (let i = 0; i < z.length; i++) {
          const c = curvature(i);
          q[i] = c > 0 ? (q[i] - step * z[i]) / (1 + step / c) : 0;
        }
      },
    },
  };
}
