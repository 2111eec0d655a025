/** From the paths and flags of a command to an opened scan. */
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, quote } from '../core/errors.ts';
import { referenceTo } from '../experiment/fileReferences.ts';
import { formatByExtension } from '../io/formats.ts';
import { pathSource } from '../io/pathSource.ts';
import { renamed } from '../io/paths.ts';
import { isPaperwork } from '../scan/files/names.ts';
import { placesOf } from '../scan/files/places.ts';
import { openScan } from '../scan/importScan.ts';
import type { ScanOptions } from '../scan/options.ts';
import { filesAt, readGeometry } from './files.ts';
import { savedPaths } from './savedPaths.ts';
import { plainOptions, type ScanFlags } from './scanFlags.ts';

export interface ScanInput {
  paths: string[];
  options: ScanOptions;
}

export async function resolveScanInput(given: string[], flags: ScanFlags): Promise<ScanInput> {
  const paths = new Set<string>();
  async function include(path: string): Promise<string[]> {
    const found = (await filesAt(path)).map((file) => resolve(file));
    if (found.length === 0) throw new InputError(`The folder ${quote(path)} holds no files.`);
    for (const file of found) paths.add(file);
    // A folder's logs and thumbnails are no flats and no angles.
    const useful = found.filter((name) => !isPaperwork({ name }));
    return useful.length > 0 ? useful : found;
  }
  /** What is no path is taken for a file that is opened anyway, or a dataset of the scan's own file. */
  async function references(names: string[] | undefined) {
    if (!names) return undefined;
    const found: string[] = [];
    for (const name of names) found.push(...(existsSync(name) ? await include(name) : [name]));
    return found;
  }

  for (const path of given) await include(path);
  const { angles, views, geometry } = flags;
  const isFile =
    typeof angles === 'string' &&
    (existsSync(angles) || /\.(\w{3}|rawtlt)$/.test(angles) || formatByExtension(angles));
  const [flat, dark] = [await references(flags.flat), await references(flags.dark)];
  let { rayWeights } = flags;
  if (rayWeights !== undefined && existsSync(rayWeights)) {
    // Refuses a folder.
    await pathSource(rayWeights);
    [rayWeights] = await include(rayWeights);
  }
  const angleFiles = isFile ? await include(angles) : [];
  if (angleFiles.length > 1) {
    throw new InputError(
      `The folder ${quote(angles)} holds ${angleFiles.length} files. Name the one with the angles.`,
    );
  }

  // Only now that all the files are known is it clear how much of a path tells one from the others.
  const all = [...paths];
  const places = placesOf(savedPaths(all).map((name) => ({ name })));
  const names = new Map(all.map((path, i) => [path, places[i].name]));
  const nameOf = (path: string) => names.get(path) ?? path;
  const plain = plainOptions(flags);
  const chosen = plain.file === undefined ? '' : resolve(plain.file);
  const chosenFolder = places.find((_, i) => dirname(all[i]) === chosen)?.folder;
  const options: ScanOptions = {
    ...plain,
    file: names.get(chosen) ?? (chosenFolder || plain.file),
    flat: flat?.map(nameOf),
    dark: dark?.map(nameOf),
    rayWeights: rayWeights && nameOf(rayWeights),
    angles:
      typeof angles !== 'string'
        ? angles
        : isFile
          ? { file: nameOf(angleFiles[0]) }
          : { dataset: angles },
    views: views && { start: views[0], end: views[1] },
    geometry: geometry === undefined ? undefined : await readGeometry(geometry),
  };
  return { paths: all, options };
}

export type OpenedInput = Awaited<ReturnType<typeof openInput>>;

export async function openInput({ paths }: ScanInput) {
  const names = savedPaths(paths);
  const sources = await Promise.all(
    paths.map(async (path, i) => renamed(await pathSource(path), names[i])),
  );
  return {
    reader: await openScan(sources),
    files: sources.map(({ name, size }) => referenceTo({ name, size })),
  };
}
