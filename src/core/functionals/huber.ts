import { dot, type Vector } from '../vector.ts';
import { moreau, type Functional, type Prox } from './functional.ts';

/** A projection that was stored in float32 can lie this share outside its ball. */
const ROUNDING = 1e-6;

/**
 * Σ H(|uᵢ|) over a field of vectors that is stored as one array of `pixels` for each component.
 * H(g) is g²/(2ε) up to g = λε and λg − ελ²/2 beyond; with ε = 0 it is λg.
 */
export function huber(lambda: number, epsilon: number, pixels: number): Functional {
  const conjugateProx: Prox = (p, step) => {
    const keep = 1 / (1 + step * epsilon);
    for (let i = 0; i < pixels; i++) {
      const length = lengthAt(p, i, pixels);
      const factor = keep * length > lambda ? lambda / length : keep;
      for (let at = i; at < p.length; at += pixels) p[at] *= factor;
    }
  };
  return {
    modulus: 0,
    prox: moreau(conjugateProx),
    value(u) {
      const kink = lambda * epsilon;
      let sum = 0;
      for (let i = 0; i < pixels; i++) {
        const g = lengthAt(u, i, pixels);
        sum += g < kink ? (g * g) / (2 * epsilon) : lambda * (g - kink / 2);
      }
      return sum;
    },
    conjugate: {
      // λ = 0 pins p to zero, which is as convex as one likes.
      modulus: lambda > 0 ? epsilon : Infinity,
      prox: conjugateProx,
      value(p) {
        for (let i = 0; i < pixels; i++) {
          if (lengthAt(p, i, pixels) > lambda * (1 + ROUNDING)) return Infinity;
        }
        return (epsilon * dot(p, p)) / 2;
      },
    },
  };
}

function lengthAt(field: Vector, pixel: number, pixels: number): number {
  let squares = 0;
  for (let at = pixel; at < field.length; at += pixels) squares += field[at] * field[at];
  return Math.sqrt(squares);
}
