/** A temporary file for slices that have been unpacked and do not fit in memory. */
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, statfsSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import type { Slot } from '../../io/slices/room.ts';

/** Linux's numbers for tmpfs and ramfs, whose files take memory. */
const IN_MEMORY = [0x01021994, 0x858458f6];

interface TemporaryFile {
  descriptor: number;
  /** The most bytes that it may take. */
  limit: number;
}

/** Made when it is first needed, in the first of `folders` that is on a disk and takes a file. */
export function spillFile(folders: readonly string[]) {
  const untried = [...folders];
  let file: TemporaryFile | undefined;
  let used = 0;
  return {
    spill(length: number): Slot | undefined {
      while (!file && untried.length > 0) file = openIn(untried.shift()!);
      if (!file || used + length > file.limit) return undefined;
      used += length;
      return slotAt(file, used - length, length);
    },
    close(): void {
      if (file) closeSync(file.descriptor);
    },
  };
}

/** The file loses its name at once, so the system frees it however this process ends. */
function openIn(folder: string): TemporaryFile | undefined {
  try {
    const { type, bavail, bsize } = statfsSync(folder);
    if (IN_MEMORY.includes(type)) return undefined;
    const path = join(folder, `.adjoint-studio-${randomUUID()}`);
    const descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    // The results may go to the same disk.
    return { descriptor, limit: (bavail * bsize) / 2 };
  } catch {
    return undefined;
  }
}

function slotAt({ descriptor }: TemporaryFile, start: number, length: number): Slot {
  return {
    write(bytes, offset) {
      for (let done = 0; done < bytes.length;)
        done += writeSync(descriptor, bytes, done, bytes.length - done, start + offset + done);
    },
    read() {
      const bytes = new Uint8Array(length);
      if (readSync(descriptor, bytes, 0, length, start) < length)
        throw new Error('The temporary file has lost a slice.');
      return bytes.buffer;
    },
  };
}
