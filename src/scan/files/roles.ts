/** Which of the files opened together is the scan, a flat, a dark, and so on. */
import type { ByteSource, DataFile } from '../../io/dataFile.ts';
import type { ScanOptions } from '../options.ts';
import type { FileRole } from '../reader.ts';
import { findScannerNotes } from '../scanners/table.ts';
import { holdsOnlyAngles } from './angles.ts';
import { givenRoles } from './givenRoles.ts';
import { findLinked, weigh } from './linked.ts';
import { byName, isPaperwork, roleByName, soundsLikeAngles, soundsLikeSlices } from './names.ts';
import { groupSeries } from './numbering.ts';
import { isProse } from './prose.ts';
import { isArray } from './shapes.ts';

export type Opener = (source: ByteSource) => Promise<DataFile>;
export type Roles = Map<ByteSource, FileRole>;

export function withRole(roles: Roles, role: FileRole): ByteSource[] {
  return [...roles.keys()].filter((source) => roles.get(source) === role).toSorted(byName);
}

/**
 * Several files may be left as `data`; the caller picks among them. `claimed` are the roles that the
 * options give. A file that another links to has no role, only that other among the `owners`.
 */
export async function assignRoles(
  sources: readonly ByteSource[],
  options: ScanOptions,
  open: Opener,
) {
  const claimed = givenRoles(sources, options);
  const scanner = await findScannerNotes(
    sources,
    options.file ? withRole(claimed, 'data')[0] : undefined,
  );
  const notes = new Set(scanner?.sources);
  const readable = sources.filter((source) => !notes.has(source) && !isPaperwork(source));
  const owners = await findLinked(readable, open);
  for (const [source, owner] of owners) {
    // It may be named by itself, or only as one of a folder that holds its owner too.
    if (claimed.has(source) && claimed.get(source) !== claimed.get(owner)) owners.delete(source);
    else claimed.delete(source);
  }
  // A chosen folder may hold its angles too.
  const chosen = withRole(claimed, 'data');
  for (const [source, ...more] of chosen.length > 1 ? groupSeries(chosen) : []) {
    if (more.length === 0 && (await isAngleFile(source, open))) claimed.delete(source);
  }
  const free = sources.filter((one) => !claimed.has(one) && !notes.has(one) && !owners.has(one));
  const prose = await proseAmong(free);
  const numbers = free.filter((source) => !prose.has(source));
  const roles = await inferRoles(numbers, withRole(claimed, 'data'), open);
  for (const source of prose) roles.set(source, 'ignored');
  for (const source of notes) roles.set(source, 'scanner');
  for (const [source, role] of claimed) roles.set(source, role);
  return { roles, claimed, owners, scanner };
}

/** Of a series only the first is read. Paperwork is known by its name. */
async function proseAmong(sources: ByteSource[]): Promise<Set<ByteSource>> {
  const prose: ByteSource[] = [];
  for (const group of groupSeries(sources.filter((source) => !isPaperwork(source))))
    if (await isProse(group[0])) prose.push(...group);
  return new Set(prose);
}

/** By names, folders and contents. A chosen file brings the rest of its series. */
async function inferRoles(free: ByteSource[], chosen: ByteSource[], open: Opener) {
  const groups = groupSeries([...chosen, ...free]);
  const isFree = new Set(free);
  async function rolesBeside(scan: ByteSource[]): Promise<Roles> {
    const roles: Roles = new Map(free.map((source) => [source, roleByName(source, scan[0])]));
    for (const source of scan) if (isFree.has(source)) roles.set(source, 'data');
    const singles = groups.filter(({ length }) => length === 1).flat();
    for (const source of singles.filter((one) => isFree.has(one) && !scan.includes(one))) {
      const role = roles.get(source);
      const maybe =
        role === 'data' || (soundsLikeAngles(source) && (role === 'flat' || role === 'dark'));
      if (maybe && (await isAngleFile(source, open))) roles.set(source, 'angles');
    }
    return roles;
  }
  if (chosen.length > 0)
    return rolesBeside(groups.find((group) => group.includes(chosen[0])) ?? []);

  // A scan may itself be called "dark_chocolate", or lie in a folder called "ref".
  const roles = await rolesBeside([]);
  async function heaviest(isOne: (group: ByteSource[], role?: FileRole) => boolean) {
    const weighed = [];
    for (const group of groups.filter((one) => isOne(one, roles.get(one[0]))))
      weighed.push({ group, bytes: await weigh(group, open) });
    return weighed.toSorted((a, b) => b.bytes - a.bytes).at(0);
  }
  const frames = await heaviest((_, role) => role === 'flat' || role === 'dark');
  if (!frames) return roles;
  // Beside a long series, notes, slices and what is hardly larger than one frame are no scan.
  const long = frames.group.length >= 10;
  const isAside = (group: ByteSource[]) =>
    group.length > 2 ? soundsLikeSlices(group[0]) : /\.txt$/i.test(group[0].name);
  const data = await heaviest((group, role) => role === 'data' && !(long && isAside(group)));
  const least = long ? (1.5 * frames.bytes) / frames.group.length : 0;
  return data && data.bytes >= least ? roles : rolesBeside(frames.group);
}

async function isAngleFile(source: ByteSource, open: Opener): Promise<boolean> {
  // Any other file that does not open stays as data, so that its fault is reported.
  const file = await open(source).catch(() => undefined);
  const table = !file?.datasets.some((d) => isArray(d) && Math.min(...d.shape) > 3);
  return (
    (soundsLikeAngles(source) && table) || (file !== undefined && (await holdsOnlyAngles(file)))
  );
}
