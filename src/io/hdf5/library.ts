/** h5wasm, loaded once. The same build serves the page and Node: see disk.ts. */
import type * as H5wasm from 'h5wasm';
import { messageOf } from '../../core/errors.ts';
import { Refusal } from '../refusal.ts';
import { createDisk, type Disk } from './disk.ts';
import { isOutOfMemory, outOfMemory, watchFaults } from './faults.ts';

export interface Library {
  readonly h5wasm: typeof H5wasm;
  readonly module: Awaited<typeof H5wasm.ready>;
  readonly disk: Disk;
}

const typeOf = (entity: unknown) => (entity as { type?: string } | null)?.type;
export const isGroup = (entity: unknown): entity is H5wasm.Group => typeOf(entity) === 'Group';
export const isDataset = (entity: unknown): entity is H5wasm.Dataset =>
  typeOf(entity) === 'Dataset';

let library: Library | undefined;

export async function loadLibrary(): Promise<Library> {
  const h5wasm = await loadPart('the HDF5 reader', async () => {
    const loaded = await import('h5wasm');
    await loaded.ready;
    return loaded;
  });
  const module = await h5wasm.ready;
  if (!library) watchFaults(module.FS);
  return (library ??= { h5wasm, module, disk: createDisk(module.FS) });
}

/** A part of this program that fails to load is no fault of the file. */
export async function loadPart<Part>(name: string, load: () => Promise<Part>): Promise<Part> {
  try {
    return await load();
  } catch (error) {
    if (isOutOfMemory(error)) throw outOfMemory();
    throw new Refusal(`cannot be read, because ${name} did not load: ${messageOf(error)}`);
  }
}
