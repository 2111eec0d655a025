// core/operators/viewFilter.ts for eight views at once. `spectrum` is in the order that
// ../fourier/fft.ts leaves, and divided by `length`; `turns` is that file's too.
import { Block, Sinogram } from '../arrays';
import { imaginary, put, real, transform, transformBack } from '../fourier/fft';
import { rowsToSignal, signalToRows } from '../fourier/rows';
import { bins } from '../geometry';
import { mul } from '../simd';
import { scratch, thread } from '../thread';
import { firstView } from './dataSteps';

export function filterViews(sinogram: Sinogram, spectrum: Block, turns: Block, length: u32): void {
  for (let first = firstView(thread), end = firstView(thread + 1); first < end; first += 8) {
    const rows = sinogram + <usize>first * bins * 4;
    filterRows(rows, min(8, end - first), bins, scratch, spectrum, turns, length);
  }
}

/** Up to eight rows of `width` values, in place. `signal` is room for 32·`length` bytes. */
export function filterRows(
  rows: Block,
  count: u32,
  width: u32,
  signal: Block,
  spectrum: Block,
  turns: Block,
  length: u32,
): void {
  memory.fill(signal, 0, length * 32);
  rowsToSignal(rows, width * 4, count, signal, width);
  transform(signal, length, turns);
  for (let k: usize = 0; k < length; k++) {
    const gain = v128.load32_splat(spectrum + k * 4);
    const at = signal + k * 32;
    put(at, mul(gain, real(at)), mul(gain, imaginary(at)));
  }
  transformBack(signal, length, turns);
  signalToRows(rows, width * 4, count, signal, width);
}
