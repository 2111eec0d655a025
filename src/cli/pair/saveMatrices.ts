/** The files of `audit --save-matrices`. */
import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, quote } from '../../core/errors.ts';
import type { SparseMatrix } from '../../core/operators/matrix.ts';
import { claimOutputs } from '../outputs/claim.ts';
import { writeAtomically } from '../outputs/drafts.ts';

/** No file is ever replaced, as any might be an input of the pair's command. */
export async function matrixPaths(folder: string): Promise<string[]> {
  const paths = ['A.npz', 'V.npz'].map((name) => join(folder, name));
  for (const path of paths) {
    if (await lstat(path).catch(() => undefined)) {
      throw new InputError(
        `--save-matrices would overwrite ${quote(path)}. Remove it, or choose another folder.`,
      );
    }
  }
  await claimOutputs(paths, () => paths);
  return paths;
}

export async function saveMatrices(paths: string[], ...matrices: SparseMatrix[]): Promise<void> {
  const { encodeScipyNpz } = await import('../../io/sparse/scipyNpzWriter.ts');
  for (const [i, matrix] of matrices.entries()) {
    await writeAtomically(paths[i], encodeScipyNpz(matrix));
  }
}
