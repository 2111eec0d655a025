/**
 * A result's record lies in a hidden folder beside it. It keeps the result from being read as
 * data, and tells a stack which slices are done.
 */
import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { makeFolder, pour, writeAtomically, type Append, type Contents } from './drafts.ts';
import { digestOfFile, stampOf, statusOf } from './stamps.ts';

export interface OutputRecord {
  /** Of the result as it was written. The first release's records have none of the three. */
  size?: number;
  digest?: string;
  stamp?: string;
  /** For a slice of a stack: a file that it was made from, by its path from the slice's folder. */
  source?: string;
  /** For a file of `run`: it has the name of one of that run's inputs, and is not to pass for it. */
  namesake?: boolean;
}

type Origin = Pick<OutputRecord, 'source' | 'namesake'>;

const FOLDER = '.adjoint-studio';

export const recordPath = (result: string) =>
  join(dirname(result), FOLDER, `${basename(result)}.json`);

export function readRecord<T extends OutputRecord>(result: string): Promise<T | undefined> {
  return readFile(recordPath(result), 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
}

export async function writeRecord(result: string, record: OutputRecord): Promise<void> {
  await makeFolder(dirname(recordPath(result)));
  await writeAtomically(recordPath(result), JSON.stringify(record));
}

/**
 * A first record goes ahead of the file, so that no other run can meet the file without one.
 * Gives that record with the stamp, for the caller to add to and write.
 */
export async function writeAfterRecord(
  path: string,
  contents: Contents,
  origin?: Origin,
): Promise<OutputRecord> {
  const record = { size: 0, digest: '', ...origin };
  async function measured(append: Append): Promise<void> {
    const hash = createHash('sha256');
    await pour(contents, (piece) => {
      record.size += Buffer.byteLength(piece);
      hash.update(piece);
      return append(piece);
    });
    record.digest = hash.digest('hex');
  }
  const stamp = await writeAtomically(path, measured, () => writeRecord(path, record));
  return { ...record, stamp };
}

export async function writeRecorded(
  path: string,
  contents: Contents,
  origin?: Origin,
): Promise<void> {
  await writeRecord(path, await writeAfterRecord(path, contents, origin));
}

/** Whether the file still holds what was written. It is read only if it was touched or copied. */
export async function isIntact(path: string, { size, digest, stamp }: OutputRecord) {
  const status = await statusOf(path);
  if (!status || Number(status.size) !== size) return false;
  if (stampOf(status) === stamp) return true;
  return (await digestOfFile(path).catch(() => undefined)) === digest;
}

/**
 * Leaves out the results of earlier commands. A file that has taken a result's name is data again,
 * unless it is a spoilt slice that lies among the files that it was made from.
 */
export async function withoutResults(paths: readonly string[]): Promise<string[]> {
  const records = new Set<string>();
  for (const folder of new Set(paths.map((path) => join(dirname(path), FOLDER)))) {
    for (const name of await readdir(folder).catch(() => [])) records.add(join(folder, name));
  }
  const listed = new Set(paths.map((path) => resolve(path)));
  async function isResult(path: string): Promise<boolean> {
    const record = await readRecord(path);
    if (record?.digest === undefined) return true;
    if (record.source && listed.has(resolve(dirname(path), record.source))) return true;
    return isIntact(path, record);
  }
  const data: string[] = [];
  for (const path of paths) {
    if (!records.has(recordPath(path)) || !(await isResult(path))) data.push(path);
  }
  return data;
}
