// Moves pictures between the by-row and the by-column layout, in blocks of 4 × 4. Threads share
// out the rows in fours. Both buffers have their line count rounded up to a multiple of 4.
import { clearPaddingBefore, Image, roundUp4, strideOf } from './arrays';
import { height, imageLines, width } from './geometry';
import { addTo, highHalves, lowHalves, zipHigh, zipLow } from './simd';
import { shareStart, thread } from './thread';

export function firstRow(index: i32): i32 {
  return min(shareStart(roundUp4(imageLines) >> 2, index) << 2, imageLines);
}

/** transposed ← imageᵀ, with zero padding. The image's own padding must be zero. */
export function transpose(image: Image, transposed: Image): void {
  const first = firstRow(thread);
  const end = firstRow(thread + 1);
  inline.always(moveBlocks(false, image, transposed, first, end));
  if (first === end || end < height) return;
  // Backprojection spills into the padding, also into that before the first line.
  for (let line = 0; line <= width; line++) {
    clearPaddingBefore(transposed + <usize>line * strideOf(height));
  }
}

/** image ← image + transposedᵀ. This leaves rubbish in the image's padding. */
export function addTransposed(image: Image, transposed: Image): void {
  inline.always(moveBlocks(true, image, transposed, firstRow(thread), firstRow(thread + 1)));
}

function moveBlocks(toImage: bool, image: usize, transposed: usize, first: i32, end: i32): void {
  const byRow = strideOf(width);
  const byColumn = strideOf(height);
  const step = toImage ? byColumn : byRow;
  const columns = width;
  // 16 rows at a time use each cache line of the transposed image whole.
  for (let band = first; band < end; band += 16) {
    for (let column = 0; column < columns; column += 4) {
      for (let row = band; row < min(band + 16, end); row += 4) {
        const inImage = image + <usize>row * byRow + <usize>column * 4;
        const inTransposed = transposed + <usize>column * byColumn + <usize>row * 4;
        const from = toImage ? inTransposed : inImage;
        const a = v128.load(from);
        const b = v128.load(from + step);
        const c = v128.load(from + 2 * step);
        const d = v128.load(from + 3 * step);
        const line0 = lowHalves(zipLow(a, b), zipLow(c, d));
        const line1 = highHalves(zipLow(a, b), zipLow(c, d));
        const line2 = lowHalves(zipHigh(a, b), zipHigh(c, d));
        const line3 = highHalves(zipHigh(a, b), zipHigh(c, d));
        if (toImage) {
          addTo(inImage, line0);
          if (row + 1 < end) addTo(inImage + byRow, line1);
          if (row + 2 < end) addTo(inImage + 2 * byRow, line2);
          if (row + 3 < end) addTo(inImage + 3 * byRow, line3);
        } else {
          v128.store(inTransposed, line0);
          v128.store(inTransposed + byColumn, line1);
          v128.store(inTransposed + 2 * byColumn, line2);
          v128.store(inTransposed + 3 * byColumn, line3);
        }
      }
    }
  }
}

/** Bytes to the pixel below one of this line, and 0 in a slice's last row. */
export function bytesDown(line: i32): usize {
  return (line + 1) % height ? strideOf(width) : 0;
}

/** Bytes to the same pixel in the next slice, and 0 in the last. */
export function bytesDeeper(line: i32): usize {
  return line + height < imageLines ? strideOf(width) * height : 0;
}

/** `pz` moved back by a slice. The first slice gets the last, in which that dual is zero. */
export function sliceBefore(pz: usize, line: i32): usize {
  return pz + strideOf(width) * (line < height ? imageLines - height : -height);
}
