/**
 * The family of reconstruction problems. With R the forward projector and z the data, minimise
 *
 *     P(x) = λ₀·(data term of Rx and z) + (regulariser of x, with λ₁ and ε) + λ₂/2 ‖x‖²,
 *
 * optionally with x ≥ 0. The default, least squares with TV-Huber, is the saddle-point problem of
 * Lorenz and Schneppe, "Chambolle-Pock's Primal-Dual Method with Mismatched Adjoint".
 */
import * as v from 'valibot';
import { ridge } from '../functionals/ridge.ts';
import { onLeading } from '../operators/combine.ts';
import {
  FORWARD_PROJECTORS,
  type ForwardProjector,
  type LinearOperator,
} from '../operators/operator.ts';
import type { Measurements } from '../scan.ts';
import type { Preconditioner, Problem } from '../solvers/problem.ts';
import { pixelCount, spaceLength, type Shape } from '../space.ts';
import { oneOf } from '../validate.ts';
import { DATA_TERM_NAMES, DATA_TERMS, type DataTermName } from './dataTerms/table.ts';
import { REGULARISER_NAMES, REGULARISERS, type RegulariserName } from './regularisers/table.ts';
import type { Weights } from './weights.ts';

export interface Model {
  projector: ForwardProjector;
  dataTerm: DataTermName;
  regulariser: RegulariserName;
}

export const DEFAULT_MODEL: Model = {
  projector: 'strip',
  dataTerm: 'least-squares',
  regulariser: 'tv',
};

/** What is left out has its default. */
export const modelSchema = v.strictObject({
  projector: v.optional(oneOf(FORWARD_PROJECTORS), DEFAULT_MODEL.projector),
  dataTerm: v.optional(oneOf(DATA_TERM_NAMES), DEFAULT_MODEL.dataTerm),
  regulariser: v.optional(oneOf(REGULARISER_NAMES), DEFAULT_MODEL.regulariser),
});

/** The data with the operators that explain them. */
export interface Inversion {
  data: Measurements;
  shape: Shape;
  projector: LinearOperator;
  /** V, whose adjoint backprojects. Absent, or the projector itself: no mismatch. */
  back?: LinearOperator;
}

/** Its first block is the data term, and the others are the regulariser. */
export function problemOf(
  { data, shape, projector, back = projector }: Inversion,
  model: Model,
  weights: Weights,
  preconditioner?: Preconditioner,
): Problem {
  const regulariser = REGULARISERS[model.regulariser];
  const space = { shape, channels: regulariser.channels(shape.length) };
  const length = spaceLength(space);
  const wide = onLeading(back, length);
  return {
    space,
    g: ridge(weights.ridge, weights.nonnegative ? pixelCount(shape) : 0),
    blocks: [
      {
        operator: onLeading(projector, length),
        backprojector: back === projector ? undefined : (y, out) => wide.adjoint(y, out),
        functional: DATA_TERMS[model.dataTerm].functional(data, weights.dataWeight),
        preconditioner,
      },
      ...regulariser.blocks(shape, weights),
    ],
  };
}
