import { pixelCount, type Shape } from '../space.ts';
import { channelOf, differencesOf } from './differences.ts';
import type { LinearOperator } from './operator.ts';

/**
 * Forward differences in any dimension, not divided by the pixel size. The result is one array for
 * each axis: the step to the right, then down, then deeper.
 */
export function gradientOf(shape: Shape): LinearOperator {
  const n = pixelCount(shape);
  const differences = differencesOf(shape);
  return {
    rows: shape.length * n,
    columns: n,
    forward(x, out) {
      out.fill(0);
      differences.forEach((along, k) => along.add(x, channelOf(out, k, n)));
    },
    adjoint(p, out) {
      out.fill(0);
      differences.forEach((along, k) => along.addTransposed(channelOf(p, k, n), out));
    },
  };
}

export function gradientOperator(width: number, height: number): LinearOperator {
  return gradientOf([height, width]);
}
