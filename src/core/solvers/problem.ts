/** A problem as a value: minimise G(x) + Σ Fᵢ(Aᵢx) over a space. */
import type { Functional } from '../functionals/functional.ts';
import type { LinearOperator } from '../operators/operator.ts';
import type { Space } from '../space.ts';
import type { Vector } from '../vector.ts';

export interface Problem {
  space: Space;
  g: Functional;
  blocks: readonly Block[];
}

/** One term F(Ax). */
export interface Block {
  operator: LinearOperator;
  /** V*, which the iteration uses in the place of the operator's adjoint. It overwrites `out`. */
  backprojector?: (y: Vector, out: Vector) => void;
  functional: Functional;
  /** Shapes the block's dual step. Absent: the identity. */
  preconditioner?: Preconditioner;
}

/**
 * A symmetric positive matrix P whose eigenvectors are known, such as a filter. Given a function
 * of its eigenvalues, it returns what multiplies a vector by that function of P, in place.
 */
export type Preconditioner = (gain: (eigenvalue: number) => number) => (values: Vector) => void;
