/**
 * Posting an array copies it twice, once on each thread, and a large scan would hold up the page's.
 * A buffer that is transferred is not copied, but its sender loses it.
 */

/** A smaller array is copied faster than it is transferred. */
const LEAST_BYTES = 2 ** 16;

const isLarge = (value: unknown): value is Float32Array<ArrayBuffer> =>
  ArrayBuffer.isView(value) && !(value instanceof DataView) && value.byteLength >= LEAST_BYTES;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  value instanceof Object && Object.getPrototypeOf(value) === Object.prototype;

/** The value with a copy of its own for each large array in it. */
export function withOwnArrays<T>(value: T): T {
  if (isLarge(value)) return value.slice() as T;
  if (Array.isArray(value)) return value.map(withOwnArrays) as T;
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).map(([key, part]) => [key, withOwnArrays(part)]);
  return Object.fromEntries(entries) as T;
}

/** What to transfer of a value from `withOwnArrays`. */
export function buffersOf(value: unknown): ArrayBuffer[] {
  if (isLarge(value)) return [value.buffer];
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(buffersOf) : [];
}
