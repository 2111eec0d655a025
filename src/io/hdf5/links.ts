/** Follows soft and external links, and finds the files that they and virtual datasets name. */
import { messageOf, quote } from '../../core/errors.ts';
import type { ByteSource } from '../dataFile.ts';
import { attempt, isOutOfMemory } from './faults.ts';
import { nodeFs } from './openers.ts';
import type { Member, Place, Session } from './session.ts';

/** HDF5's own limit, which ends links that lead in a circle. */
const MAX_LINKS = 16;

/** Why a link leads nowhere, as a clause that follows its target: "which is not there." */
export interface Broken {
  readonly broken: string;
  /** There is no such file. */
  readonly absent?: boolean;
}

/** A file on the way to an object, and the name by which the one before it knows it. */
export interface Hop {
  readonly from: Member;
  readonly name: string;
  readonly to: Member;
}

/** Long enough for a beamline's path, whose end matters most. */
export const quoteEnd = (name: string) =>
  JSON.stringify(name.length > 200 ? `…${name.slice(-200)}` : name);

const partsOf = (path: string) => path.split('/').filter((part) => part && part !== '.');

/** Where `path` leads from the group `start`. The files on the way are added to `hops`. */
export async function follow(
  session: Session,
  start: Place,
  path: string,
  hops: Hop[] = [],
): Promise<Place | Broken> {
  let { member } = start;
  let [done, ahead] = [partsOf(start.path), partsOf(path)];
  for (let links = 0; ahead.length > 0;) {
    const next = `/${[...done, ahead[0]].join('/')}`;
    const file = session.open(member);
    const soft = attempt(() => file.get_link(next));
    const external = soft ? undefined : attempt(() => file.get_external_link(next));
    const target = soft ?? external?.obj_path;
    if (target === undefined) {
      [done, ahead] = [partsOf(next), ahead.slice(1)];
      continue;
    }
    if (++links > MAX_LINKS) return { broken: 'which leads round in a circle.' };
    if (external) {
      const hop = await reach(session, member, external.filename);
      if ('broken' in hop) return hop;
      hops.push(hop);
      member = hop.to;
    }
    if (external || target.startsWith('/')) done = [];
    ahead = [...partsOf(target), ...ahead.slice(1)];
  }
  return { member, path: `/${done.join('/')}` };
}

/** The folder in the name by which each file was first reached. */
const folders = new WeakMap<Member, { folder: string; name: string }>();

/** The file that `from` calls `name`. */
export async function reach(session: Session, from: Member, name: string): Promise<Hop | Broken> {
  const source = await findFile(from.source, name);
  if (!source) {
    return {
      broken: `which cannot be reached: ${quoteEnd(name)} is missing. Put it beside ${quote(from.source.name)}, and open both.`,
      absent: true,
    };
  }
  const to = await session.join(source);
  try {
    session.open(to);
  } catch (error) {
    if (isOutOfMemory(error)) throw error;
    return { broken: `which cannot be reached: ${quote(source.name)} ${messageOf(error)}` };
  }
  // Beamlines give the frames of each scan the same name, in a folder of their own.
  const folder = name.split(/[\\/]/).at(-2) ?? '.';
  const first = folders.get(to);
  if (/^\.*$/.test(folder)) return { from, name, to };
  if (first && first.folder !== folder) {
    return {
      broken: `which cannot be told from ${quoteEnd(first.name)}: there is only one file of that name. Keep each in its own folder, beside ${quote(from.source.name)}.`,
    };
  }
  folders.set(to, first ?? { folder, name });
  return { from, name, to };
}

/**
 * As HDF5 looks: an absolute path as it is and then its last part beside the file, a relative one
 * beside the file and then in the working folder, and last beside the target of a symbolic link.
 * An absolute path is also found when its last folders were moved along with it.
 */
async function findFile(from: ByteSource, name: string) {
  const { path } = from;
  const parts = name.split(/[\\/]/);
  const absolute = /^([\\/]|[a-z]:[\\/])/i.test(name);
  const ends = absolute ? parts.slice(1).map((_, i) => parts.slice(-1 - i).join('/')) : [];
  const places = [name, ...ends];
  if (path && nodeFs?.existsSync(path)) {
    const homes = [nodeFs.realpathSync('.'), `${nodeFs.realpathSync(path)}/..`];
    places.push(...homes.map((home) => `${home}/${ends[0] ?? name}`));
  }
  for (const place of places) {
    const found = await from.beside?.(place);
    if (found) return found;
  }
  return undefined;
}
