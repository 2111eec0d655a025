/** Data that can only be unpacked whole are kept between reads, within one budget for all files. */
import type { ByteSource } from './dataFile.ts';

/** Bytes kept beside the largest entry, so that a stack is not pushed out by its own flats. */
const BUDGET = 2 ** 27;

const entries = new Map<unknown, { file: ByteSource; value: ArrayBufferView }>();

export function cached<Value extends ArrayBufferView>(
  file: ByteSource,
  load: () => Promise<Value>,
): () => Promise<Value> {
  return async () => {
    const value = (entries.get(load)?.value as Value | undefined) ?? (await load());
    entries.delete(load);
    entries.set(load, { file, value });
    for (const oldest of entries.keys()) {
      const sizes = [...entries.values()].map((entry) => entry.value.byteLength);
      const total = sizes.reduce((sum, size) => sum + size);
      if (sizes.length <= 64 && total - Math.max(...sizes) <= BUDGET) break;
      entries.delete(oldest);
    }
    return value;
  };
}

export function forget(file: ByteSource): void {
  for (const [key, entry] of entries) if (entry.file === file) entries.delete(key);
}
