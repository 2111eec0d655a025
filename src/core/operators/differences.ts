import { pixelCount, type Shape } from '../space.ts';
import type { Vector } from '../vector.ts';

/** ‖D‖² is below this, on every grid. */
export const DIFFERENCE_NORM_SQUARED = 4;

/** The step to the next pixel along one axis. It is zero at the last pixel, which has no next. */
export interface Difference {
  /** out ← out + factor·Dx */
  add(x: Vector, out: Vector, factor?: number): void;
  /** out ← out + factor·Dᵀy */
  addTransposed(y: Vector, out: Vector, factor?: number): void;
  /** out ← out + factor·x, at the pixels that have a next. */
  addWhereDefined(x: Vector, out: Vector, factor: number): void;
}

/** One for each axis, the fastest first: to the right, down, and then deeper. */
export function differencesOf(shape: Shape): Difference[] {
  const pixels = pixelCount(shape);
  return shape.map((_, k) => {
    const stride = pixelCount(shape.slice(shape.length - k));
    const line = stride * shape[shape.length - 1 - k];
    return {
      add(x, out, factor = 1) {
        for (let start = 0; start < pixels; start += line) {
          for (let i = start, end = start + line - stride; i < end; i++) {
            out[i] += factor * (x[i + stride] - x[i]);
          }
        }
      },
      addTransposed(y, out, factor = 1) {
        for (let start = 0; start < pixels; start += line) {
          for (let i = start, end = start + line - stride; i < end; i++) {
            out[i] -= factor * y[i];
            out[i + stride] += factor * y[i];
          }
        }
      },
      addWhereDefined(x, out, factor) {
        for (let start = 0; start < pixels; start += line) {
          for (let i = start, end = start + line - stride; i < end; i++) out[i] += factor * x[i];
        }
      },
    };
  });
}

/** The k-th of the arrays that lie one after another in `values`. */
export function channelOf<V extends Vector>(values: V, k: number, pixels: number): V {
  return values.subarray(k * pixels, (k + 1) * pixels) as V;
}
