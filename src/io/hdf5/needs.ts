/** What it takes to read a dataset: its filters and, for a virtual one, all its sources. */
import { quote } from '../../core/errors.ts';
import { folderOf } from './disk.ts';
import { attempt } from './faults.ts';
import { missingFilter, type Filter } from './filters.ts';
import { isDataset } from './library.ts';
import { follow, quoteEnd, reach, type Hop } from './links.ts';
import type { Place, Session } from './session.ts';

export interface Needs {
  filters: Filter[];
  /** HDF5 opens the sources by itself, and these lead it to the ones that were checked. */
  routes: Map<string, string>;
  /** Why it cannot be read, worded to follow its name. HDF5 would give fill values instead. */
  obstacle?: string;
}

const MAX_NESTING = 8;
const ABSENT = 'is not there.';

export async function needsOf(session: Session, place: Place): Promise<Needs> {
  const filters = new Map<number, Filter>();
  const routes = new Map<string, string>();
  const seen = new Set<string>();

  /** HDF5 starts a relative name from the folder in which it believes a file to be. */
  function route(hops: Hop[], start: string): string {
    return hops.reduce((folder, { from, name, to }) => {
      const asked = (home: string) => (name.startsWith('/') ? name : `${home}/${name}`);
      routes.set(asked(folderOf(from.path)), to.path).set(asked(folder), to.path);
      return folderOf(asked(folder));
    }, start);
  }

  /** `folder` is where HDF5 believes the dataset's file to be. */
  async function visit(at: Place, folder: string, depth: number): Promise<string | undefined> {
    const about = attempt(() => {
      const entity = session.open(at.member).get(at.path);
      if (!isDataset(entity)) return undefined;
      return { own: entity.filters, sources: entity.metadata.virtual_sources ?? [] };
    });
    if (!about) return ABSENT;
    for (const filter of about.own) filters.set(filter.id, filter);
    if (about.sources.length > 0 && depth >= MAX_NESTING) return 'leads round in a circle.';

    for (const { file_name: file, dset_name: path } of about.sources) {
      const key = JSON.stringify([at.member.path, folder, depth, file, path]);
      if (seen.has(key)) continue;
      seen.add(key);
      const obstacle = await visitBlocks(at, folder, depth, file, path);
      if (obstacle) return obstacle;
    }
    return missingFilter(about.own);
  }

  /** In the names of a source "%b" counts blocks, which run on until one is not there. */
  async function visitBlocks(at: Place, folder: string, depth: number, ...names: string[]) {
    for (let block = 0, last = ''; ; block++) {
      const [file, path] = names.map((name) =>
        name.replaceAll(/%[b%]/g, (mark) => (mark === '%%' ? '%' : String(block))),
      );
      if (last === file + path) return undefined;
      last = file + path;
      const where = `is a virtual dataset drawn from ${quote(path)} in ${quoteEnd(file === '.' ? at.member.source.name : file)}`;
      const hop = file === '.' ? undefined : await reach(session, at.member, file);
      if (hop && 'broken' in hop)
        return block > 0 && hop.absent ? undefined : `${where}, ${hop.broken}`;
      const hops = hop ? [hop] : [];
      const source = await follow(session, { member: hop?.to ?? at.member, path: '/' }, path, hops);
      if ('broken' in source) return `${where}, ${source.broken}`;
      const obstacle = await visit(source, route(hops, folder), depth + 1);
      if (obstacle)
        return block > 0 && obstacle === ABSENT ? undefined : `${where}, which ${obstacle}`;
    }
  }

  const obstacle = await visit(place, folderOf(place.member.path), 0);
  return { filters: [...filters.values()], routes, obstacle };
}
