// Four complex FFTs at once, in place. A value of a signal is 32 bytes: four real parts, then four
// imaginary parts. The length is even, and has no prime factors but 2 and 3.
//
// `transform` leaves the frequencies in digit-reversed order and `transformBack` takes them so, which
// spares both the reordering; ../../fourier.ts gives that order. Neither divides by the length.
// `turns` holds (cos, sin) of 2πk/length for k below length/2.
import { add, mul, splat, sub } from '../simd';

export function transform(signal: usize, length: usize, turns: usize): void {
  const end = signal + length * 32;
  let size = length;
  for (; size % 3 === 0; size /= 3) splitInThree(signal, end, size, turns, (length / size) * 8);
  for (; size >= 4; size >>= 2) splitInFour(signal, end, size, turns, (length / size) * 8);
  if (size === 2) sumsAndDifferences(signal, end);
}

export function transformBack(signal: usize, length: usize, turns: usize): void {
  const end = signal + length * 32;
  const twos = ctz(length);
  if (twos & 1) sumsAndDifferences(signal, end);
  let size: usize = 1 << (twos & 1);
  while (size < 1 << twos) {
    size <<= 2;
    joinFour(signal, end, size, turns, (length / size) * 8);
  }
  while (size < length) {
    size *= 3;
    joinThree(signal, end, size, turns, (length / size) * 8);
  }
}

export function real(at: usize): v128 {
  return v128.load(at);
}
export function imaginary(at: usize): v128 {
  return v128.load(at, 16);
}
export function put(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
}

/** The parts of (re + i·im)(cos + i·sin). */
export function turnedRe(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return sub(mul(re, cos), mul(im, sin));
}
export function turnedIm(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return add(mul(im, cos), mul(re, sin));
}

/** Stores (re + i·im)(cos − i·sin). */
function putTurnedBack(at: usize, re: v128, im: v128, cos: v128, sin: v128): void {
  put(at, add(mul(re, cos), mul(im, sin)), sub(mul(im, cos), mul(re, sin)));
}

function sumsAndDifferences(signal: usize, end: usize): void {
  for (let a = signal; a < end; a += 64) {
    const bRe = real(a + 32);
    const bIm = imaginary(a + 32);
    put(a + 32, sub(real(a), bRe), sub(imaginary(a), bIm));
    put(a, add(real(a), bRe), add(imaginary(a), bIm));
  }
}

const SIN_60: f32 = 0.8660254037844386;

// Each pass works on blocks of `size` values. `step` is the bytes between the turns that it uses.

function splitInThree(signal: usize, end: usize, size: usize, turns: usize, step: usize): void {
  const gap = (size / 3) * 32;
  for (let block = signal; block < end; block += 3 * gap) {
    for (let a = block, turn = turns; a < block + gap; a += 32, turn += step) {
      const b = a + gap;
      const c = b + gap;
      const cos = v128.load32_splat(turn);
      const sin = v128.load32_splat(turn, 4);
      const sumRe = add(real(b), real(c));
      const sumIm = add(imaginary(b), imaginary(c));
      const oddRe = mul(splat(SIN_60), sub(imaginary(b), imaginary(c)));
      const oddIm = mul(splat(SIN_60), sub(real(c), real(b)));
      const evenRe = sub(real(a), mul(splat(0.5), sumRe));
      const evenIm = sub(imaginary(a), mul(splat(0.5), sumIm));
      put(a, add(real(a), sumRe), add(imaginary(a), sumIm));
      inline.always(putTurnedBack(b, add(evenRe, oddRe), add(evenIm, oddIm), cos, sin));
      const cos2 = turnedRe(cos, sin, cos, sin);
      const sin2 = turnedIm(cos, sin, cos, sin);
      inline.always(putTurnedBack(c, sub(evenRe, oddRe), sub(evenIm, oddIm), cos2, sin2));
    }
  }
}

