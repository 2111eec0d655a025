// From the grid to the image: the inverse FFT of every column, and then of every row. Pixel i of n
// along an axis is the value i − ⌊n/2⌋ of a transform. `gains` has a factor for each such pixel.
import { Block } from '../arrays';
import { imaginary, put, real, transformBack } from '../fourier/fft';
import { signalToRows } from '../fourier/rows';
import { add, mul, sub, zipHigh, zipLow } from '../simd';
import { across, BORDER, cells, down, placeOf, stride } from './grid';

/** Transforms four columns from `first` on, and leaves the image's rows in their first cells. */
export function gridColumnsToImage(
  first: u32,
  pixels: i32,
  gains: Block,
  signal: Block,
  turns: Block,
  order: Block,
): void {
  const top = cells + <usize>first * 8;
  memory.fill(signal, 0, down * 32);
  for (let v = -down / 2 - BORDER, at = top; v <= down / 2 + BORDER; v++, at += stride) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    inline.always(
      accumulate(placeOf(signal, order, down, v), realParts(low, high), imaginaryParts(low, high)),
    );
  }
  transformBack(signal, down, turns);
  scalePixels(signal, down, pixels, gains);
  for (let row = 0, at = top; row < pixels; row++, at += stride) {
    const from = pixelAt(signal, down, pixels, row);
    put(at, zipLow(real(from), imaginary(from)), zipHigh(real(from), imaginary(from)));
  }
}

/** Then writes twice the eight rows of the image from `first` on to `rows`. */
export function gridRowsToImage(
  first: u32,
  rows: Block,
  pixels: i32,
  gains: Block,
  signal: Block,
  turns: Block,
  order: Block,
): void {
  memory.fill(signal, 0, across * 32);
  for (let u = -BORDER, at = cells + first * stride; u <= across / 2 + BORDER; u++, at += 8) {
    // With their conjugates at −u, the rows a and b have real transforms. The signal is a + i·b.
    const aRe = realParts(twoRows(at), twoRows(at + 2 * stride));
    const aIm = imaginaryParts(twoRows(at), twoRows(at + 2 * stride));
    const bRe = realParts(twoRows(at + 4 * stride), twoRows(at + 6 * stride));
    const bIm = imaginaryParts(twoRows(at + 4 * stride), twoRows(at + 6 * stride));
    inline.always(accumulate(placeOf(signal, order, across, u), sub(aRe, bIm), add(bRe, aIm)));
    inline.always(accumulate(placeOf(signal, order, across, -u), add(aRe, bIm), sub(bRe, aIm)));
  }
  transformBack(signal, across, turns);
  scalePixels(signal, across, pixels, gains);
  const left = pixels >> 1;
  signalToRows(rows, pixels * 4, 8, pixelAt(signal, across, pixels, 0), left);
  signalToRows(rows + left * 4, pixels * 4, 8, signal, pixels - left);
}

function pixelAt(signal: usize, length: i32, pixels: i32, pixel: i32): usize {
  const index = pixel - (pixels >> 1);
  return signal + <usize>(index < 0 ? index + length : index) * 32;
}

function scalePixels(signal: usize, length: i32, pixels: i32, gains: usize): void {
  for (let pixel = 0; pixel < pixels; pixel++) {
    const at = pixelAt(signal, length, pixels, pixel);
    const gain = v128.load32_splat(gains + <usize>pixel * 4);
    put(at, mul(gain, real(at)), mul(gain, imaginary(at)));
  }
}

function accumulate(at: usize, re: v128, im: v128): void {
  put(at, add(real(at), re), add(imaginary(at), im));
}

/** A cell, and the one below it. */
function twoRows(at: usize): v128 {
  return v128.load64_lane(at + stride, v128.load64_zero(at), 1);
}

function realParts(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 0, 2, 4, 6);
}

function imaginaryParts(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 1, 3, 5, 7);
}
