/** What scanners write beside their projections. A new one is a reader in a file of its own, and a row here. */
import { InputError } from '../../core/errors.ts';
import type { ByteSource, DataFile, Dataset } from '../../io/dataFile.ts';
import { listed } from '../findings.ts';
import type { Metadata } from '../metadata.ts';
import { doubt } from '../warnings.ts';
import { fitFrames } from './fitFrames.ts';
import { nikon } from './nikon.ts';
import { folderOf, pathOf } from './places.ts';
import type { Scanner } from './scanner.ts';
import { notedScans, type NotedScan } from './scans.ts';
import { serialEm } from './serialEm.ts';
import { skyscan } from './skyscan.ts';
import { waygate } from './waygate.ts';
import { zeissMetadata } from './zeiss.ts';

const SCANNERS: readonly Scanner[] = [nikon, skyscan, waygate, serialEm];

export interface ScannerNotes {
  /** The files that the notes were read from, and flats and darks that the scanner has applied. */
  sources: ByteSource[];
  /** Whether a file is one of the scan's views, and not a preview or a slice. Absent: any may be. */
  isProjection?(source: ByteSource): boolean;
  /** `data` is the scan's array as stored: frames × rows × columns, unless it has only one row. */
  metadata(data: Dataset): Promise<Metadata>;
}

/** The notes among files that were opened together. `chosen` is the file that the user named. */
export async function findScannerNotes(
  sources: readonly ByteSource[],
  chosen?: ByteSource,
): Promise<ScannerNotes | undefined> {
  const all = await notedScans(SCANNERS, sources);
  const owner = all.find(({ images }) => images.some(({ source }) => source === chosen));
  const [scan, ...others] = owner ? [owner] : all.filter(({ images }) => !chosen || !images.length);
  if (!scan) return undefined;
  const { scanner, ini, copies } = scan;
  const images = new Set(scan.images.map(({ source }) => source));
  const folder = folderOf(ini.source);
  const files = sources.filter((source) => folderOf(source) === folder);
  const isCompanion = (source: ByteSource) =>
    !images.has(source) &&
    pathOf(source).startsWith(folder) &&
    scanner.companions?.test(pathOf(source).slice(folder.length));
  const own = [
    ...[ini, ...copies].map(({ source }) => source),
    ...sources.filter((source) => source !== chosen && isCompanion(source)),
  ];
  const isProjection = (source: ByteSource) =>
    images.size > 0
      ? images.has(source)
      : !own.includes(source) && !scanner.byproducts?.test(source.name);
  if (chosen ? own.includes(chosen) : !sources.some(isProjection)) {
    throw new InputError(
      `${ini.name} only describes a scan. Open the folder that holds it and the projections.`,
    );
  }

  const acquisition = await scanner.read(ini, { copies, files });
  const numbers = scan.images.flatMap(({ number }) => number ?? []);
  return {
    sources: own,
    isProjection,
    async metadata(data) {
      if (images.size === 0 && others.length > 0)
        return { warnings: [undecided([scan, ...others])] };
      const series = numbers.length === data.shape[0] ? numbers : undefined;
      const metadata = fitFrames(ini, acquisition, data, series);
      metadata.warnings?.push(...rivalry(scan, others));
      return metadata;
    },
  };
}

/** What a scanner's own container says, for a file that holds both the views and the notes. */
export async function containerMetadata(file: DataFile, data: Dataset): Promise<Metadata> {
  return zeissMetadata(file, data);
}

const namesOf = (scans: NotedScan[]) => listed(scans.map(({ ini }) => ini.source.name));

function undecided(scans: NotedScan[]) {
  return doubt(
    `${namesOf(scans)} describe different scans, and none of them names these images, so none is used. Open only the right one with them.`,
  );
}

function rivalry(scan: NotedScan, others: NotedScan[]) {
  const rivals = others.filter(({ images }) => images.length > 0);
  if (rivals.length === 0) return [];
  const text = `The files hold several scans. That of ${scan.ini.name} is used, and not that of ${namesOf(rivals)}.`;
  const file = rivals[0].images[0].source.name;
  return [doubt(text, { label: 'Take the next scan', options: { file } })];
}
