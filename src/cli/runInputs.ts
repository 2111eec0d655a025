/** The files that `run` reads, and must not overwrite. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, quote } from '../core/errors.ts';
import { filesOf, type Experiment, type Source } from '../experiment/experiment.ts';
import type { ByteSource } from '../io/dataFile.ts';
import { createScanBuilder } from '../study/scanBuilder.ts';
import { experimentFiles } from './experimentFiles.ts';
import { pathsOf } from './outputs/claim.ts';
import { withoutResults } from './outputs/records.ts';
import { statusOf } from './outputs/stamps.ts';

export async function findInputs(experiment: Experiment, data: string, out: string) {
  const advice = 'Name the folder of the experiment’s files with --data.';
  const files = await experimentFiles(experiment, data, out).catch((error) => {
    throw error instanceof InputError ? new InputError(`${error.message} ${advice}`) : error;
  });
  const names = new Set(files.map(({ name }) => name));
  const missing = filesOf(experiment.source).find(({ name }) => !names.has(name));
  if (!missing) return files;
  throw new InputError(
    `This experiment needs the file ${quote(missing.name)}, which is not among the data in ${quote(data)}. ${advice}`,
  );
}

export async function runInputs({ source }: Experiment, files: ByteSource[], out: string) {
  const read = [...files, ...(await linkedFiles(source, files))];
  return [...pathsOf(read), ...(await twinsIn(out, source))];
}

/** An experiment does not name them, so the scan is loaded to see which it asks for. */
async function linkedFiles(source: Source, files: ByteSource[]): Promise<ByteSource[]> {
  if (source.kind !== 'measured') return [];
  const linked: ByteSource[] = [];
  const watched = (file: ByteSource): ByteSource => ({
    ...file,
    async beside(path) {
      const found = await file.beside?.(path);
      if (found) linked.push(found);
      return found && watched(found);
    },
  });
  const builder = createScanBuilder(files.map(watched));
  await builder.load(source).finally(builder.close);
  return linked;
}

/** A file with an input's name and size may be the original, even if a copy elsewhere is read. */
async function twinsIn(out: string, source: Source): Promise<string[]> {
  // The first release's runs left no records, but they all left this.
  if (existsSync(join(out, 'curves.csv'))) return [];
  const twins: string[] = [];
  for (const { name, size } of filesOf(source)) {
    if (Number((await statusOf(join(out, name)))?.size) === size) twins.push(join(out, name));
  }
  return withoutResults(twins);
}
