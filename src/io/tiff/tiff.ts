import { groupBy } from '../../core/groupBy.ts';
import { describeChannel, noteOnChannels } from '../channels.ts';
import type { ByteSource, Dataset, Span } from '../dataFile.ts';
import {
  createDataset,
  emptyContents,
  gather,
  shapeOfBox,
  stridesOf,
  type Contents,
  type Description,
} from '../dataset.ts';
import { vectorFor } from '../numbers.ts';
import { applyPalette, createPalette, describePicture, type Palette } from '../picture.ts';
import { damaged } from '../refusal.ts';
import { checkValueCount, countOf } from '../sizes.ts';
import { decodeText } from '../text.ts';
import { locateBlock, readRegion } from './blocks.ts';
import { readDirectories, TAG } from './directory.ts';
import { describePage, PHOTOMETRIC, type Page } from './page.ts';
import { channelsOf, completeStack, notesOn } from './stacks.ts';

/** Subfile types that are no picture of their own: a thumbnail, a transparency mask. */
const AUXILIARY = 0b101;

export async function readTiff(source: ByteSource): Promise<Contents> {
  const pages: Page[] = [];
  for await (const directory of readDirectories(source)) {
    const auxiliary = ((await directory.number(TAG.subfileType)) ?? 0) & AUXILIARY;
    if (!auxiliary || pages.length === 0) pages.push(await describePage(directory));
  }
  if (pages.length === 0) throw damaged('it has no pages');

  const { directory } = pages[0];
  const contents = emptyContents(directory.big ? 'BigTIFF' : 'TIFF');
  const raw = await directory.bytes(TAG.description);
  const description = decodeText(raw.subarray(0, raw.findLastIndex(Boolean) + 1));
  if (description) contents.text.description = description;
  contents.warnings.push(...notesOn(description));

  const all = await completeStack(source, pages, description, contents.warnings);
  const channels = channelsOf(description, source.name, all.length, contents.warnings);
  if (channels.length === 0) await addStacks(source, all, { name: 'image' }, contents);
  else {
    const named = channels.map(({ label }, index) => describeChannel(index, label));
    contents.warnings.push(noteOnChannels(named));
    for (const [index, channel] of channels.entries()) {
      await addStacks(
        source,
        channel.pages.map((page) => all[page]),
        named[index],
        contents,
      );
    }
  }
  return { ...contents, warnings: [...new Set(contents.warnings)] };
}

type Naming = Pick<Description, 'name' | 'attributes'>;

/** One dataset for each size and type of page. */
async function addStacks(source: ByteSource, pages: Page[], naming: Naming, contents: Contents) {
  const stacks = groupBy(pages, (page) =>
    [page.width, page.height, page.samples, page.dtype, page.photometric].join(),
  );
  if (stacks.size > 1) {
    contents.warnings.push(`The pages differ in size or type, and form ${stacks.size} datasets.`);
  }
  // "channel0" must not become "channel02".
  const stem = naming.name.replace(/\d$/, '$&_');
  for (const [index, stack] of [...stacks.values()].entries()) {
    const last = stack.at(-1)!;
    await locateBlock(source, last, last.blocks - 1);
    const name = index > 0 ? `${stem}${index + 1}` : naming.name;
    contents.datasets.push(await stackDataset(source, stack, { ...naming, name }, contents));
  }
}

async function stackDataset(
  source: ByteSource,
  pages: Page[],
  { name, attributes: given }: Naming,
  contents: Contents,
): Promise<Dataset> {
  const { width, height, samples, dtype, bits, photometric, directory } = pages[0];
  const attributes: Record<string, string | number> = { ...given, bitDepth: bits };
  const indexed = photometric === PHOTOMETRIC.palette;
  // In ImageJ, and above 8 bits, a palette is only a way to display measured values.
  const coloured =
    indexed && bits <= 8 && samples === 1 && !contents.text.description?.startsWith('ImageJ');
  const palette = coloured && pages.length === 1 ? await paletteOf(pages[0]) : undefined;
  if (palette) attributes.bitDepth = 8;
  else if (indexed)
    contents.warnings.push('The stored values are used; the palette is not applied.');
  if (photometric === PHOTOMETRIC.whiteIsZero) {
    attributes.photometric = 'MONOCHROME1';
    contents.warnings.push(
      'The TIFF shows zero as white. The stored values are used, not inverted.',
    );
  }
  const orientation = (await directory.number(TAG.orientation)) ?? 1;
  if (orientation > 1) {
    contents.warnings.push(
      `The TIFF's orientation ${orientation} is not applied; rows are as stored.`,
    );
  }

  const channels = palette?.channels ?? samples;
  const picture = describePicture(width, height, channels, pages.length);
  const { compression, blockHeight, blockWidth } = pages[0];
  const block = [compression === 'none' ? 1 : blockHeight, blockWidth];
  const chunks = [...(pages.length > 1 ? [1] : []), ...block, ...(channels > 1 ? [channels] : [])];
  const about = {
    ...picture,
    name,
    dtype,
    attributes,
    chunks,
    ...(channels > 4 && { colour: false }),
  };
  return createDataset(about, async (box) => {
    const [[first, end], rows, columns, kept = [0, 1] as Span] =
      pages.length > 1 ? box : [[0, 1] as Span, ...box];
    const region = [...shapeOfBox([rows, columns]), channels];
    checkValueCount(region);
    const perPage = countOf(shapeOfBox([rows, columns, kept]));
    const values = vectorFor(dtype, (end - first) * perPage);
    for (let page = first; page < end; page++) {
      const stored = await readRegion(source, pages[page], rows, columns);
      const pixels = palette ? applyPalette(stored, palette) : stored;
      const target = values.subarray((page - first) * perPage);
      if (pixels.length === perPage) target.set(pixels);
      else gather(pixels, [[0, region[0]], [0, region[1]], kept], stridesOf(region), target);
    }
    return values;
  });
}

async function paletteOf({ directory, bits }: Page): Promise<Palette> {
  const length = 2 ** bits;
  if (directory.count(TAG.colourMap) !== 3 * length) throw damaged('its palette is invalid');
  const map = await directory.numbers(TAG.colourMap);
  // The map should have 16 bits a channel, but some writers fill only the low byte.
  const shift = map.some((level) => level > 255) ? 8 : 0;
  return createPalette(
    Array.from({ length }, (_, i) => [0, 1, 2].map((c) => map[c * length + i] >> shift)),
  );
}
