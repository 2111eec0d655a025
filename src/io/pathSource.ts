/** Node only: the page must not import this file. */
import { closeSync, openSync, readSync } from 'node:fs';
import { access, constants, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../core/errors.ts';
import { checkText } from './arguments.ts';
import type { ByteSource } from './dataFile.ts';
import { checkRange } from './source.ts';

/** Opens the file anew for each read, as a folder may hold more files than a process may open. */
export async function pathSource(given: string): Promise<ByteSource> {
  checkText('A path', given);
  const path = resolve(given);
  const name = basename(path);
  const size = await sizeOf(path).catch((error) => Promise.reject(explain(given, error)));
  return {
    name,
    size,
    path,
    beside: (other) => pathSource(resolve(dirname(path), other)).catch(() => undefined),
    async read(offset, length) {
      checkRange({ name, size }, offset, length);
      try {
        return readRange(path, offset, length);
      } catch (error) {
        throw explain(given, error);
      }
    },
  };
}

async function sizeOf(path: string): Promise<number> {
  const status = await stat(path);
  if (status.isDirectory()) throw new Error('it is a folder, and a file is needed');
  if (!status.isFile()) throw new Error('it is a pipe or a device. Save the data to a file first');
  await access(path, constants.R_OK);
  return status.size;
}

/** Synchronous, because a slice of a stack is thousands of small reads. */
function readRange(path: string, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  const descriptor = openSync(path, 'r');
  try {
    for (let done = 0; done < length;) {
      const count = readSync(descriptor, bytes, done, length - done, offset + done);
      if (count === 0) throw new Error('it became shorter while it was being read');
      done += count;
    }
  } finally {
    closeSync(descriptor);
  }
  return bytes;
}

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'you have no permission to read it',
  EPERM: 'you have no permission to read it',
};

function explain(path: string, error: unknown): InputError {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return new InputError(`Cannot read ${JSON.stringify(path)}: ${cause}.`);
}
