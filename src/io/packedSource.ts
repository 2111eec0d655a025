import { cached } from './cache.ts';
import type { ByteSource } from './dataFile.ts';
import { inflate } from './inflate.ts';
import { checkByteCount } from './sizes.ts';
import { checkRange, lazySource } from './source.ts';

export interface Packed {
  file: ByteSource;
  offset: number;
  length: number;
}

/** The `size` bytes of a zlib or gzip stream, unpacked when first read and kept while `owner` is open. */
export function packedSource(owner: ByteSource, { file, offset, length }: Packed, size: number) {
  checkRange(file, offset, length);
  checkByteCount(Math.max(size, length), 'its compressed array');
  const load = cached(owner, async () => {
    const stream = await file.read(offset, length);
    return inflate(stream, stream[0] === 0x1f ? 'gzip' : 'zlib', size);
  });
  return lazySource(file.name, size, load);
}
