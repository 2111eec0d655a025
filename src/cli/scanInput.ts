/** From the paths and flags of a command to an opened scan. */
import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { InputError, quote } from '../core/errors.ts';
import { formatByExtension } from '../io/formats.ts';
import { pathSource } from '../io/pathSource.ts';
import { openScan } from '../scan/importScan.ts';
import type { ScanOptions } from '../scan/options.ts';
import { filesAt, readGeometry } from './files.ts';
import { plainOptions, type ScanFlags } from './scanFlags.ts';

/** Plain data, so that a worker can open the same scan. */
export interface ScanInput {
  paths: string[];
  options: ScanOptions;
}

export async function resolveScanInput(given: string[], flags: ScanFlags): Promise<ScanInput> {
  const paths = new Set<string>();
  async function include(path: string): Promise<string[]> {
    const found = await filesAt(path);
    if (found.length === 0) throw new InputError(`The folder ${quote(path)} holds no files.`);
    for (const file of found) paths.add(resolve(file));
    return found.map((file) => basename(file));
  }
  /** What is no path is taken for a dataset of the scan's own file. */
  async function references(names: string[] | undefined) {
    if (!names) return undefined;
    const found: string[] = [];
    for (const name of names) found.push(...(existsSync(name) ? await include(name) : [name]));
    return found;
  }

  async function oneReference(name: string | undefined) {
    if (name === undefined || !existsSync(name)) return name;
    paths.add(resolve(name));
    // Refuses a folder.
    return (await pathSource(name)).name;
  }

  for (const path of given) await include(path);
  const { angles, views, geometry } = flags;
  const isFile =
    typeof angles === 'string' &&
    (existsSync(angles) || /\.\w{3}$/.test(angles) || formatByExtension(angles));
  const options: ScanOptions = {
    ...plainOptions(flags),
    flat: await references(flags.flat),
    dark: await references(flags.dark),
    rayWeights: await oneReference(flags.rayWeights),
    angles:
      typeof angles !== 'string'
        ? angles
        : isFile
          ? { file: (await include(angles))[0] }
          : { dataset: angles },
    views: views && { start: views[0], end: views[1] },
    geometry: geometry === undefined ? undefined : await readGeometry(geometry),
  };
  return { paths: [...paths], options };
}

export async function openInput({ paths }: ScanInput) {
  const sources = await Promise.all(paths.map(pathSource));
  return {
    reader: await openScan(sources),
    files: sources.map(({ name, size }) => ({ name, size })),
  };
}
