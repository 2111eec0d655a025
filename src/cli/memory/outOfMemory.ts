/** What the command says when memory runs out outside the solver, which has its own message. */
import { InputError } from '../../core/errors.ts';
import { addressLimit } from './addressSpace.ts';

const SIGNS =
  /allocation failed|out of memory|could not allocate|cannot allocate|ERR_WORKER_(OUT_OF_MEMORY|INIT_FAILED)/i;

export function isOutOfMemory(error: unknown): boolean {
  if (!(error instanceof Error) || error instanceof InputError) return false;
  return SIGNS.test(`${(error as NodeJS.ErrnoException).code} ${error.message}`);
}

export function outOfMemory(): string {
  const limit = addressLimit();
  const advice = 'use fewer --threads, --binning or a smaller --size';
  return limit < Infinity
    ? `There is not enough memory within the limit of ${Math.round(limit / 2 ** 20)} MB on the address space (ulimit -v). Raise it, or ${advice}.`
    : `There is not enough memory. Free some, or ${advice}.`;
}
