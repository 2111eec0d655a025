/** Files that hold the values of another: the frames of a master file, the `.raw` of a `.mhd`. */
import type { ByteSource } from '../../io/dataFile.ts';
import { groupSeries } from './numbering.ts';
import type { Opener } from './roles.ts';

/** Each of the sources that another links to, with that other. */
export async function findLinked(sources: readonly ByteSource[], open: Opener) {
  const owners = new Map<ByteSource, ByteSource>();
  const opened = new Set(sources);
  // Masters are small, and once they are known their frames need not be opened.
  const groups = sources.length > 1 ? groupSeries(sources) : [];
  for (const group of groups.toSorted((a, b) => a[0].size - b[0].size)) {
    for (const source of group.filter((one) => !owners.has(one))) {
      const file = await open(source).catch(() => undefined);
      // A long series is of one kind, so its first file speaks for the rest.
      if (!file?.linked && group.length > 2) break;
      for (const other of file?.linked ?? []) {
        if (opened.has(other) && other !== source && !owners.has(source)) owners.set(other, source);
      }
    }
  }
  return owners;
}

export const bytesOf = (group: readonly ByteSource[]) =>
  group.reduce((sum, { size }) => sum + size, 0);

/** The size of a file or a series, with what it links to. */
export async function weigh(group: readonly ByteSource[], open: Opener): Promise<number> {
  const file = await open(group[0]).catch(() => undefined);
  return bytesOf(group) + group.length * bytesOf(file?.linked ?? []);
}

/** All that the files of a series link to. */
export async function linkedBy(series: readonly ByteSource[], open: Opener) {
  const linked: ByteSource[] = [];
  if (!(await open(series[0])).linked) return linked;
  for (const source of series) linked.push(...((await open(source)).linked ?? []));
  return linked;
}
