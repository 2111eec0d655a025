// core/operators/viewFilter.ts for eight views at once: four lanes, real and imaginary. The
// forward transform leaves its result in bit-reversed order and the inverse takes it so, which
// spares both the reordering; `spectrum` must be in that order, and divided by `length`.
import { Block, Sinogram } from '../arrays';
import { firstView } from './dataSteps';
import { bins } from '../geometry';
import { add, mul, sub } from '../simd';
import { scratch, thread } from '../thread';

/** `turns` holds (cos, sin) of 2πk/length for k below length/2. */
export function filterViews(sinogram: Sinogram, spectrum: Block, turns: Block, length: u32): void {
  const signal = scratch;
  const rowBytes = <usize>bins * 4;
  for (let first = firstView(thread), end = firstView(thread + 1); first < end; first += 8) {
    const lanes = <usize>min(8, end - first);
    memory.fill(signal, 0, length * 32);
    for (let lane: usize = 0; lane < lanes; lane++) {
      const view = sinogram + (first + lane) * rowBytes;
      for (let j: usize = 0; j < rowBytes; j += 4) {
        store<f32>(signal + j * 8 + lane * 4, load<f32>(view + j));
      }
    }
    for (let span = length >> 1; span > 0; span >>= 1) {
      inline.always(butterflies(false, signal, length, span, turns));
    }
    for (let k: usize = 0; k < length; k++) {
      const gain = v128.load32_splat(spectrum + k * 4);
      v128.store(signal + k * 32, mul(gain, v128.load(signal + k * 32)));
      v128.store(signal + k * 32, mul(gain, v128.load(signal + k * 32, 16)), 16);
    }
    for (let span: usize = 1; span < length; span <<= 1) {
      inline.always(butterflies(true, signal, length, span, turns));
    }
    for (let lane: usize = 0; lane < lanes; lane++) {
      const view = sinogram + (first + lane) * rowBytes;
      for (let j: usize = 0; j < rowBytes; j += 4) {
        store<f32>(view + j, load<f32>(signal + j * 8 + lane * 4));
      }
    }
  }
}

function butterflies(inverse: bool, signal: usize, length: usize, span: usize, turns: usize): void {
  const turnStep = (length / span) * 4;
  const gap = span * 32;
  for (let block = signal; block < signal + length * 32; block += 2 * gap) {
    for (let a = block, turn = turns; a < block + gap; a += 32, turn += turnStep) {
      const cos = v128.load32_splat(turn);
      const sin = v128.load32_splat(turn, 4);
      const aRe = v128.load(a);
      const aIm = v128.load(a, 16);
      const bRe = v128.load(a + gap);
      const bIm = v128.load(a + gap, 16);
      if (inverse) {
        const re = sub(mul(bRe, cos), mul(bIm, sin));
        const im = add(mul(bIm, cos), mul(bRe, sin));
        v128.store(a, add(aRe, re));
        v128.store(a, add(aIm, im), 16);
        v128.store(a + gap, sub(aRe, re));
        v128.store(a + gap, sub(aIm, im), 16);
      } else {
        const re = sub(aRe, bRe);
        const im = sub(aIm, bIm);
        v128.store(a, add(aRe, bRe));
        v128.store(a, add(aIm, bIm), 16);
        v128.store(a + gap, add(mul(re, cos), mul(im, sin)));
        v128.store(a + gap, sub(mul(im, cos), mul(re, sin)), 16);
      }
    }
  }
}
