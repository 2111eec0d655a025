/** What the command says when memory runs out outside the solver, which has its own message. */
import { addressLimit } from './addressSpace.ts';

export function outOfMemory(): string {
  const limit = addressLimit();
  const advice = 'ask for less: fewer threads, binned data or a smaller image';
  return limit < Infinity
    ? `There is not enough memory within the limit of ${Math.round(limit / 2 ** 20)} MB on the address space (ulimit -v). Raise it, or ${advice}.`
    : `There is not enough memory. Free some, or ${advice}.`;
}
