/** Which notes describe which images, among files that may hold several scans. */
import { groupBy } from '../../core/groupBy.ts';
import type { ByteSource } from '../../io/dataFile.ts';
import { readIni, type Ini } from './ini.ts';
import { folderOf, nameOf, pathOf } from './places.ts';
import type { Scanner } from './scanner.ts';

interface Notes {
  scanner: Scanner;
  ini: Ini;
  prefixes: string[];
}

interface Image {
  source: ByteSource;
  number?: number;
}

export interface NotedScan extends Notes {
  copies: Ini[];
  /** In order of number. None if they were renamed, or joined into one file. */
  images: Image[];
}

/** The scan with the most images comes first. */
export async function notedScans(
  scanners: readonly Scanner[],
  sources: readonly ByteSource[],
): Promise<NotedScan[]> {
  const all: Notes[] = [];
  // Copies are longer in name or lie deeper, and so come after their original.
  const shortestFirst = (a: ByteSource, b: ByteSource) =>
    pathOf(a).length - pathOf(b).length || (pathOf(a) < pathOf(b) ? -1 : 1);
  const scannerOf = ({ name }: ByteSource) => scanners.find(({ notes }) => notes.test(name));
  for (const source of sources.filter(scannerOf).toSorted(shortestFirst)) {
    const scanner = scannerOf(source);
    if (!scanner || nameOf(source).startsWith('.')) continue;
    const ini = await readIni(source);
    const prefixes = scanner.prefixes(ini)?.flatMap((prefix) => prefix?.toLowerCase() ?? []);
    if (prefixes) all.push({ scanner, ini, prefixes });
  }

  // "part200001.tif" is image 1 of "part2" before it is image 200001 of "part".
  const fewestDigits = new Map(
    sources.map((source) => [
      source,
      Math.min(...all.map((notes) => digitsOf(notes, source)?.length ?? Infinity)),
    ]),
  );
  const scans = new Map<unknown, NotedScan>();
  for (const notes of all) {
    const images = sources.flatMap((source) => {
      const digits = digitsOf(notes, source);
      if (digits?.length !== fewestDigits.get(source)) return [];
      return { source, number: digits ? Number(digits) : undefined };
    });
    const series = seriesOf(images, folderOf(notes.ini.source));
    const key = series[0]?.source ?? notes.prefixes[0];
    const original = scans.get(key);
    if (original) original.copies.push(notes.ini);
    else scans.set(key, { ...notes, copies: [], images: series });
  }
  return [...scans.values()].toSorted((a, b) => b.images.length - a.images.length);
}

/** The number in an image's name: empty for a stack, and undefined for any other file. */
function digitsOf({ scanner, prefixes }: Notes, source: ByteSource): string | undefined {
  const name = nameOf(source);
  for (const prefix of prefixes) {
    const match = name.startsWith(prefix) && scanner.ending.exec(name.slice(prefix.length));
    if (match) return match[1] ?? '';
  }
  return undefined;
}

/** Of images in several folders or formats: those beside the notes, and then the largest. */
function seriesOf(images: Image[], folder: string): Image[] {
  const groups = groupBy(
    images,
    ({ source }) => folderOf(source) + nameOf(source).replaceAll(/\d+/g, ''),
  );
  const near = ([{ source }]: Image[]) => +(folderOf(source) === folder);
  const bytes = (group: Image[]) => group.reduce((sum, { source }) => sum + source.size, 0);
  const [best = []] = [...groups.values()]
    .filter((group) => group.length > 2 || group[0].number === undefined)
    .toSorted((a, b) => near(b) - near(a) || bytes(b) - bytes(a));
  return best.toSorted((a, b) => (a.number ?? 0) - (b.number ?? 0));
}
