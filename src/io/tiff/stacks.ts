/** What ImageJ, OME and tifffile say about a stack in the description of its first page. */
import type { ByteSource } from '../dataFile.ts';
import { countOf, entryCounter } from '../sizes.ts';
import { checkRange } from '../source.ts';
import { locateBlock } from './blocks.ts';
import { omeChannels, type Channel } from './ome.ts';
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

/** The pages of each channel, or nothing if the file is one stack. */
export function channelsOf(
  description: string,
  fileName: string,
  pages: number,
  warnings: string[],
) {
  const channels = description.startsWith('ImageJ=')
    ? imageJChannels(description, pages)
    : omeChannels(description, fileName, pages);
  // Unless told otherwise, tifffile calls the pages of any plain stack channels.
  const plain = channels.every((channel) => channel.pages.length === 1 && !channel.label);
  if (channels.length < 2 || plain) return [];
  const listed = channels.flatMap((channel) => channel.pages).toSorted((a, b) => a - b);
  if (listed.length === pages && listed.every((page, i) => page === i)) return channels;
  warnings.push(
    `The channels in the TIFF's description do not fit its ${pages} pages, which are read as one run.`,
  );
  return [];
}

/** In a hyperstack the channel changes fastest. */
function imageJChannels(description: string, pages: number): Channel[] {
  const count = imageJField(description, 'channels') ?? 1;
  if (!(Number.isInteger(count) && count > 1 && pages % count === 0)) return [];
  return Array.from({ length: count }, (_, channel) => ({
    pages: Array.from({ length: pages / count }, (_, frame) => frame * count + channel),
  }));
}

export function notesOn(description: string): string[] {
  const notes = [];
  if (['slices', 'frames'].every((key) => (imageJField(description, key) ?? 1) > 1)) {
    notes.push('The slices and frames of this ImageJ hyperstack are read as one run of pages.');
  }
  if (imageJField(description, 'cf') !== undefined) {
    notes.push("The stored values are used; ImageJ's calibration function is not applied.");
  }
  return notes;
}
