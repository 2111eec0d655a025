/**
 * The kernel that spreads a value over six cells of the grid along each axis: the "exponential of
 * a semicircle" exp(β(√(1 − z²) − 1)), for z from −1 to 1.
 */

/** With four, a flat region would be off by 10⁻³, which is more than backprojection's own error. */
const TAPS = 6;
/** Steps of the table in one cell, as in assembly/gridding/spread.ts. */
const STEPS = 256;

/** The grid has at least this many frequencies for each pixel, along either axis. */
export const OVERSAMPLING = 1.5;

/** Its transform falls off just short of where the image's first copy begins. */
const BETA = 0.97 * Math.PI * TAPS * (1 - 1 / (2 * OVERSAMPLING));

function kernel(cells: number): number {
  return Math.exp(BETA * (Math.sqrt(1 - ((2 * cells) / TAPS) ** 2) - 1));
}

/** For each step, the taps of a value that far past the third cell, and their change to the next. */
export function kernelTable(): Float32Array {
  // Both are padded to two vectors.
  const table = new Float32Array(16 * STEPS);
  for (let step = 0; step < STEPS; step++) {
    for (let tap = 0; tap < TAPS; tap++) {
      const distance = tap - 2 - step / STEPS;
      table[16 * step + tap] = kernel(distance);
      table[16 * step + 8 + tap] = kernel(distance - 1 / STEPS) - kernel(distance);
    }
  }
  return table;
}

/** Points of the midpoint rule on half of the kernel. */
const NODES = 16;

/** Spreading multiplies the image by the kernel's transform. These factors undo that along one axis. */
export function kernelCorrection(pixels: number, frequencies: number): Float32Array {
  const width = TAPS / 2 / NODES;
  const middle = Math.floor(pixels / 2);
  const transform = new Float64Array(middle + 1);
  for (let node = 0; node < NODES; node++) {
    const cells = (node + 0.5) * width;
    const [area, turn] = [2 * width * kernel(cells), (2 * Math.PI * cells) / frequencies];
    for (let i = 0; i <= middle; i++) transform[i] += area * Math.cos(turn * i);
  }
  return new Float32Array(pixels).map((_, pixel) => 1 / transform[Math.abs(pixel - middle)]);
}
