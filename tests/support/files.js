import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { openFile } from '../../src/io/open.ts';
import { pathSource } from '../../src/io/pathSource.ts';
import { bytesSource } from '../../src/io/source.ts';

export const openPath = async (path) => openFile(await pathSource(path));

export const openBytes = (bytes, name = 'sample') =>
  openFile(bytesSource(name, typeof bytes === 'string' ? new TextEncoder().encode(bytes) : bytes));

/** Every dataset of a file as `{ name: { shape, values } }`. Closes the file. */
export async function readAll(opening) {
  const file = await opening;
  try {
    const arrays = {};
    for (const { name, shape, read } of file.datasets)
      arrays[name] = { shape, values: [...(await read())] };
    return arrays;
  } finally {
    file.close();
  }
}

/** A folder that is removed after the tests of the calling file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'adjoint-studio-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
