/** The files that `run` reads, and must not overwrite. */
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, quote } from '../core/errors.ts';
import { filesOf, type Experiment, type Source } from '../experiment/experiment.ts';
import type { ByteSource } from '../io/dataFile.ts';
import { pathSource } from '../io/pathSource.ts';
import { createScanBuilder } from '../study/scanBuilder.ts';
import { experimentFiles } from './experimentFiles.ts';
import { OnlyResults } from './files.ts';
import { pathsOf } from './outputs/claim.ts';
import { readRecord, withoutResults } from './outputs/records.ts';
import { statusOf } from './outputs/stamps.ts';

/** A result of an earlier command is read only from `data` itself, and only for want of other data. */
export async function findInputs(experiment: Experiment, data: string, out: string) {
  const files = await experimentFiles(experiment, data, out).catch((error): ByteSource[] => {
    if (error instanceof OnlyResults) return [];
    throw error;
  });
  const found = new Set(files.map(({ name }) => name));
  for (const name of new Set(filesOf(experiment.source).map((file) => file.name))) {
    if (found.has(name)) continue;
    const result = join(data, basename(name));
    const record = existsSync(result) && (await readRecord(result));
    if (!record || record.namesake) {
      throw new InputError(
        `This experiment needs the file ${quote(name)}, which is not among the data in ${quote(data)}. Name its folder with --data.`,
      );
    }
    files.push(await pathSource(result));
  }
  return files;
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
