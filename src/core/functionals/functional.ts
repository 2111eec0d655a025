import type { Vector } from '../vector.ts';

/** Replaces `point` by the proximal point of `step` times the function. */
export type Prox = (point: Float64Array, step: number) => void;

export interface ConvexFunction {
  /** Infinite outside the function's domain. */
  value(point: Vector): number;
  /** With a step of 0 it is the projection onto the domain. */
  prox: Prox;
  /** Of strong convexity; 0 for none. */
  modulus: number;
}

/** A term of an objective, with all that a solver and its theory need of it. */
export interface Functional extends ConvexFunction {
  conjugate: ConvexFunction;
  /** For a data term, the norm of its data: the size that its residual is held against. */
  dataNorm?: number;
  /** Present if it is weight/2·‖mask·(u − data)‖², whose dual step has a closed form. */
  quadratic?: Quadratic;
}

export interface Quadratic {
  weight: number;
  data: Vector;
  mask?: Uint8Array;
}

/** The prox of a function from that of its conjugate, by Moreau's identity. */
export function moreau(conjugateProx: Prox): Prox {
  return (point, step) => {
    if (step === 0) return;
    const dual = point.map((value) => value / step);
    conjugateProx(dual, 1 / step);
    for (let i = 0; i < point.length; i++) point[i] -= step * dual[i];
  };
}
