/** Which flats, darks and angles go with the scan, where there are several scans or several lists. */
import type { ByteSource } from '../../io/dataFile.ts';
import { sharedStart, splitPath } from '../../io/paths.ts';
import { isTiltList, soundsLikeAngles, stemOf } from './names.ts';

/** How much of the scan's folder a file shares, and then whether it is named after the scan. */
function kinship(source: ByteSource, scan: ByteSource): number {
  const [own, theirs] = [source, scan].map(({ folder = '' }) => splitPath(folder));
  const [stem, wanted] = [stemOf(source), stemOf(scan)];
  const extendsName = (long: string, short: string) =>
    long.startsWith(short) && /[\W_]/.test(long[short.length]);
  let likeness = stem === wanted ? 1 : 0;
  if (extendsName(stem, wanted) || extendsName(wanted, stem))
    likeness = Math.min(stem.length, wanted.length) / Math.max(stem.length, wanted.length);
  return 2 * sharedStart(own, theirs) + likeness;
}

/** Without those that are more akin to one of the `other` scans. Scans may share these, though. */
export function sharable(found: ByteSource[], scan: ByteSource, others: ByteSource[]) {
  const own = found.filter((source) => isOwn(source, scan, others));
  return own.length > 0 ? own : found;
}

/** The scan's own lists of angles: its tilts, or else those that are called angles, or else any. */
export function ownLists(found: ByteSource[], scan: ByteSource, others: ByteSource[]) {
  const own = found.filter((source) => isOwn(source, scan, others));
  const tilts = own.filter(isTiltList);
  const most = Math.max(...tilts.map((source) => kinship(source, scan)));
  const nearest = tilts.filter((source) => kinship(source, scan) === most);
  return [nearest, own.filter(soundsLikeAngles)].find(({ length }) => length > 0) ?? own;
}

const isOwn = (source: ByteSource, scan: ByteSource, others: ByteSource[]) =>
  others.every((other) => kinship(source, other) <= kinship(source, scan));
