/** Finding on disk the files that an experiment names. */
import { basename, dirname, resolve, sep } from 'node:path';
import { filesOf, type Experiment } from '../experiment/experiment.ts';
import type { ByteSource } from '../io/dataFile.ts';
import { pathSource } from '../io/pathSource.ts';
import { filesAt } from './files.ts';

export async function experimentFiles(
  experiment: Experiment,
  data: string,
  out: string,
): Promise<ByteSource[]> {
  const names = new Set(filesOf(experiment.source).map(({ name }) => name));
  const candidates = names.size > 0 ? likeliestFirst(await filesAt(data, 2), out) : [];
  return Promise.all(candidates.filter((file) => names.has(basename(file))).map(pathSource));
}

/**
 * An experiment knows its files by name and size, and the `sinogram.npy` of an earlier run can match
 * both. So what lies in the output folder comes last, and otherwise the nearest file comes first.
 */
function likeliestFirst(paths: string[], out: string): string[] {
  const isOutput = (path: string) => Number(resolve(dirname(path)) === resolve(out));
  const depth = (path: string) => path.split(sep).length;
  return paths.toSorted((a, b) => isOutput(a) - isOutput(b) || depth(a) - depth(b));
}
