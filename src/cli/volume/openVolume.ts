/** A scan as a volume, with what the machine can give to its reconstruction. */
import { InputError } from '../../core/errors.ts';
import type { Span } from '../../core/space.ts';
import type { Room } from '../../io/slices/room.ts';
import type { LoadedVolume } from '../../scan/loadedVolume.ts';
import type { ScanOptions } from '../../scan/options.ts';
import type { ScanReader } from '../../scan/reader.ts';
import { threadsThatFit } from '../memory/addressSpace.ts';
import { machineMemory } from '../memory/machineMemory.ts';

/** For rows that are read ahead, unless `--read-memory` is given. FDK of 1024³ then stays under 2 GB. */
export const VOLUME_READ_BYTES = 2 ** 28;

export const defaultReadBytes = () => Math.min(VOLUME_READ_BYTES, machineMemory() / 8);

export interface OpenVolume extends LoadedVolume {
  resources: { threads: number; memory: number };
}

export async function openVolume(
  reader: ScanReader,
  options: ScanOptions,
  threads: number,
  room: Room,
): Promise<OpenVolume> {
  const volume = await reader.volume({ ...options, slice: undefined }, room);
  // Counted after the reader has taken its share of the address space.
  const resources = { threads: threadsThatFit(threads), memory: machineMemory() };
  // Not a copy, as its warnings grow while rows are read.
  return Object.assign(volume, { resources });
}

/** `asked` is the flag that gave the range. */
export function checkRange({ slices }: LoadedVolume, [first, end]: Span, asked: string): void {
  if (first >= slices[0] && end <= slices[1]) return;
  const fault = end > slices[1] ? 'goes past the end' : 'begins too early';
  throw new InputError(`${asked} ${fault}: the volume has the slices ${slices.join(':')}.`);
}
