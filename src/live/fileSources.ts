/** The user's files as sources. In a browser each read is a round trip of milliseconds. */
import type { ByteSource } from '../io/dataFile.ts';
import { blobSource, lazySource, readWhole } from '../io/source.ts';

const SMALL_BYTES = 2 ** 20;
const HELD_BYTES = 2 ** 26;

/** The small files of a folder are read whole and all at once, as soon as one of them is needed. */
export function fileSources(files: readonly File[]): ByteSource[] {
  const sources = files.map((file) => blobSource(file.name, file));
  let room = files.length > 1 ? HELD_BYTES : 0;
  const small = sources.filter(({ size }) => size <= SMALL_BYTES && (room -= size) >= 0);
  let reading: Promise<Uint8Array>[] | undefined;
  function contents(index: number): Promise<Uint8Array> {
    if (!reading) {
      reading = small.map((source) => readWhole(source));
      // A file that cannot be read matters only to whoever asks for it.
      for (const one of reading) one.catch(() => {});
    }
    return reading[index];
  }
  const held = new Map(
    small.map((source, index) => {
      const { read } = lazySource(source.name, source.size, () => contents(index));
      return [source, { ...source, read }];
    }),
  );
  return sources.map((source) => held.get(source) ?? source);
}
