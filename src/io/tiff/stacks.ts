/** What ImageJ and tifffile say about a stack in the description of its first page. */
import type { ByteSource } from '../dataFile.ts';
import { countOf, entryCounter } from '../sizes.ts';
import { checkRange } from '../source.ts';
import { locateBlock } from './blocks.ts';
import type { Page } from './page.ts';

function imageJField(description: string, key: string): number | undefined {
  if (!description.startsWith('ImageJ=')) return undefined;
  const value = new RegExp(`^${key}=(.+)$`, 'm').exec(description)?.[1];
  return value === undefined ? undefined : Number(value);
}

function declaredPages(description: string, { width, height, samples }: Page): number {
  const shape = /^\{.*"shape": \[([\d, ]+)\]/.exec(description)?.[1];
  if (shape && description.includes('"truncated": true')) {
    return countOf(shape.split(',').map(Number)) / (width * height * samples);
  }
  return imageJField(description, 'images') ?? 1;
}

/** Above 4 GB, ImageJ writes one directory and lets all the pages follow the first. */
export async function completeStack(
  source: ByteSource,
  pages: Page[],
  description: string,
  warnings: string[],
) {
  const [first] = pages;
  const count = declaredPages(description, first);
  if (!Number.isInteger(count) || count <= pages.length) return pages;
  const pageBytes = first.height * first.rowBytes * first.planes;
  const { offset } = await locateBlock(source, first, 0);
  // Tools that cut pages out of a stack copy its description. Their files end with the page, or
  // have it straight after the header, where ImageJ has its directory.
  const cutOut = offset + pageBytes === source.size || offset <= 16;
  if (cutOut || pages.length > 1 || first.compression !== 'none' || first.across > 1) {
    warnings.push(`The TIFF's description speaks of ${count} pages, but it holds ${pages.length}.`);
    return pages;
  }
  checkRange(source, offset, count * pageBytes);
  const countPage = entryCounter();
  const { directory, offsetsTag } = first;
  for (let page = 1; page < count; page++) {
    countPage();
    const number = async (tag: number, index?: number) => {
      const value = await directory.number(tag, index);
      return value && tag === offsetsTag ? value + page * pageBytes : value;
    };
    pages.push({ ...first, directory: { ...directory, number } });
  }
  return pages;
}

export function notesOn(description: string): string[] {
  const notes = [];
  const axes = ['channels', 'slices', 'frames'].filter(
    (key) => (imageJField(description, key) ?? 1) > 1,
  );
  if (axes.length > 1) {
    notes.push(`The ${axes.join(' and ')} of this ImageJ hyperstack are read as one run of pages.`);
  }
  if (imageJField(description, 'cf') !== undefined) {
    notes.push("The stored values are used; ImageJ's calibration function is not applied.");
  }
  return notes;
}
