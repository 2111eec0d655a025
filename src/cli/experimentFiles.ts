/** Finding on disk the files that an experiment names. */
import { basename, dirname, resolve } from 'node:path';
import { filesOf, type Experiment } from '../experiment/experiment.ts';
import { matchFiles, referenceTo } from '../experiment/fileReferences.ts';
import type { ByteSource } from '../io/dataFile.ts';
import { splitPath } from '../io/paths.ts';
import { pathSource } from '../io/pathSource.ts';
import { filesAt } from './files.ts';

export async function experimentFiles(
  experiment: Experiment,
  data: string,
  out: string,
): Promise<ByteSource[]> {
  const references = filesOf(experiment.source).map(referenceTo);
  if (references.length === 0) return [];
  const names = new Set(references.map(({ name }) => name));
  const depth = references.reduce(
    (most, { folder = '' }) => Math.max(most, splitPath(folder).length),
    2,
  );
  const paths = (await filesAt(data, depth)).filter((path) => names.has(basename(path)));
  const all = await Promise.all(paths.map(pathSource));
  // The `sinogram.npy` of an earlier run can have the name and the size of the data.
  const outside = all.filter(({ path = '' }) => dirname(path) !== resolve(out));
  return matchFiles(references, outside).every(({ length }) => length > 0) ? outside : all;
}
