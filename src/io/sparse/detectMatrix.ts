import { ascii } from '../bytes.ts';
import type { ByteSource } from '../dataFile.ts';
import { readStart } from '../source.ts';
import { decodeText, withoutColourCodes } from '../text.ts';

/** What scipy.sparse.save_npz writes in each of its formats. */
const SCIPY_MEMBERS = ['format.npy', 'shape.npy', 'data.npy'];

/** The format of the matrix in a file, told by content. Undefined for any other file. */
export async function matrixFormatOf(
  source: ByteSource,
): Promise<'Matrix Market' | 'SciPy sparse NPZ' | undefined> {
  const head = await readStart(source, 1024);
  if (!ascii(head).startsWith('PK\x03\x04')) {
    return /^\s*%%?matrixmarket\s/i.test(withoutColourCodes(decodeText(head)))
      ? 'Matrix Market'
      : undefined;
  }
  const { listZip } = await import('../zip.ts');
  // A broken archive is left to its reader, which names the fault.
  const names = new Set((await listZip(source).catch(() => [])).map(({ name }) => name));
  return SCIPY_MEMBERS.every((name) => names.has(name)) ? 'SciPy sparse NPZ' : undefined;
}
