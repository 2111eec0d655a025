/** The limit on a process's address space, which `ulimit -v` and schedulers set on Linux. */
import { readFileSync } from 'node:fs';

/** What a thread reserves before it holds any data: its heap, its code and its stack. */
const THREAD_BYTES = 2 ** 27;

function figureIn(file: string, pattern: RegExp): number | undefined {
  try {
    const found = pattern.exec(readFileSync(`/proc/self/${file}`, 'utf8'));
    return found ? Number(found[1]) : undefined;
  } catch {
    return undefined;
  }
}

/** In bytes, as is the next. */
export const addressLimit = () => figureIn('limits', /^Max address space +(\d+)/m) ?? Infinity;

export const addressesInUse = () => 1024 * (figureIn('status', /^VmSize:\s+(\d+)/m) ?? 0);

/** Data that only saves time gets an eighth of what is free. */
export const memoryThatFits = (wanted: number) =>
  Math.min(wanted, (addressLimit() - addressesInUse()) / 8);

/** Node cannot recover from a thread that finds no room, so they get half of what is free. */
export function threadsThatFit(wanted: number, dataBytesEach = 0): number {
  const room = (addressLimit() - addressesInUse()) / 2;
  return Math.max(1, Math.min(wanted, Math.floor(room / (THREAD_BYTES + dataBytesEach))));
}
