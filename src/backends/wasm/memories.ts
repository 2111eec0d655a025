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
    const message = `There is not enough memory for the ${Math.ceil(pages / 16)} MB that this size needs. Bin the data or choose a smaller image.`;
    throw new InputError(message, { cause });
  }
}

/** Nothing may use the memory after this. */
export function giveBack(memory: WebAssembly.Memory): void {
  if (pagesOf(memory) <= MAX_SPARE_PAGES) spare = memory;
}
