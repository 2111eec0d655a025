/** An entry is a group that holds one scan with all that belongs to it. A file may have several. */
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { groupOf } from './quantities.ts';

/** Parts of a beamline whose angles, distances and `flatfield` tables are not the scan's. */
const OTHER_DEVICES = /\/(mono(chromator)?|dcm|dmm|mirror|detectorSpecific)[_\d]*\//i;
const OTHER_CLASSES = /^NX(monochromator|crystal|mirror)$/;

export const isInside = (path: string, group: string) => path.startsWith(`${group}/`);

export const groupsOfClass = ({ text }: DataFile, nxClass: RegExp) =>
  Object.keys(text)
    .filter((key) => key.endsWith('@NX_class') && nxClass.test(text[key]))
    .map((key) => key.slice(0, key.lastIndexOf('@')));

/** NeXus's by their class or their instrument, and DataExchange's by their names. */
export function entriesOf(file: DataFile): string[] {
  const byLayout = file.datasets.flatMap(
    ({ name }) =>
      /^\/exchange[_\d]*(?=\/)|^\/(?!measurement).+?(?=\/instrument\/)/.exec(name) ?? [],
  );
  const all = [...groupsOfClass(file, /^NX(sub)?entry$/), ...byLayout];
  return [...new Set(all)].filter((entry) => entry !== '/');
}

/** The entries that stand beside one that holds `data`. */
export function otherEntries(file: DataFile, data: Pick<Dataset, 'name'>): string[] {
  const entries = entriesOf(file);
  const parents = entries.filter((entry) => isInside(data.name, entry)).map(groupOf);
  return entries.filter((entry) => !isInside(data.name, entry) && parents.includes(groupOf(entry)));
}

/** The file without what belongs to other scans than `data`, or to other devices. */
export function ownPart(file: DataFile, data: Pick<Dataset, 'name'>): DataFile {
  const foreign = new Set([...otherEntries(file, data), ...groupsOfClass(file, OTHER_CLASSES)]);
  const inForeign = (path: string): boolean =>
    path !== '' && (foreign.has(groupOf(path)) || inForeign(groupOf(path)));
  // A detector's `flatfield` is a table of gains, and no picture of the open beam.
  const isGains = (path: string) => /\/instrument\/[^/]+\/flatfield(@|$)/.test(path);
  const isOwn = (path: string) =>
    path === data.name || !(inForeign(path) || OTHER_DEVICES.test(path) || isGains(path));
  return {
    ...file,
    datasets: file.datasets.filter(({ name }) => isOwn(name)),
    text: Object.fromEntries(Object.entries(file.text).filter(([key]) => isOwn(key))),
  };
}

/** The groups that `default` attributes lead through from `start`, outermost first. */
export function defaultGroups({ text }: DataFile, start = ''): string[] {
  const groups: string[] = [];
  for (let group = start; ;) {
    const child = text[`${group || '/'}@default`]?.trim().replace(/\/+$/, '');
    if (!child) return groups;
    group = child.startsWith('/') ? child : `${group}/${child}`;
    if (groups.includes(group)) return groups;
    groups.push(group);
  }
}

/** The path of the array that each NXdata group is about. Old files mark the array itself. */
export function signalsOf({ datasets, text }: DataFile): string[] {
  const named = Object.keys(text)
    .filter((key) => key.endsWith('@signal'))
    .map((key) => `${key.slice(0, -'@signal'.length).replace(/\/$/, '')}/${text[key].trim()}`);
  const marked = datasets.filter(({ attributes }) => Number(attributes.signal) === 1);
  return [...named, ...marked.map(({ name }) => name)];
}
