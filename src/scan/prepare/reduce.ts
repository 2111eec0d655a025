/** Keeping some of the views, and binning the columns. */
import { InputError } from '../../core/errors.ts';
import type { ScanOptions } from '../options.ts';
import { binColumns, pickViews, type Plane } from './plane.ts';

/** The rows to keep, where row k holds the file's view `order[k]`. */
export function keptRows(order: readonly number[], { views, every = 1 }: ScanOptions): number[] {
  const { start, end } = views ?? { start: 0, end: order.length };
  if (start >= end || end > order.length) {
    throw new InputError(
      `The views from ${start} up to ${end} are not a range within the scan's ${order.length}. Give a start below the end, and an end of at most ${order.length}.`,
    );
  }
  return [...order.keys()]
    .filter((row) => order[row] >= start && order[row] < end)
    .filter((_, i) => i % every === 0);
}

/** New arrays. A bin counts as measured if at least half of its columns were. */
export function reduce(
  plane: Plane,
  mask: Uint8Array | undefined,
  rows: number[],
  binning: number,
) {
  if (binning > plane.columns) {
    throw new InputError(
      `Binning by ${binning} leaves nothing of ${plane.columns} columns. Bin by less.`,
    );
  }
  const shrink = (values: Float32Array) => {
    const picked = pickViews({ ...plane, values }, rows);
    return (binning > 1 ? binColumns(picked, binning) : picked).values;
  };
  const sinogram = shrink(plane.values);
  const kept = mask && new Uint8Array(shrink(new Float32Array(mask)).map(Math.round));
  return kept?.includes(0) ? { sinogram, mask: kept } : { sinogram };
}
