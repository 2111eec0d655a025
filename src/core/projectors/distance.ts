import type { Footprint, PixelInView } from './pixelInView.ts';

/**
 * The distance-driven projector of De Man and Basu. A bin's two edges mark off a stretch of each
 * image row, and the bin takes the row's mean over that stretch, times its ray's length in the row.
 * Rays that are nearer to the rows than to the columns use the columns, and a bin with rays of both
 * kinds is cut in two at the diagonal.
 */
export const distance: Footprint = (pixel, bin) => {
  let [weight, from] = [0, bin - 0.5];
  for (const diagonal of pixel.diagonals) {
    if (diagonal <= from || diagonal >= bin + 0.5) continue;
    weight += partOfBin(pixel, from, diagonal);
    from = diagonal;
  }
  return weight + partOfBin(pixel, from, bin + 0.5);
};

function partOfBin(pixel: PixelInView, from: number, to: number): number {
  const [start, end] = [crossing(pixel, from), crossing(pixel, to)];
  const overlap = Math.min(end, 0.5) - Math.max(start, -0.5);
  if (overlap <= 0) return 0;
  const length = pixel.geometry.pixelSize / pixel.ray((from + to) / 2).long;
  return ((to - from) * length * overlap) / (end - start);
}

/** Where the ray crosses the middle of the pixel's row or column, from the pixel's centre. */
function crossing(pixel: PixelInView, bin: number): number {
  const { offset, long } = pixel.ray(bin);
  return offset / long;
}
