/** Reading what the user names on the command line. */
import { readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { InputError, messageOf, quote } from '../core/errors.ts';
import { parseAnyGeometry } from '../core/parseGeometry.ts';
import type { AnyGeometry } from '../core/volume/geometry.ts';
import { parseJson } from '../experiment/experiment.ts';
import { pathSource } from '../io/pathSource.ts';
import { decodeText } from '../io/text.ts';
import { withoutResults } from './outputs/records.ts';

const MAX_JSON_BYTES = 2 ** 26;

export async function readJson(path: string): Promise<unknown> {
  const source = await pathSource(path);
  const name = quote(basename(path));
  if (source.size > MAX_JSON_BYTES)
    throw new InputError(`${name} is too large to be a JSON file of settings.`);
  return parseJson(decodeText(await source.read(0, source.size)), name);
}

export async function readGeometry(path: string): Promise<AnyGeometry> {
  return parseAnyGeometry(await readJson(path));
}

export class OnlyResults extends InputError {}

/**
 * The files that a path stands for: itself, or those in a folder and `depth` levels below that are
 * not the results of earlier commands.
 */
export async function filesAt(path: string, depth = 1): Promise<string[]> {
  const all = await allFilesAt(path, depth);
  if (all[0] === path) return all;
  const data = await withoutResults(all);
  if (data.length > 0 || all.length === 0) return data;
  throw new OnlyResults(
    `The folder ${quote(path)} holds only results of earlier commands, which are passed over unless named as files.`,
  );
}

async function allFilesAt(path: string, depth: number): Promise<string[]> {
  const info = await stat(path).catch(() => undefined);
  if (!info?.isDirectory()) return [path];
  if (depth < 0) return [];
  const names = await readdir(path).catch((error) => {
    throw new InputError(`The folder ${quote(path)} cannot be read (${messageOf(error)}).`);
  });
  const visible = names.filter((name) => !name.startsWith('.')).toSorted();
  return (await Promise.all(visible.map((name) => allFilesAt(join(path, name), depth - 1)))).flat();
}
