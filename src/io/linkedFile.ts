import { quote } from '../core/errors.ts';
import type { ByteSource } from './dataFile.ts';
import { Refusal } from './refusal.ts';

/** The file of values that a header names. A path from another machine may fit only by its end. */
export async function linkedFile(header: ByteSource, path: string): Promise<ByteSource> {
  const parts = path.split(/[\\/]/);
  const found = (await header.beside?.(parts.join('/'))) ?? (await header.beside?.(parts.at(-1)!));
  if (found) return found;
  throw new Refusal(
    `keeps its values in ${quote(path)}, which was not found. Put that file beside it, and open them together.`,
  );
}