function joinThree(signal: usize, end: usize, size: usize, turns: usize, step: usize): void {
  const gap = (size / 3) * 32;
  for (let block = signal; block < end; block += 3 * gap) {
    for (let a = block, turn = turns; a < block + gap; a += 32, turn += step) {
      const b = a + gap;
      const c = b + gap;
      const cos = v128.load32_splat(turn);
      const sin = v128.load32_splat(turn, 4);
      const cos2 = turnedRe(cos, sin, cos, sin);
      const sin2 = turnedIm(cos, sin, cos, sin);
      const bRe = turnedRe(real(b), imaginary(b), cos, sin);
      const bIm = turnedIm(real(b), imaginary(b), cos, sin);
      const cRe = turnedRe(real(c), imaginary(c), cos2, sin2);
      const cIm = turnedIm(real(c), imaginary(c), cos2, sin2);
      const sumRe = add(bRe, cRe);
      const sumIm = add(bIm, cIm);
      const oddRe = mul(splat(SIN_60), sub(cIm, bIm));
      const oddIm = mul(splat(SIN_60), sub(bRe, cRe));
      const evenRe = sub(real(a), mul(splat(0.5), sumRe));
      const evenIm = sub(imaginary(a), mul(splat(0.5), sumIm));
      put(a, add(real(a), sumRe), add(imaginary(a), sumIm));
      put(b, add(evenRe, oddRe), add(evenIm, oddIm));
      put(c, sub(evenRe, oddRe), sub(evenIm, oddIm));
    }
  }
}

/** Two halvings in one pass, so the quarters hold the frequencies 0, 2, 1 and 3 modulo 4. */
function splitInFour(signal: usize, end: usize, size: usize, turns: usize, step: usize): void {
  const gap = size * 8;
  for (let block = signal; block < end; block += 4 * gap) {
    for (let a = block, turn: usize = 0; a < block + gap; a += 32, turn += step) {
      const b = a + gap;
      const c = b + gap;
      const d = c + gap;
      const acRe = add(real(a), real(c));
      const acIm = add(imaginary(a), imaginary(c));
      const bdRe = add(real(b), real(d));
      const bdIm = add(imaginary(b), imaginary(d));
      const evenRe = sub(real(a), real(c));
      const evenIm = sub(imaginary(a), imaginary(c));
      const oddRe = sub(imaginary(b), imaginary(d));
      const oddIm = sub(real(d), real(b));
      put(a, add(acRe, bdRe), add(acIm, bdIm));
      const cos2 = v128.load32_splat(turns + 2 * turn);
      const sin2 = v128.load32_splat(turns + 2 * turn, 4);
      inline.always(putTurnedBack(b, sub(acRe, bdRe), sub(acIm, bdIm), cos2, sin2));
      const cos = v128.load32_splat(turns + turn);
      const sin = v128.load32_splat(turns + turn, 4);
      inline.always(putTurnedBack(c, add(evenRe, oddRe), add(evenIm, oddIm), cos, sin));
      const cos3 = turnedRe(cos2, sin2, cos, sin);
      const sin3 = turnedIm(cos2, sin2, cos, sin);
      inline.always(putTurnedBack(d, sub(evenRe, oddRe), sub(evenIm, oddIm), cos3, sin3));
    }
  }
}

function joinFour(signal: usize, end: usize, size: usize, turns: usize, step: usize): void {
  const gap = size * 8;
  for (let block = signal; block < end; block += 4 * gap) {
    for (let a = block, turn: usize = 0; a < block + gap; a += 32, turn += step) {
      const b = a + gap;
      const c = b + gap;
      const d = c + gap;
      const cos = v128.load32_splat(turns + turn);
      const sin = v128.load32_splat(turns + turn, 4);
      const cos2 = v128.load32_splat(turns + 2 * turn);
      const sin2 = v128.load32_splat(turns + 2 * turn, 4);
      const cos3 = turnedRe(cos2, sin2, cos, sin);
      const sin3 = turnedIm(cos2, sin2, cos, sin);
      const bRe = turnedRe(real(b), imaginary(b), cos2, sin2);
      const bIm = turnedIm(real(b), imaginary(b), cos2, sin2);
      const cRe = turnedRe(real(c), imaginary(c), cos, sin);
      const cIm = turnedIm(real(c), imaginary(c), cos, sin);
      const dRe = turnedRe(real(d), imaginary(d), cos3, sin3);
      const dIm = turnedIm(real(d), imaginary(d), cos3, sin3);
      const abRe = add(real(a), bRe);
      const abIm = add(imaginary(a), bIm);
      const evenRe = sub(real(a), bRe);
      const evenIm = sub(imaginary(a), bIm);
      const cdRe = add(cRe, dRe);
      const cdIm = add(cIm, dIm);
      const oddRe = sub(dIm, cIm);
      const oddIm = sub(cRe, dRe);
      put(a, add(abRe, cdRe), add(abIm, cdIm));
      put(b, add(evenRe, oddRe), add(evenIm, oddIm));
      put(c, sub(abRe, cdRe), sub(abIm, cdIm));
      put(d, sub(evenRe, oddRe), sub(evenIm, oddIm));
    }
  }
}
