import { createRandom, normalVector } from '../random.ts';
import { addScaled, dot, norm, scale, type Vector } from '../vector.ts';
import type { LinearOperator } from './operator.ts';

export interface NormOptions {
  /** Stop once two steps in a row raise the estimate by less than this fraction. */
  tolerance?: number;
  maxSteps?: number;
  seed?: number;
  /** Called after each step, counted from 1. */
  onStep?: (step: number, estimate: number) => void;
}

/**
 * The largest eigenvalue of a symmetric positive semidefinite map, by the Lanczos recurrence from
 * a seeded start. The estimate approaches from below: add a margin before using it as a bound.
 */
export function largestEigenvalue(
  size: number,
  apply: (x: Vector, out: Vector) => void,
  { tolerance = 1e-6, maxSteps = 300, seed = 1, onStep }: NormOptions = {},
): number {
  let previous: Float64Array = new Float64Array(size);
  let current = normalVector(size, createRandom(seed));
  let next: Float64Array = new Float64Array(size);
  scale(current, 1 / norm(current));
  const diagonal: number[] = [];
  const offDiagonal = [0];
  let estimate = 0;
  for (let step = 0, calm = 0; step < maxSteps && calm < 2; step++) {
    apply(current, next);
    addScaled(next, -offDiagonal[step], previous);
    diagonal.push(dot(next, current));
    addScaled(next, -diagonal[step], current);
    const raised = topOfTridiagonal(diagonal, offDiagonal);
    calm = raised - estimate <= tolerance * raised ? calm + 1 : 0;
    estimate = raised;
    onStep?.(step + 1, estimate);
    const length = norm(next);
    if (!(length > 1e-12 * estimate)) break;
    offDiagonal.push(length);
    [previous, current, next] = [current, scale(next, 1 / length), previous];
  }
  return estimate;
}

/** The spectral norm ‖A‖, from below. */
export function operatorNorm(operator: LinearOperator, options: NormOptions = {}): number {
  const between = new Float64Array(operator.columns);
  const apply = (y: Vector, out: Vector) => {
    operator.adjoint(y, between);
    operator.forward(between, out);
  };
  const onStep = (step: number, squared: number) => options.onStep?.(step, Math.sqrt(squared));
  return Math.sqrt(largestEigenvalue(operator.rows, apply, { ...options, onStep }));
}

/** Bisection on the pivots of T − λI, which are all negative exactly when λ is above the top. */
function topOfTridiagonal(diagonal: number[], offDiagonal: number[]): number {
  let low = 0;
  let high = Math.max(...diagonal) + 2 * Math.max(...offDiagonal);
  for (let halving = 0; halving < 56; halving++) {
    const middle = (low + high) / 2;
    let pivot = -1;
    for (let i = 0; i < diagonal.length && pivot < 0; i++) {
      pivot = diagonal[i] - middle - offDiagonal[i] ** 2 / pivot;
    }
    if (pivot < 0) high = middle;
    else low = middle;
  }
  return high;
}
