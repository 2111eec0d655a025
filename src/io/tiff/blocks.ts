/** From the strips or tiles of one page to its pixels. */
import type { Vector } from '../../core/vector.ts';
import { concatBytes } from '../bytes.ts';
import type { ByteSource, Span } from '../dataFile.ts';
import { inflate } from '../inflate.ts';
import { decodeNumbers, sizeOfDtype, unpackBits, vectorFor } from '../numbers.ts';
import { decodePackBits } from '../packBits.ts';
import { damaged } from '../refusal.ts';
import { checkByteCount } from '../sizes.ts';
import { checkRange } from '../source.ts';
import { TAG } from './directory.ts';
import { decodeLzw } from './lzw.ts';
import { PHOTOMETRIC, type Page } from './page.ts';

/** The given rows and columns with all their samples. Reads only the blocks that they touch. */
export async function readRegion(
  source: ByteSource,
  page: Page,
  [top, bottom]: Span,
  [left, right]: Span,
) {
  const { samples, blockWidth, blockHeight, blockSamples } = page;
  const region = vectorFor(page.dtype, (bottom - top) * (right - left) * samples);
  for (let plane = 0; plane < page.planes; plane++) {
    for (let y = top - (top % blockHeight); y < bottom; y += blockHeight) {
      for (let x = left - (left % blockWidth); x < right; x += blockWidth) {
        const index = (plane * page.down + y / blockHeight) * page.across + x / blockWidth;
        const [first, end] = [Math.max(top, y), Math.min(bottom, y + blockHeight)];
        const bytes = await readRows(source, page, index, [first - y, end - y]);
        const [from, to] = [Math.max(left, x), Math.min(right, x + blockWidth)];
        for (let row = first; row < end; row++) {
          const values = decodeRow(bytes.subarray((row - first) * page.rowBytes), page);
          let at = ((row - top) * (right - left) + from - left) * samples + plane;
          for (
            let i = (from - x) * blockSamples;
            i < (to - x) * blockSamples;
            i++, at += page.planes
          ) {
            region[at] = values[i];
          }
        }
      }
    }
  }
  return region;
}

/** Where a block lies and how many rows of the picture it holds. Refuses one that is cut off. */
export async function locateBlock(source: ByteSource, page: Page, index: number) {
  const { directory, blockHeight } = page;
  const rows = Math.min(
    blockHeight,
    page.height - (Math.floor(index / page.across) % page.down) * blockHeight,
  );
  const least = page.compression === 'none' ? rows * page.rowBytes : 1;
  const offset = await directory.number(page.offsetsTag, index);
  const length = (await directory.number(page.lengthsTag, index)) ?? least;
  if (!offset || length < least) throw damaged('a strip or tile is missing or too short');
  checkRange(source, offset, page.compression === 'none' ? least : length);
  return { offset, length, rows };
}

async function readRows(source: ByteSource, page: Page, index: number, [first, end]: Span) {
  const { rowBytes } = page;
  const { offset, length, rows } = await locateBlock(source, page, index);
  if (page.compression === 'none')
    return source.read(offset + first * rowBytes, (end - first) * rowBytes);
  checkByteCount(length, 'one strip or tile');
  const block = await unpack(await source.read(offset, length), page, rows, end);
  return block.subarray(first * rowBytes);
}

/** At least the first `wanted` of a block's `rows`. */
async function unpack(packed: Uint8Array, page: Page, rows: number, wanted: number) {
  const { compression, rowBytes } = page;
  if (compression === 'lzw') return decodeLzw(packed, wanted * rowBytes);
  if (compression === 'packbits') return decodePackBits(packed, wanted * rowBytes);
  if (compression === 'deflate')
    return inflate(packed, 'zlib', rows * rowBytes, page.blockHeight * rowBytes);

  // The blocks may share their JPEG tables, which are a stream of their own with no picture.
  const tables = await page.directory.bytes(TAG.jpegTables);
  const stream =
    tables.length > 4 ? concatBytes([tables.subarray(0, -2), packed.subarray(2)]) : packed;
  const { decodeJpeg } = await import('../jpegFrame.ts');
  const { width, height, channels, data } = decodeJpeg(
    stream,
    page.photometric === PHOTOMETRIC.yCbCr,
  );
  if (
    page.bits !== 8 ||
    width !== page.blockWidth ||
    channels !== page.blockSamples ||
    height < rows
  ) {
    throw damaged('its JPEG data do not fit the page');
  }
  return data;
}

function decodeRow(bytes: Uint8Array, page: Page): Vector {
  const { dtype, bits, blockSamples, predictor } = page;
  const row = bytes.subarray(0, page.rowBytes);
  const size = sizeOfDtype(dtype);
  const { littleEndian } = page.directory;
  if (bits !== 8 * size) return unpackBits(row, bits, page.blockWidth * blockSamples);
  if (predictor === 3)
    return decodeNumbers(undoFloatPredictor(row, size, blockSamples), dtype, false);
  if (predictor === 2) undoDifferences(row, size, blockSamples, littleEndian);
  return decodeNumbers(row, dtype, littleEndian);
}

/** Adds each pixel to the next, in place. Byte by byte with a carry, which suits every width. */
function undoDifferences(row: Uint8Array, size: number, samples: number, littleEndian: boolean) {
  const pixel = size * samples;
  for (let at = pixel; at < row.length; at += size) {
    for (let byte = 0, sum = 0; byte < size; byte++) {
      const i = at + (littleEndian ? byte : size - 1 - byte);
      sum = (sum >> 8) + row[i] + row[i - pixel];
      row[i] = sum;
    }
  }
}

/** The row holds differences of all the high bytes, then of the next, whatever the byte order. */
function undoFloatPredictor(row: Uint8Array, size: number, samples: number): Uint8Array {
  undoDifferences(row, 1, samples, true);
  const count = row.length / size;
  return row.map((_, i) => row[(i % size) * count + Math.floor(i / size)]);
}
