/** What it takes to read a dataset: its filters and, for a virtual one, all its sources. */
import { quote } from '../../core/errors.ts';
import { countOf } from '../sizes.ts';
import { folderOf } from './disk.ts';
import { attempt } from './faults.ts';
import { missingFilter, type Filter } from './filters.ts';
import { isDataset } from './library.ts';
import { follow, quoteEnd, reach, type Hop } from './links.ts';
import type { Place, Session } from './session.ts';

interface Outcome {
  /** How many values are stored for it, at most. */
  held: number;
  /** Why it cannot be read, worded to follow its name. HDF5 would give fill values instead. */
  obstacle?: string;
  absent?: boolean;
}

export interface Needs extends Outcome {
  filters: Filter[];
  /** The shape of its chunks, or of those of its first source that has any. */
  chunks?: number[];
  /** HDF5 opens the sources by itself, and these lead it to the ones that were checked. */
  routes: Map<string, string>;
}

/** A dataset on the way. HDF5 starts relative names from `folder`, where it believes the file is. */
type Visit = Place & { folder: string; depth: number };

const MAX_NESTING = 8;

const blocked = (obstacle: string, absent = false): Outcome => ({ held: 0, obstacle, absent });

export async function needsOf(session: Session, place: Place): Promise<Needs> {
  const filters = new Map<number, Filter>();
  const routes = new Map<string, string>();
  let chunks: number[] | undefined;
  const seen = new Map<string, Outcome>();

  function route(folder: string, { from, name, to }: Hop): string {
    const asked = (home: string) => (name.startsWith('/') ? name : `${home}/${name}`);
    // A file that is open already keeps the folder where it is mounted.
    routes.set(asked(folderOf(from.path)), to.path).set(asked(folder), to.path);
    return folderOf(asked(folder));
  }

  async function visit(at: Visit): Promise<Outcome> {
    const about = attempt(() => {
      const entity = session.open(at.member).get(at.path);
      return isDataset(entity) ? { own: entity.filters, ...entity.metadata } : undefined;
    });
    if (!about) return blocked('is not there.', true);
    for (const filter of about.own) filters.set(filter.id, filter);
    chunks ??= about.chunks ?? undefined;
    if (!about.virtual_sources)
      return { held: countOf(about.shape ?? []), obstacle: missingFilter(about.own) };
    if (at.depth >= MAX_NESTING) return blocked('leads round in a circle.');

    let held = 0;
    for (const { file_name: file, dset_name: path } of about.virtual_sources) {
      // In the names of a source "%b" counts blocks, which run on until one is not there.
      const hasBlocks = nameOfBlock(file + path, 0) !== nameOfBlock(file + path, 1);
      for (let block = 0; block === 0 || hasBlocks; block++) {
        const names = [nameOfBlock(file, block), nameOfBlock(path, block)] as const;
        const key = JSON.stringify([at.member.path, at.folder, at.depth, names]);
        const outcome = seen.get(key) ?? (await visitSource(at, ...names));
        seen.set(key, outcome);
        if (outcome.absent && block > 0) break;
        if (outcome.obstacle) return blocked(outcome.obstacle);
        held += outcome.held;
      }
    }
    return { held };
  }

  async function visitSource(at: Visit, file: string, path: string): Promise<Outcome> {
    const where = `is a virtual dataset drawn from ${quote(path)} in ${quoteEnd(file === '.' ? at.member.source.name : file)}`;
    const hop = file === '.' ? undefined : await reach(session, at.member, file);
    if (hop && 'broken' in hop) return blocked(`${where}, ${hop.broken}`, hop.absent);
    const hops = hop ? [hop] : [];
    const source = await follow(session, { member: hop?.to ?? at.member, path: '/' }, path, hops);
    if ('broken' in source) return blocked(`${where}, ${source.broken}`);
    const folder = hops.reduce(route, at.folder);
    const outcome = await visit({ ...source, folder, depth: at.depth + 1 });
    return outcome.obstacle
      ? blocked(`${where}, which ${outcome.obstacle}`, outcome.absent)
      : outcome;
  }

  const outcome = await visit({ ...place, folder: folderOf(place.member.path), depth: 0 });
  return { ...outcome, filters: [...filters.values()], routes, chunks };
}

const nameOfBlock = (name: string, block: number) =>
  name.replaceAll(/%[b%]/g, (mark) => (mark === '%%' ? '%' : String(block)));
