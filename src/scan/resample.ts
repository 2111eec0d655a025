/**
 * Resizes a row-major picture: the mean over each new pixel's area where it shrinks, and linear
 * interpolation where it grows. The outer edges of the two grids coincide.
 */
export function resample(values: Float32Array, from: Size, to: Size): Float32Array {
  const turned = resizeRowsAndTranspose(values, from.height, from.width, to.width);
  return resizeRowsAndTranspose(turned, to.width, from.height, to.height);
}

export interface Size {
  width: number;
  height: number;
}

function resizeRowsAndTranspose(values: Float32Array, rows: number, from: number, to: number) {
  const out = new Float32Array(rows * to);
  const ratio = from / to;
  // Averaging steps over the width of one old pixel is linear interpolation.
  const half = Math.max(1, ratio) / 2;
  for (let row = 0; row < rows; row++) {
    for (let j = 0; j < to; j++) {
      const start = Math.max(0, (j + 0.5) * ratio - half);
      const end = Math.min(from, (j + 0.5) * ratio + half);
      let sum = 0;
      for (let i = Math.floor(start); i < end; i++) {
        sum += values[row * from + i] * (Math.min(end, i + 1) - Math.max(start, i));
      }
      out[j * rows + row] = sum / (end - start);
    }
  }
  return out;
}
