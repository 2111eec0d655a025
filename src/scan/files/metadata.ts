/** What a self-describing file says about its scan. Each convention has a file in ../conventions. */
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { dataExchangeMetadata } from '../conventions/dataExchange.ts';
import { ownPart } from '../conventions/entries.ts';
import { readFrames } from '../conventions/frames.ts';
import { genericMetadata } from '../conventions/generic.ts';
import { helsinkiMetadata } from '../conventions/helsinki.ts';
import { nexusMetadata } from '../conventions/nexus.ts';
import type { Metadata } from '../metadata.ts';

export async function readMetadata(whole: DataFile, data: Dataset): Promise<Metadata> {
  const file = ownPart(whole, data);
  const generic = await genericMetadata(file, data);
  const frames = await readFrames(file, data);
  const { angles, keys, order, warnings } = frames;
  const parts: Metadata[] = [
    generic,
    await helsinkiMetadata(file, data, generic),
    { angles, keys, order, warnings },
    await nexusMetadata(file, data, frames),
    await dataExchangeMetadata(file, data),
  ];
  // Of two that state the same thing the later one holds, but a fan keeps the pixel that it came with.
  const ranked = parts.toSorted((a, b) => +!!a.sourceOrigin - +!!b.sourceOrigin);
  const stated = ranked.flatMap(Object.entries).filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(stated), warnings: parts.flatMap((part) => part.warnings ?? []) };
}
