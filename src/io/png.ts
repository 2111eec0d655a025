import { decode } from 'fast-png';
import { zlibSync } from 'fflate';
import { concatBytes, viewOf } from './bytes.ts';
import { cached } from './cache.ts';
import type { ByteSource } from './dataFile.ts';
import { emptyContents, wholeDataset, type Contents } from './dataset.ts';
import { inflate } from './inflate.ts';
import { unpackBits } from './numbers.ts';
import { applyPalette, createPalette, describePicture, type Palette } from './picture.ts';
import { joinChunks, splitChunks, textOfChunks, type Chunk } from './pngChunks.ts';
import { damaged } from './refusal.ts';
import { checkValueCount } from './sizes.ts';
import { readWhole } from './source.ts';

const INDEXED = 3;
const SAMPLES_OF_COLOUR_TYPE: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

/** First column, first row, and the steps between columns and between rows. */
const ONE_PASS = [[0, 0, 1, 1]];
// prettier-ignore
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

type Header = ReturnType<typeof parseHeader>;

export async function readPng(source: ByteSource): Promise<Contents> {
  const chunks = splitChunks(await readWhole(source));
  const header = parseHeader(chunks[0]);
  const palette = header.colourType === INDEXED ? paletteOf(chunks) : undefined;
  const picture = describePicture(header.width, header.height, palette?.channels ?? header.samples);
  checkValueCount(picture.shape);

  const load = cached(source, () => decodePixels(chunks, header, palette));
  const dtype = header.depth === 16 ? 'uint16' : 'uint8';
  const attributes = { bitDepth: palette ? 8 : header.depth };
  const animated = chunks.some(({ type }) => type === 'acTL');
  return {
    ...emptyContents('PNG'),
    datasets: [wholeDataset({ ...picture, dtype, attributes }, load)],
    text: textOfChunks(chunks),
    warnings: animated ? ['The PNG is animated; only its first frame is read.'] : [],
  };
}

function parseHeader({ type, data }: Chunk) {
  if (type !== 'IHDR' || data.length !== 13) throw damaged('it has no PNG header');
  const [width, height] = [viewOf(data).getUint32(0), viewOf(data).getUint32(4)];
  const [depth, colourType, , , interlace] = data.subarray(8);
  const samples = SAMPLES_OF_COLOUR_TYPE[colourType];
  if (!width || !height || !samples || ![1, 2, 4, 8, 16].includes(depth) || interlace > 1) {
    throw damaged('its PNG header is invalid');
  }
  return { width, height, depth, colourType, samples, passes: interlace ? ADAM7 : ONE_PASS };
}

function paletteOf(chunks: Chunk[]): Palette {
  const [colours, alpha] = ['PLTE', 'tRNS'].map(
    (name) => chunks.find(({ type }) => type === name)?.data,
  );
  if (!colours || colours.length % 3 || colours.length > 768)
    throw damaged('its palette is invalid');
  return createPalette(
    Array.from({ length: colours.length / 3 }, (_, i) => [
      ...colours.subarray(3 * i, 3 * i + 3),
      ...(alpha ? [alpha[i] ?? 255] : []),
    ]),
  );
}

/**
 * fast-png inflates without a bound and misreads interlaced pictures below 8 bits. So the data are
 * inflated here, and each pass goes to it as a plain PNG of its own.
 */
async function decodePixels(chunks: Chunk[], header: Header, palette: Palette | undefined) {
  const { width, height, depth, samples } = header;
  const passes = header.passes.map(([x, y, dx, dy]) => {
    const [columns, rows] = [Math.ceil((width - x) / dx), Math.ceil((height - y) / dy)];
    const rowBytes = Math.ceil((columns * samples * depth) / 8);
    return {
      x,
      y,
      dx,
      dy,
      columns,
      rows,
      rowBytes,
      bytes: columns > 0 ? rows * (rowBytes + 1) : 0,
    };
  });
  const packed = concatBytes(chunks.filter(({ type }) => type === 'IDAT').map(({ data }) => data));
  let filtered = inflate(
    packed,
    'zlib',
    passes.reduce((sum, pass) => sum + pass.bytes, 0),
  );

  const pixels = new (depth === 16 ? Uint16Array : Uint8Array)(width * height * samples);
  for (const { x, y, dx, dy, columns, rows, rowBytes, bytes } of passes) {
    if (bytes <= 0) continue;
    const data = unfilter(filtered.subarray(0, bytes), columns, rows, header);
    filtered = filtered.subarray(bytes);
    const length = columns * samples;
    for (let row = 0; row < rows; row++) {
      const line =
        depth < 8
          ? unpackBits(data.subarray(row * rowBytes) as Uint8Array, depth, length)
          : data.subarray(row * length, (row + 1) * length);
      const start = ((y + row * dy) * width + x) * samples;
      for (let column = 0; column < columns; column++) {
        for (let s = 0; s < samples; s++)
          pixels[start + column * dx * samples + s] = line[column * samples + s];
      }
    }
  }
  return palette ? applyPalette(pixels, palette) : pixels;
}

function unfilter(filtered: Uint8Array, width: number, height: number, header: Header) {
  const fields = new Uint8Array(13);
  viewOf(fields).setUint32(0, width);
  viewOf(fields).setUint32(4, height);
  fields.set([header.depth, header.colourType === INDEXED ? 0 : header.colourType], 8);
  const plain = joinChunks([
    { type: 'IHDR', data: fields },
    { type: 'IDAT', data: zlibSync(filtered, { level: 0 }) },
    { type: 'IEND', data: new Uint8Array(0) },
  ]);
  return decode(plain).data;
}
