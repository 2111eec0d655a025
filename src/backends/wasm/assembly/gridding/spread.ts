// Adds the spectra of views to the grid, each along its line through the origin.
import { Block } from '../arrays';
import { imaginary, real, transform, turnedIm, turnedRe } from '../fourier/fft';
import { rowsToSignal } from '../fourier/rows';
import { add, highHalves, lowHalves, mul, mulAdd, splat, sub, zipHigh, zipLow } from '../simd';
import { across, BORDER, cells, down, placeOf, stride } from './grid';

/** The kernel is tabulated at 2⁸ steps in a cell, as in ../../fbp/griddingKernel.ts. */
const STEP_BITS = 8;
const STEPS = 1 << STEP_BITS;

/**
 * Puts `count` values of each of eight rows, from `first` on, at `start` in a period of `length`.
 * `gains` has a factor for each frequency. `lines` has four vectors for each four rows: the steps in
 * u and v from one frequency to the next, in 2⁻³² cycles a pixel, and the cosine and sine of the
 * step in phase.
 */
export function spreadViews(
  rows: Block,
  rowBytes: u32,
  first: u32,
  count: u32,
  start: u32,
  lines: Block,
  gains: Block,
  kernel: Block,
  signal: Block,
  turns: Block,
  order: Block,
  length: u32,
): void {
  memory.fill(signal, 0, length * 32);
  rowsToSignal(rows + first * 4, rowBytes, 8, signal + start * 32, count);
  transform(signal, length, turns);
  spreadFour(false, lines, gains, kernel, signal, order, length);
  spreadFour(true, lines + 64, gains, kernel, signal, order, length);
}

function spreadFour(
  second: bool,
  lines: usize,
  gains: usize,
  kernel: usize,
  signal: usize,
  order: usize,
  length: i32,
): void {
  // Whole numbers overflow just as frequencies alias on the pixels.
  let u = i32x4.splat(0);
  let v = i32x4.splat(0);
  let cos = splat(1);
  let sin = splat(0);
  for (let k = 0; k < length; k++) {
    // The real rows are the part of the spectrum with Z(−k) = Z(k)*, and the others are the rest.
    const at = placeOf(signal, order, length, k);
    const mirror = placeOf(signal, order, length, -k);
    const gain = v128.load32_splat(gains + <usize>k * 4);
    const re = second ? add(imaginary(at), imaginary(mirror)) : add(real(at), real(mirror));
    const im = second ? sub(real(mirror), real(at)) : sub(imaginary(at), imaginary(mirror));
    const valueRe = mul(gain, turnedRe(re, im, cos, sin));
    const valueIm = mul(gain, turnedIm(re, im, cos, sin));
    inline.always(spreadValues(valueRe, valueIm, u, v, kernel));

    u = i32x4.add(u, v128.load(lines));
    v = i32x4.add(v, v128.load(lines, 16));
    const next = turnedRe(cos, sin, v128.load(lines, 32), v128.load(lines, 48));
    sin = turnedIm(cos, sin, v128.load(lines, 32), v128.load(lines, 48));
    cos = next;
  }
}

const CYCLES: f32 = 1.0 / 4294967296.0;

function spreadValues(re: v128, im: v128, u: v128, v: v128, kernel: usize): void {
  // A value at u < 0 gives the same real image as its conjugate at (−u, −v).
  const flip = v128.and(u, i32x4.splat(i32.MIN_VALUE));
  const x = mul(v128.xor(f32x4.convert_i32x4_s(u), flip), splat(<f32>(across * STEPS) * CYCLES));
  const y = mul(v128.xor(f32x4.convert_i32x4_s(v), flip), splat(<f32>(down * STEPS) * CYCLES));
  const flipped = v128.xor(im, flip);
  inline.always(spreadTwo(zipLow(re, flipped), zipLow(x, y), kernel));
  inline.always(spreadTwo(zipHigh(re, flipped), zipHigh(x, y), kernel));
}

/** `values` is (re im re im), and `places` is (x y x y) in steps of the kernel's table. */
function spreadTwo(values: v128, places: v128, kernel: usize): void {
  const floors = f32x4.floor(places);
  const rest = sub(places, floors);
  const steps = i32x4.trunc_sat_f32x4_s(floors);
  inline.always(
    addToCells(
      lowHalves(values, values),
      i32x4.extract_lane(steps, 0),
      i32x4.extract_lane(steps, 1),
      v128.shuffle<f32>(rest, rest, 0, 0, 0, 0),
      v128.shuffle<f32>(rest, rest, 1, 1, 1, 1),
      kernel,
    ),
  );
  inline.always(
    addToCells(
      highHalves(values, values),
      i32x4.extract_lane(steps, 2),
      i32x4.extract_lane(steps, 3),
      v128.shuffle<f32>(rest, rest, 2, 2, 2, 2),
      v128.shuffle<f32>(rest, rest, 3, 3, 3, 3),
      kernel,
    ),
  );
}

/** Adds a value, given twice, to the 6 × 6 cells around it. Its own is the third along each axis. */
function addToCells(value: v128, x: i32, y: i32, xRest: v128, yRest: v128, kernel: usize): void {
  const xEntry = kernel + <usize>(x & (STEPS - 1)) * 64;
  const yEntry = kernel + <usize>(y & (STEPS - 1)) * 64;
  const xTaps = fourTaps(xEntry, xRest);
  const xLast = fourTaps(xEntry + 16, xRest);
  const a = mul(value, zipLow(xTaps, xTaps));
  const b = mul(value, zipHigh(xTaps, xTaps));
  const c = mul(value, zipLow(xLast, xLast));
  const yTaps = fourTaps(yEntry, yRest);
  const yLast = fourTaps(yEntry + 16, yRest);
  const step = stride;
  const row = (y >> STEP_BITS) + (down >> 1) + BORDER - 2;
  const at = cells + <usize>row * step + <usize>((x >> STEP_BITS) + BORDER - 2) * 8;
  inline.always(addToRow(at, a, b, c, v128.shuffle<f32>(yTaps, yTaps, 0, 0, 0, 0)));
  inline.always(addToRow(at + step, a, b, c, v128.shuffle<f32>(yTaps, yTaps, 1, 1, 1, 1)));
  inline.always(addToRow(at + 2 * step, a, b, c, v128.shuffle<f32>(yTaps, yTaps, 2, 2, 2, 2)));
  inline.always(addToRow(at + 3 * step, a, b, c, v128.shuffle<f32>(yTaps, yTaps, 3, 3, 3, 3)));
  inline.always(addToRow(at + 4 * step, a, b, c, v128.shuffle<f32>(yLast, yLast, 0, 0, 0, 0)));
  inline.always(addToRow(at + 5 * step, a, b, c, v128.shuffle<f32>(yLast, yLast, 1, 1, 1, 1)));
}

/** An entry of the table has two vectors of taps, and then their change to the next entry. */
function fourTaps(at: usize, rest: v128): v128 {
  return mulAdd(rest, v128.load(at, 32), v128.load(at));
}

function addToRow(at: usize, a: v128, b: v128, c: v128, tap: v128): void {
  v128.store(at, mulAdd(tap, a, v128.load(at)));
  v128.store(at, mulAdd(tap, b, v128.load(at, 16)), 16);
  v128.store(at, mulAdd(tap, c, v128.load(at, 32)), 32);
}
