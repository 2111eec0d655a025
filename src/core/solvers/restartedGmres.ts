import { addScaled, distance, dot, norm, scale, type Vector } from '../vector.ts';
import type { IterativeMethod } from './iterative.ts';

/** What is left of a vector counts as nothing below this fraction. */
const BREAKDOWN = 1e-12;
/** The operators may compute in float32. */
const OPERATOR_ROUNDING = 1e-7;

/** GMRES for Mx = b from x = 0 (Saad and Schultz): Arnoldi's process with Givens rotations. */
export function restartedGmres(
  b: Float64Array,
  restart: number,
  apply: (x: Vector, out: Vector) => void,
): IterativeMethod {
  const basis = [b.slice()];
  const origin = new Float64Array(b.length);
  const candidate = new Float64Array(b.length);
  const product = new Float64Array(b.length);
  /** The columns of the rotated Hessenberg matrix, which is upper triangular. */
  let triangle: number[][] = [];
  let rotations: [cos: number, sin: number][] = [];
  let target: number[] = [];
  let largestGain = 0;

  function beginCycle(): void {
    origin.set(method.x);
    if (triangle.length > 0) {
      apply(origin, basis[0]);
      addScaled(scale(basis[0], -1), 1, b);
    }
    [triangle, rotations, target] = [[], [], [norm(basis[0])]];
    if (target[0] > 0) scale(basis[0], 1 / target[0]);
    else method.finished = true;
  }

  /** Adds a basis vector and returns the new column of the Hessenberg matrix. */
  function extendBasis(k: number): number[] {
    const next = (basis[k + 1] ??= new Float64Array(b.length));
    apply(basis[k], next);
    largestGain = Math.max(largestGain, norm(next));
    const column = basis.slice(0, k + 1).map((vector) => {
      const overlap = dot(next, vector);
      addScaled(next, -overlap, vector);
      return overlap;
    });
    const length = norm(next);
    if (length > 0) scale(next, 1 / length);
    return [...column, length];
  }

  /** Writes the minimiser over the basis to `candidate`, and returns how far it moved. */
  function solve(): number {
    const weights = target.slice(0, -1);
    candidate.set(origin);
    for (let j = weights.length - 1; j >= 0; j--) {
      weights[j] /= triangle[j][j];
      for (let i = 0; i < j; i++) weights[i] -= triangle[j][i] * weights[j];
      addScaled(candidate, weights[j], basis[j]);
    }
    return Math.hypot(...weights);
  }

  const method = {
    x: new Float64Array(b.length),
    residualNorm: norm(b),
    finished: false,
    step() {
      if (triangle.length === restart && !method.finished) beginCycle();
      if (method.finished) return;
      const k = triangle.length;
      const column = extendBasis(k);
      rotations.forEach(([cos, sin], i) => {
        const [upper, lower] = [column[i], column[i + 1]];
        [column[i], column[i + 1]] = [cos * upper + sin * lower, cos * lower - sin * upper];
      });
      const pivot = Math.hypot(column[k], column[k + 1]);
      // An invariant subspace holds the solution, unless M is singular on it: then x stays.
      method.finished = !(column[k + 1] > BREAKDOWN * largestGain);
      if (!(pivot > BREAKDOWN * largestGain)) return;
      const [cos, sin] = [column[k] / pivot, column[k + 1] / pivot];
      rotations.push([cos, sin]);
      triangle.push(column.with(k, pivot));
      target.splice(k, 1, cos * target[k], -sin * target[k]);

      // Near the end, and on data that no image fits, rounding outgrows what the recurrence
      // reports. Then the residual is measured, and a step that does not lower it is the last.
      let residualNorm = Math.abs(target[k + 1]);
      if (OPERATOR_ROUNDING * largestGain * solve() > 1e-3 * residualNorm) {
        apply(candidate, product);
        residualNorm = distance(product, b);
        if (!(residualNorm < method.residualNorm)) {
          method.finished = true;
          return;
        }
      }
      method.x.set(candidate);
      method.residualNorm = residualNorm;
    },
  };
  beginCycle();
  return method;
}
