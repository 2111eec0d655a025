/**
 * Recycles WebAssembly memories. Each one, however small, reserves gigabytes of address space
 * until it is collected, and a page has room for only about a hundred among all its workers. One
 * dragged slider would use that up with garbage.
 */
import { InputError } from '../../core/errors.ts';

export const PAGE_BYTES = 2 ** 16;
/** 128 MB. Larger ones are let go; they are made too slowly to pile up. */
const MAX_SPARE_PAGES = 2 ** 11;

let spare: WebAssembly.Memory | undefined;

/** With this flag Node checks each access, and reserves no more than a memory can grow to. */
export const NO_TRAP_HANDLER = '--disable-wasm-trap-handler';

/** False in a browser, where the user can do nothing about it. */
export function nodeReservesGigabytes(): boolean {
  const { execArgv, env } = globalThis.process ?? {};
  return Boolean(execArgv) && ![...execArgv, env.NODE_OPTIONS].join().includes(NO_TRAP_HANDLER);
}

const pagesOf = (memory: WebAssembly.Memory) => memory.buffer.byteLength / PAGE_BYTES;

/** A memory whose first `pages` are zero. */
export function takeMemory(pages: number, shared: boolean): WebAssembly.Memory {
  const used = spare;
  spare = undefined;
  if (used && pagesOf(used) >= pages && used.buffer instanceof ArrayBuffer !== shared) {
    new Uint8Array(used.buffer, 0, pages * PAGE_BYTES).fill(0);
    return used;
  }
  // Room to grow into costs nothing until it is touched.
  const size = pages > MAX_SPARE_PAGES ? pages : 2 ** Math.ceil(Math.log2(pages));
  try {
    return new WebAssembly.Memory({ initial: size, maximum: size, shared });
  } catch (cause) {
    throw new InputError(shortage(pages), { cause });
  }
}

function shortage(pages: number): string {
  const lack = `There is not enough memory for the ${Math.ceil(pages / 16)} MB that this size needs.`;
  if (nodeReservesGigabytes())
    return `${lack} If the address space is limited, as by ulimit -v, start Node with ${NO_TRAP_HANDLER}.`;
  return `${lack} Bin the data or choose a smaller image.`;
}

/** Nothing may use the memory after this. */
export function giveBack(memory: WebAssembly.Memory): void {
  if (pagesOf(memory) <= MAX_SPARE_PAGES) spare = memory;
}
