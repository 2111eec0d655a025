import type { LinearOperator } from './operator.ts';

/** ‖∇‖² is below this on every grid. */
export const GRADIENT_NORM_SQUARED = 8;

/**
 * Forward differences, zero at the last column and row, not divided by the pixel size.
 * The result is two images in a row: the step to the right, then the step down.
 */
export function gradientOperator(width: number, height: number): LinearOperator {
  const n = width * height;
  return {
    rows: 2 * n,
    columns: n,
    forward(x, out) {
      for (let row = 0, i = 0; row < height; row++) {
        for (let column = 0; column < width; column++, i++) {
          out[i] = column + 1 < width ? x[i + 1] - x[i] : 0;
          out[n + i] = row + 1 < height ? x[i + width] - x[i] : 0;
        }
      }
    },
    adjoint(p, out) {
      for (let row = 0, i = 0; row < height; row++) {
        for (let column = 0; column < width; column++, i++) {
          out[i] =
            (column > 0 ? p[i - 1] : 0) -
            (column + 1 < width ? p[i] : 0) +
            (row > 0 ? p[n + i - width] : 0) -
            (row + 1 < height ? p[n + i] : 0);
        }
      }
    },
  };
}
