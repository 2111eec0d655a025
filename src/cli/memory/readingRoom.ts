/** The room for data that is read ahead: some memory, and then a temporary file. */
import { tmpdir } from 'node:os';
import type { Room } from '../../io/slices/room.ts';
import { memoryThatFits } from './addressSpace.ts';
import { spillFile } from './spillFile.ts';

/** Where /tmp is kept in memory, this folder is still on a disk. */
const LARGE_TEMPORARY_FILES = '/var/tmp';

export async function withRoom<T>(bytes: number, work: (room: Room) => Promise<T>): Promise<T> {
  const { spill, close } = spillFile([tmpdir(), LARGE_TEMPORARY_FILES]);
  try {
    return await work({ bytes: memoryThatFits(bytes), spill });
  } finally {
    close();
  }
}
