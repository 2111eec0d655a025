/** Where slices wait between being read and being used. */

export interface Room {
  /** The memory that they may take. One slice is held however large it is. */
  bytes: number;
  /** Finds a place for one more outside the memory, if there is any. */
  spill?: (bytes: number) => Slot | undefined;
}

/** The place of one slice. */
export interface Slot {
  write(bytes: Uint8Array, offset: number): void;
  read(): ArrayBufferLike;
}

export function memorySlot(length: number): Slot {
  const held = new Uint8Array(length);
  return { write: (bytes, offset) => held.set(bytes, offset), read: () => held.buffer };
}
