import type { Vector } from '../vector.ts';

/**
 * Continues a view past both ends of the detector. The ramp filter turns the step at the end of a
 * truncated view into a bright rim; a view that ends in air gains next to nothing.
 *
 * The measured bins are `row[first]` to `row[first + bins − 1]`, and the rest must be zero.
 * `peak` is the largest magnitude in the sinogram.
 */
export function extendView(row: Vector, first: number, bins: number, peak: number): void {
  for (const [end, outward, room] of [
    [first, -1, first],
    [first + bins - 1, 1, row.length - first - bins],
  ]) {
    const length = Math.min(room, overhang(row, end, outward, bins, peak));
    for (let step = 1; step < length; step++) {
      const s = step / length;
      row[end + outward * step] = row[end] * (1 - s) * (1 + s / 2);
    }
  }
}

/**
 * How many bins the object goes on past `row[end]`, at most its share of `peak` times the
 * detector's width, so that noise at the end is not drawn out. Near the edge of a smooth object the
 * squared line integral falls linearly, so a line through the last squares says where it ends.
 */
function overhang(row: Vector, end: number, outward: number, bins: number, peak: number) {
  if (row[end] === 0 || bins < 4) return 0;
  const count = Math.max(3, Math.round(bins / 16));
  const middle = (count - 1) / 2;
  let moment = 0;
  for (let i = 0; i < count; i++) moment += (i - middle) * row[end - outward * i] ** 2;
  const fall = (12 * moment) / (count * (count * count - 1));
  const longest = (bins * Math.abs(row[end])) / peak;
  return fall > 0 ? Math.min(longest, row[end] ** 2 / fall) : longest;
}

/** The most bins that any view of the sinogram is extended by. */
export function roomToExtend(sinogram: Vector, bins: number, peak: number): number {
  let highest = 0;
  for (let start = 0; start < sinogram.length; start += bins) {
    highest = Math.max(highest, Math.abs(sinogram[start]), Math.abs(sinogram[start + bins - 1]));
  }
  return highest > 0 ? Math.ceil(bins * Math.min(1, highest / peak)) : 0;
}
