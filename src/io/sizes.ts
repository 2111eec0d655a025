import { InputError } from '../core/errors.ts';
import { LIMITS } from '../core/limits.ts';
import { Refusal } from './refusal.ts';

/** The most values that one read returns. */
export const MAX_VALUES = LIMITS.sinogramValues;
/** The most bytes held at once, for data that cannot be read in pieces. */
export const MAX_BYTES = 8 * MAX_VALUES;
/** The most bytes in a header or a text value. */
export const MAX_TEXT_BYTES = 2 ** 24;
/** The most named values, and the deepest nesting, in one file. */
export const MAX_ENTRIES = 100_000;
export const MAX_DEPTH = 32;

export const countOf = (shape: readonly number[]) => shape.reduce((count, n) => count * n, 1);

export function checkValueCount(shape: readonly number[]): void {
  if (countOf(shape) <= MAX_VALUES) return;
  throw new Refusal(
    `is too large: ${shape.join(' × ')} values would be read at once, and the limit is ` +
      `${MAX_VALUES}. Save a binned or cropped copy of the data.`,
  );
}

export function checkByteCount(bytes: number, what: string, limit = MAX_BYTES): void {
  if (bytes <= limit) return;
  const mebibytes = (count: number) => `${Math.ceil(count / 2 ** 20)} MiB`;
  throw new Refusal(
    `is too large: ${what} takes ${mebibytes(bytes)}, and the limit is ${mebibytes(limit)}. ` +
      'Save the data as NPY, HDF5 or uncompressed TIFF, which are read a slice at a time.',
  );
}

/** How engines word it, for an array, a WebAssembly memory and a thread. */
const NO_MEMORY =
  /allocation failed|out of memory|(could not|cannot) allocate|ERR_WORKER_(OUT_OF_MEMORY|INIT_FAILED)/i;

/** False for the errors that have been put into words already. */
export function isOutOfMemory(error: unknown): boolean {
  if (!(error instanceof Error) || error instanceof InputError || error instanceof Refusal)
    return false;
  return NO_MEMORY.test(`${'code' in error ? error.code : ''} ${error.message}`);
}

/** Bounds a walk through nested groups, structs or cells. Call the result once an entry. */
export function entryCounter(): (depth?: number) => void {
  let count = 0;
  return (depth = 0) => {
    if (++count <= MAX_ENTRIES && depth <= MAX_DEPTH) return;
    throw new Refusal(
      `has more than ${MAX_ENTRIES} entries or ${MAX_DEPTH} levels of nesting. ` +
        'Save the arrays you need in a file of their own.',
    );
  };
}
