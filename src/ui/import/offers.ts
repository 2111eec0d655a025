/** What the import screen's lists offer. */
import type { ImportPreview } from '../../live/importPreview.ts';
import { byName } from '../../scan/files/names.ts';
import type { FileUse } from '../../scan/files/uses.ts';

type Offer = readonly [value: string, label: string];

export const MAX_LISTED = 200;

/** The files that hold what this use needs: of the scan's own series, only the first. */
export function pickableFiles(files: ImportPreview['files'], use: FileUse): Offer[] {
  const usable = files.filter(({ uses }) => uses.includes(use)).toSorted(byName);
  const others = new Set(usable.filter(({ role }) => role === 'data').slice(1));
  return usable
    .filter((file) => !others.has(file))
    .slice(0, MAX_LISTED)
    .map(({ name }) => [name, name]);
}

/** A list must show its value, even one that it would not offer. */
export function withCurrent(current: string, offers: Offer[]): Offer[] {
  const offered = offers.some(([value]) => value === current);
  return offered ? offers : [[current, current || 'Choose…'], ...offers];
}
