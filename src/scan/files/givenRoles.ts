import { InputError, quote } from '../../core/errors.ts';
import type { ByteSource } from '../../io/dataFile.ts';
import { listed } from '../findings.ts';
import type { ScanOptions } from '../options.ts';
import type { FileRole } from '../reader.ts';
import { angleSourceOf } from './angles.ts';
import { isPaperwork, roleByName } from './names.ts';
import { filesListed, filesNamed } from './places.ts';
import type { Roles } from './roles.ts';

/** The roles of the files that the options name. */
export function givenRoles(sources: readonly ByteSource[], options: ScanOptions): Roles {
  const roles: Roles = new Map();
  const claim = (files: ByteSource[], role: FileRole) => {
    const useful = files.filter((source) => !isPaperwork(source));
    for (const source of useful.length > 0 ? useful : files) roles.set(source, role);
  };
  const named = (name?: string) => (name === undefined ? [] : filesNamed(name, sources));
  const needed = (name?: string) => {
    const files = named(name);
    if (name === undefined || files.length > 0) return files;
    throw new InputError(
      `There is no file ${quote(name)} among ${listed(sources.map((source) => source.name))}. Give it together with the scan.`,
    );
  };
  const claimOne = (
    name: string | undefined,
    files: ByteSource[],
    role: FileRole,
    what: string,
  ) => {
    claim(files, role);
    if (files.filter((source) => roles.get(source) === role).length < 2) return;
    throw new InputError(
      `Several of the files are called ${quote(name)} or lie in a folder of that name, so it is not clear which holds the ${what}. Name just one.`,
    );
  };
  // A flat, a dark or weights that are no file may yet be a dataset.
  for (const role of ['flat', 'dark'] as const) {
    for (const { files } of filesListed(options[role], sources)) claim(files, role);
  }
  claimOne(options.rayWeights, named(options.rayWeights), 'weights', 'ray weights');
  const angles = angleSourceOf(options)?.file;
  claimOne(angles, needed(angles), 'angles', 'angles');

  const chosen = needed(options.file);
  // Of a folder, only what is not called something else.
  const plain = chosen.filter(
    (source) =>
      !roles.has(source) && roleByName(source, { name: '', folder: source.folder }) === 'data',
  );
  claim(chosen.length > 1 && plain.length > 0 ? plain : chosen, 'data');
  if (sources.length === 1) roles.set(sources[0], 'data');
  return roles;
}
