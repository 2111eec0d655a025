// Adds the spectra of views to the grid, each along its line through the origin.
import { Block } from '../arrays';
import { imaginary, real, transform, turnedIm, turnedRe } from '../fourier/fft';
import { rowsToSignal } from '../fourier/rows';
import { add, addTo, highHalves, lowHalves, mul, mulAdd, splat, sub, zipHigh, zipLow } from '../simd';
import { across, BORDER, cells, down, placeOf, stride } from './grid';

/** The kernel is tabulated at 2⁶ steps in a cell, as in ../../fbp/griddingKernel.ts. */
const STEP_BITS = 6;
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
    spreadValues(valueRe, valueIm, u, v, kernel);

    u = i32x4.add(u, v128.load(lines));
    v = i32x4.add(v, v128.load(lines, 16));
    const next = turnedRe(cos, sin, v128.load(lines, 32), v128.load(lines, 48));
    sin = turnedIm(cos, sin, v128.load(lines, 32), v128.load(lines, 48));
    cos = next;
  }
}

const CYCLES: f32 = 1.0 / 4294967296.0;

@inline function spreadValues(re: v128, im: v128, u: v128, v: v128, kernel: usize): void {
  // A value at u < 0 gives the same real image as its conjugate at (−u, −v).
  const flip = v128.and(u, i32x4.splat(i32.MIN_VALUE));
  const x = mul(v128.xor(f32x4.convert_i32x4_s(u), flip), splat(<f32>across * CYCLES));
  const y = mul(v128.xor(f32x4.convert_i32x4_s(v), flip), splat(<f32>down * CYCLES));
  const low = zipLow(re, v128.xor(im, flip));
  const high = zipHigh(re, v128.xor(im, flip));

  const xSteps = mul(x, splat(<f32>STEPS));
  const ySteps = mul(y, splat(<f32>STEPS));
  // The kernel's first cell is one before the value's own.
  const origin = cells + <usize>(down / 2 + BORDER - 1) * stride + (BORDER - 1) * 8;
  spreadTwo(low, zipLow(xSteps, ySteps), origin, kernel);
  spreadTwo(high, zipHigh(xSteps, ySteps), origin, kernel);
}

/** `values` is (re im re im), and `places` is (x y x y) in steps of the kernel's table. */
@inline function spreadTwo(values: v128, places: v128, origin: usize, kernel: usize): void {
  const floors = f32x4.floor(places);
  const rest = sub(places, floors);
  const steps = i32x4.trunc_sat_f32x4_s(floors);
  const x0 = i32x4.extract_lane(steps, 0);
  const y0 = i32x4.extract_lane(steps, 1);
  addToCells(
    origin + <usize>(y0 >> STEP_BITS) * stride + <usize>(x0 >> STEP_BITS) * 8,
    lowHalves(values, values),
    tapsAt(kernel, x0, v128.shuffle<f32>(rest, rest, 0, 0, 0, 0)),
    tapsAt(kernel, y0, v128.shuffle<f32>(rest, rest, 1, 1, 1, 1)),
  );
  const x1 = i32x4.extract_lane(steps, 2);
  const y1 = i32x4.extract_lane(steps, 3);
  addToCells(
    origin + <usize>(y1 >> STEP_BITS) * stride + <usize>(x1 >> STEP_BITS) * 8,
    highHalves(values, values),
    tapsAt(kernel, x1, v128.shuffle<f32>(rest, rest, 2, 2, 2, 2)),
    tapsAt(kernel, y1, v128.shuffle<f32>(rest, rest, 3, 3, 3, 3)),
  );
}

/** Adds a value, given twice, to the 4 × 4 cells that begin at `at`. */
@inline function addToCells(at: usize, value: v128, xTaps: v128, yTaps: v128): void {
  const left = mul(value, zipLow(xTaps, xTaps));
  const right = mul(value, zipHigh(xTaps, xTaps));
  addToRow(at, left, right, v128.shuffle<f32>(yTaps, yTaps, 0, 0, 0, 0));
  addToRow(at + stride, left, right, v128.shuffle<f32>(yTaps, yTaps, 1, 1, 1, 1));
  addToRow(at + 2 * stride, left, right, v128.shuffle<f32>(yTaps, yTaps, 2, 2, 2, 2));
  addToRow(at + 3 * stride, left, right, v128.shuffle<f32>(yTaps, yTaps, 3, 3, 3, 3));
}

/** For each step, the table holds the four taps and their change to the next step. */
@inline function tapsAt(kernel: usize, step: i32, rest: v128): v128 {
  const at = kernel + <usize>(step & (STEPS - 1)) * 32;
  return mulAdd(rest, v128.load(at, 16), v128.load(at));
}

@inline function addToRow(at: usize, left: v128, right: v128, tap: v128): void {
  addTo(at, mul(tap, left));
  addTo(at + 16, mul(tap, right));
}
