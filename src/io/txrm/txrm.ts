import type { ByteSource } from '../dataFile.ts';
import { emptyContents, type Contents } from '../dataset.ts';

export async function readTxrm(_source: ByteSource): Promise<Contents> {
  return emptyContents('Zeiss');
}
