// The image's spectrum on a grid of `across` × `down` frequencies. The image is real, so only the
// half with u ≥ 0 is kept. A cell is a complex float32; the one of the frequency (u, v) is in column
// u + BORDER and row v + down/2 + BORDER.
import { Block } from '../arrays';

/** The cells by which the kernel can reach over an edge, as in ../../fbp/gridding.ts. */
export const BORDER = 3;

export let cells: usize = 0;
/** Bytes from one row to the next. */
export let stride: usize = 0;
export let across: i32 = 0;
export let down: i32 = 0;

export function setGrid(cellsAt: Block, rowBytes: u32, columns: i32, rows: i32): void {
  cells = cellsAt;
  stride = rowBytes;
  across = columns;
  down = rows;
}

/** Where a signal of ../fourier/fft.ts holds the frequency k, which may be negative. */
export function placeOf(signal: usize, order: usize, length: i32, k: i32): usize {
  return signal + <usize>load<u32>(order + <usize>(k < 0 ? k + length : k) * 4) * 32;
}
