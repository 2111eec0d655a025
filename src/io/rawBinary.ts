/** Bare numbers in a file with no header that describes them. */
import type { ByteSource } from './dataFile.ts';
import { emptyContents, type Contents } from './dataset.ts';
import type { RawLayout } from './rawLayout.ts';

export async function readRawBinary(_source: ByteSource, _layout: RawLayout): Promise<Contents> {
  return emptyContents('Raw binary');
}
