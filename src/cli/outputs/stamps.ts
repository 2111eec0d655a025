/** Two ways to tell that a file is as it was: its stamp, which is cheap, and its digest. */
import { createHash } from 'node:crypto';
import { createReadStream, type BigIntStats } from 'node:fs';
import { stat } from 'node:fs/promises';

/**
 * An equal stamp means an untouched file, since the change time cannot be put back. A copy has
 * another. The device is left out, as each machine gives a shared disk a number of its own.
 */
export const stampOf = ({ ino, size, mtimeNs, ctimeNs }: BigIntStats) =>
  [ino, size, mtimeNs, ctimeNs].join(':');

export const statusOf = (path: string) => stat(path, { bigint: true }).catch(() => undefined);

export const digestOf = (contents: Uint8Array | string) =>
  createHash('sha256').update(contents).digest('hex');

/** In pieces, as a volume may not fit in memory. */
export async function digestOfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const piece of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(piece);
  return hash.digest('hex');
}
