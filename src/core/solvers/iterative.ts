/**
 * Methods for min ‖Ax − b‖ that are regularised only by stopping early. Each starts from x = 0
 * and takes `forward` (A), `back` (whose adjoint is the backprojector B) and the data b.
 */
import { checkSameShape } from '../operators/combine.ts';
import { checkLength, type LinearOperator } from '../operators/operator.ts';
import { applyMask, type Vector } from '../vector.ts';

export interface IterativeMethod {
  /** One iteration; nothing once `finished`. */
  step(): void;
  /** Updated in place. */
  readonly x: Vector;
  /** ‖Ax − b‖ over the values that count. */
  readonly residualNorm: number;
  /** No further step can change x. */
  readonly finished: boolean;
}

export interface IterativeOptions {
  /** 1 where a value of the data counts and 0 where it is left out. */
  mask?: Uint8Array;
}

/** Checks that the parts fit together, and returns a copy of the data that is 0 where masked. */
export function maskedData(
  forward: LinearOperator,
  back: LinearOperator,
  data: Vector,
  mask: Uint8Array | undefined,
): Float64Array {
  checkSameShape(forward, back, 'The projector', 'the operator that backprojects');
  checkLength('The data', data, forward.rows);
  if (mask) checkLength('The mask', mask, forward.rows);
  return applyMask(new Float64Array(data), mask);
}
