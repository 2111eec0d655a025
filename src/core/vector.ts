/** Vector arithmetic. Sums are accumulated in float64 whatever the storage. */
import { select } from './select.ts';

export type Vector = Float32Array | Float64Array;

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return Math.sqrt(sum);
}

/** ‖a − reference‖ / ‖reference‖. */
export function relativeError(a: Vector, reference: Vector): number {
  const gap = distance(a, reference);
  return gap === 0 ? 0 : gap / norm(reference);
}

/** y ← y + factor·x. */
export function addScaled<V extends Vector>(y: V, factor: number, x: Vector): V {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
  return y;
}

/** x ← factor·x. */
export function scale<V extends Vector>(x: V, factor: number): V {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
  return x;
}

/** x ← x where the mask is 1 and 0 where it is 0. No mask keeps everything. */
export function applyMask<V extends Vector>(x: V, mask: Uint8Array | undefined): V {
  if (mask) for (let i = 0; i < x.length; i++) if (!mask[i]) x[i] = 0;
  return x;
}

/** The smallest and largest finite value; [0, 0] when there is none. */
export function extent(values: ArrayLike<number>): [min: number, max: number] {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < min && value > -Infinity) min = value;
    if (value > max && value < Infinity) max = value;
  }
  return min <= max ? [min, max] : [0, 0];
}

/** Spares most calls of `quantile` an allocation, which would cost more than the selection. */
const scratch = new Float64Array(2 ** 15);

/** The finite value below which `fraction` of the finite values lie; 0 when there is none. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  const copy = values.length > scratch.length ? new Float64Array(values.length) : scratch;
  copy.set(values);
  const count = keepFinite(copy, values.length);
  return count > 0 ? select(copy, count, Math.round(fraction * (count - 1))) : 0;
}

/** Moves the finite ones of the first `length` values to the front, and counts them. */
function keepFinite(values: Float64Array, length: number): number {
  let count = 0;
  for (let i = 0; i < length; i++) if (Number.isFinite(values[i])) values[count++] = values[i];
  return count;
}

/** The norm of the values that the mask keeps, whatever the others hold. */
export function maskedNorm(values: Vector, mask: Uint8Array | undefined): number {
  return norm(mask ? applyMask(values.slice(), mask) : values);
}

/** y ← a·y + b·x. */
export function blend<V extends Vector>(y: V, a: number, b: number, x: Vector): V {
  for (let i = 0; i < y.length; i++) y[i] = a * y[i] + b * x[i];
  return y;
}

export function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}
