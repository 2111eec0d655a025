/** EDF and MRC files that are compressed whole, with gzip or bzip2, as fabio and mrcfile write them. */
import { bunzip2 } from './bzip2.ts';
import { cached, forget } from './cache.ts';
import type { ByteSource } from './dataFile.ts';
import type { Contents } from './dataset.ts';
import { readEdf } from './edf/edf.ts';
import { inflateStart, verified } from './inflate.ts';
import { readMrc } from './mrc/mrc.ts';
import { Refusal } from './refusal.ts';
import { looksLikeEdf, looksLikeMrc } from './resemblance.ts';
import { checkByteCount, MAX_BYTES } from './sizes.ts';
import { lazySource, readStart, readWhole } from './source.ts';

const HEAD_BYTES = 1024;
/** Enough for the first block of bzip2, which can only be unpacked whole. */
const START_BYTES = 2 ** 20;

export async function readCompressedFile(source: ByteSource): Promise<Contents> {
  const start = await readStart(source, START_BYTES);
  const gzip = start[0] === 0x1f;
  const unpack = (input: Uint8Array, wanted: number) =>
    gzip ? inflateStart(input, 'gzip', wanted) : bunzip2(input, wanted);

  const head = unpack(start, HEAD_BYTES).subarray(0, HEAD_BYTES);
  const read = looksLikeEdf(head) ? readEdf : looksLikeMrc(head) ? readMrc : undefined;
  if (!read) {
    throw new Refusal(
      `cannot be read: it is a ${gzip ? 'gzip' : 'bzip2'} archive. Unpack it first.`,
    );
  }
  const load = cached(source, async () => {
    const input = await readWhole(source);
    const output = unpack(input, MAX_BYTES + 1);
    checkByteCount(output.length, 'its unpacked content');
    return gzip ? verified(input, 'gzip', output) : output;
  });
  const content = lazySource(source.name, (await load()).length, load);
  return { ...(await read(content)), close: () => forget(content) };
}
