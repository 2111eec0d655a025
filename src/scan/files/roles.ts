/** Which of the files opened together is the scan, a flat, a dark, and so on. */
import { InputError, quote } from '../../core/errors.ts';
import type { ByteSource, DataFile } from '../../io/dataFile.ts';
import { listed } from '../findings.ts';
import type { ScanOptions } from '../options.ts';
import type { FileRole } from '../reader.ts';
import { angleSourceOf, holdsOnlyAngles } from './angles.ts';
import { byName, groupSeries, roleByName, soundsLikeAngles } from './names.ts';
import { isArray } from './shapes.ts';

export type Opener = (source: ByteSource) => Promise<DataFile>;
export type Roles = Map<ByteSource, FileRole>;

export function withRole(roles: Roles, role: FileRole): ByteSource[] {
  return [...roles.keys()].filter((source) => roles.get(source) === role).toSorted(byName);
}

/** Several files may be left as `data`; the caller picks among them. */
export async function assignRoles(
  sources: readonly ByteSource[],
  options: ScanOptions,
  open: Opener,
): Promise<Roles> {
  const roles: Roles = new Map();
  const named = (name: string) => sources.filter((source) => source.name === name);
  const claim = (names: string | string[] | undefined, role: FileRole, required: boolean) => {
    for (const name of [names ?? []].flat()) {
      if (required && named(name).length === 0) {
        throw new InputError(
          `There is no file ${quote(name)} among ${listed(sources.map((source) => source.name))}. Open it together with the scan.`,
        );
      }
      for (const source of named(name)) roles.set(source, role);
    }
  };
  // A flat, a dark or weights that are no file may yet be a dataset.
  claim(options.flat, 'flat', false);
  claim(options.dark, 'dark', false);
  claim(options.rayWeights, 'weights', false);
  if (withRole(roles, 'weights').length > 1) {
    throw new InputError(
      `Several of the files are called ${quote(options.rayWeights)}, so it is not clear which holds the ray weights. Rename that one.`,
    );
  }
  claim(angleSourceOf(options)?.file, 'angles', true);
  claim(options.file, 'data', true);

  const free = sources.filter((source) => !roles.has(source));
  for (const source of free) roles.set(source, roleByName(source));
  const chosen = groupSeries(sources).find((group) => group.some((s) => s.name === options.file));
  for (const source of chosen ?? []) if (free.includes(source)) roles.set(source, 'data');

  const singles = groupSeries(free.filter((source) => roles.get(source) === 'data'))
    .filter((group) => group.length === 1)
    .flat();
  for (const source of sources.length > 1 ? singles : []) {
    // A file that does not open stays as data, so that its fault is reported.
    const file = await open(source).catch(() => undefined);
    const table = !file?.datasets.some((d) => isArray(d) && Math.min(...d.shape) > 3);
    if ((file && holdsOnlyAngles(file)) || (soundsLikeAngles(source) && table)) {
      roles.set(source, 'angles');
    }
  }

  // A scan may itself be called "dark_chocolate", or lie in a folder called "ref".
  if (withRole(roles, 'data').length === 0) {
    const bytes = (group: ByteSource[]) => group.reduce((sum, { size }) => sum + size, 0);
    const usable = free.filter((source) => ['flat', 'dark'].includes(roles.get(source) ?? ''));
    const groups = groupSeries(sources.length === 1 ? sources : usable);
    const [biggest = []] = groups.toSorted((a, b) => bytes(b) - bytes(a));
    for (const source of biggest) roles.set(source, 'data');
    for (const source of usable) {
      const byNameAlone = roleByName({ ...source, path: undefined, blob: undefined });
      if (byNameAlone === 'data') roles.set(source, 'data');
    }
  }

  const replaced = {
    flat: options.flat,
    dark: options.dark,
    weights: options.rayWeights,
    angles: options.angles ?? options.geometry,
    geometry: options.geometry,
  };
  for (const source of free) {
    const role = roles.get(source);
    if (role && role !== 'data' && role !== 'ignored' && role !== 'scanner' && replaced[role]) {
      roles.set(source, 'ignored');
    }
  }
  return roles;
}
