import { isDtype, type Dtype } from '../numbers.ts';
import { damaged, Refusal } from '../refusal.ts';
import { checkValueCount } from '../sizes.ts';
import { TAG, type Directory } from './directory.ts';

export type Compression = 'none' | 'lzw' | 'jpeg' | 'deflate' | 'packbits';

// prettier-ignore
const COMPRESSIONS: Record<number, Compression> = {
  1: 'none', 5: 'lzw', 7: 'jpeg', 8: 'deflate', 32946: 'deflate', 32773: 'packbits',
};
// prettier-ignore
const OTHER_COMPRESSIONS: Record<number, string> = {
  2: 'CCITT', 3: 'CCITT Group 3', 4: 'CCITT Group 4', 6: 'old-style JPEG', 33003: 'JPEG 2000', 33005: 'JPEG 2000',
  34712: 'JPEG 2000', 34887: 'LERC', 34925: 'LZMA', 50000: 'Zstandard', 50001: 'WebP', 50002: 'JPEG XL',
};
export const PHOTOMETRIC = { whiteIsZero: 0, blackIsZero: 1, rgb: 2, palette: 3, yCbCr: 6 };
const OTHER_COLOURS: Record<number, string> = { 5: 'CMYK', 6: 'YCbCr', 8: 'L*a*b*', 9: 'L*a*b*' };
const SAMPLE_FORMATS: Record<number, string> = {
  1: 'uint',
  2: 'int',
  3: 'float',
  4: 'uint',
  5: 'complex',
  6: 'complex',
};

export type Page = Awaited<ReturnType<typeof describePage>>;

export const unsupported = (variant: string) =>
  new Refusal(
    `is a TIFF with ${variant}, which cannot be read. ` +
      'Save it as grey or RGB, uncompressed or with LZW or deflate.',
  );

/** How a page stores its pixels. Strips and tiles are both called blocks. */
export async function describePage(directory: Directory) {
  const tag = async (id: number, fallback: number) => (await directory.number(id)) ?? fallback;
  const [width, height] = [await tag(TAG.width, 0), await tag(TAG.height, 0)];
  const samples = await tag(TAG.samplesPerPixel, 1);
  const tiled = directory.count(TAG.tileWidth) > 0;
  const blockWidth = tiled ? await tag(TAG.tileWidth, 0) : width;
  const blockHeight = tiled
    ? await tag(TAG.tileHeight, 0)
    : Math.min((await tag(TAG.rowsPerStrip, 0)) || height, height);
  if ([width, height, samples, blockWidth, blockHeight].some((length) => length < 1)) {
    throw damaged('a page has no size');
  }

  const code = await tag(TAG.compression, 1);
  const compression = COMPRESSIONS[code];
  if (!compression) throw unsupported(`${OTHER_COMPRESSIONS[code] ?? `type ${code}`} compression`);
  const photometric = await tag(TAG.photometric, PHOTOMETRIC.blackIsZero);
  if (photometric > 3 && !(photometric === PHOTOMETRIC.yCbCr && compression === 'jpeg')) {
    throw unsupported(`${OTHER_COLOURS[photometric] ?? `type ${photometric}`} colours`);
  }
  if ((await tag(TAG.fillOrder, 1)) !== 1) throw unsupported('reversed bit order');
  if ((await tag(TAG.depth, 1)) !== 1) throw unsupported('volume tiles');
  const { bits, dtype } = await sampleType(directory);
  const predictor =
    compression === 'lzw' || compression === 'deflate' ? await tag(TAG.predictor, 1) : 1;
  if (predictor < 1 || predictor > 3 || (predictor > 1 && ![8, 16, 32, 64].includes(bits))) {
    throw unsupported(`predictor ${predictor} at ${bits} bits`);
  }

  const planes = (await tag(TAG.planarConfiguration, 1)) === 2 ? samples : 1;
  const blockSamples = samples / planes;
  // Uncompressed blocks are read by the row; others are unpacked whole.
  checkValueCount([compression === 'none' ? 1 : blockHeight, blockWidth * blockSamples]);
  const [across, down] = [Math.ceil(width / blockWidth), Math.ceil(height / blockHeight)];
  const [offsetsTag, lengthsTag] =
    directory.count(TAG.tileOffsets) > 0
      ? [TAG.tileOffsets, TAG.tileByteCounts]
      : [TAG.stripOffsets, TAG.stripByteCounts];
  const blocks = across * down * planes;
  if (directory.count(offsetsTag) < blocks) {
    throw damaged(`a page lists ${directory.count(offsetsTag)} of its ${blocks} strips or tiles`);
  }
  const rowBytes = Math.ceil((blockWidth * blockSamples * bits) / 8);
  // prettier-ignore
  return {
    directory, width, height, samples, bits, dtype, photometric, compression, predictor,
    planes, blocks, across, down, blockWidth, blockHeight, blockSamples, rowBytes, offsetsTag, lengthsTag,
  };
}

async function sampleType(directory: Directory): Promise<{ bits: number; dtype: Dtype }> {
  const [bits = 1, ...otherBits] = await directory.numbers(TAG.bitsPerSample);
  const [format = 1, ...otherFormats] = await directory.numbers(TAG.sampleFormat);
  if (otherBits.some((other) => other !== bits) || otherFormats.some((other) => other !== format)) {
    throw unsupported('channels of different types');
  }
  const kind = SAMPLE_FORMATS[format] ?? `type ${format}`;
  const packed = kind === 'uint' && bits >= 1 && bits < 16;
  const dtype = `${kind}${packed ? 8 * Math.ceil(bits / 8) : bits}`;
  if (!isDtype(dtype)) throw unsupported(`${bits}-bit ${kind} samples`);
  return { bits, dtype };
}
