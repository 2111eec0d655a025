/** WebAssembly memory for one piece of work on the calling thread, with no geometry in it. */
import type { BlockAddress, Call } from './calls.ts';
import { giveBack, PAGE_BYTES, takeMemory } from './memories.ts';
import { compiledModule, instantiate } from './module.ts';

/** For each block, its first contents, or its bytes if it starts as zeros. */
export type Blocks = Record<string, number | Float32Array | Uint32Array>;

export interface Workspace<B extends Blocks> {
  at: Record<keyof B, BlockAddress>;
  buffer: ArrayBufferLike;
  run(call: Call): void;
}

/** A memory that is recycled keeps its instance. */
const instances = new WeakMap<WebAssembly.Memory, Workspace<Blocks>['run']>();

/** The memory is gone when `work` returns. */
export function inWorkspace<B extends Blocks, Result>(
  blocks: B,
  work: (space: Workspace<B>) => Result,
): Result {
  // The compiler is promised that the first kilobyte is unused.
  let top = 1024;
  const placed = Object.entries(blocks).map(([name, block]) => {
    const address = top;
    top += 64 * Math.ceil((typeof block === 'number' ? block : block.byteLength) / 64);
    return { name, block, address };
  });
  const memory = takeMemory(Math.ceil(top / PAGE_BYTES), false);
  const { buffer } = memory;
  for (const { block, address } of placed) {
    if (typeof block === 'number') continue;
    new Uint8Array(buffer, address).set(
      new Uint8Array(block.buffer, block.byteOffset, block.byteLength),
    );
  }
  const at = Object.fromEntries(placed.map(({ name, address }) => [name, address]));
  const run = instances.get(memory) ?? instantiate(compiledModule(false), memory);
  instances.set(memory, run);
  const result = work({ at: at as Workspace<B>['at'], buffer, run });
  giveBack(memory);
  return result;
}
