/** Keeping some of the views, and binning the columns. */
import { InputError } from '../../core/errors.ts';
import type { Measurements } from '../../core/scan.ts';
import type { ScanOptions } from '../options.ts';
import type { Prepared } from './lineIntegrals.ts';
import { binColumns, pickViews } from './plane.ts';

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

export function checkBinning(binning: number, columns: number): void {
  if (binning > columns)
    throw new InputError(
      `Binning by ${binning} leaves nothing of ${columns} columns. Bin by less.`,
    );
}

/** New arrays. `rayWeights` has the shape of the plane. */
export function reduce(
  { kind, plane, mask, exposure, rayWeights }: Prepared,
  rows: number[],
  { binning = 1 }: ScanOptions,
): Measurements {
  checkBinning(binning, plane.columns);
  const shrink = (values: Float32Array, divisor = binning, kept = rows) => {
    const picked = pickViews({ ...plane, values }, kept);
    return (binning > 1 ? binColumns(picked, binning, divisor) : picked).values;
  };
  // A sum of Poisson counts is a Poisson count, and their mean is not.
  const data: Measurements = { sinogram: shrink(plane.values, kind === 'emission' ? 1 : binning) };
  // A bin counts as measured if at least half of its columns were.
  const measured = mask && new Uint8Array(shrink(new Float32Array(mask)).map(Math.round));
  if (measured?.includes(0)) data.mask = measured;
  if (exposure) {
    const { openBeam } = exposure;
    data.exposure = { ...exposure, ...(openBeam && { openBeam: shrink(openBeam, binning, [0]) }) };
  }
  if (rayWeights) {
    // Weights are inverse variances, and variances add: so a bin has the harmonic mean, which is
    // 0 if any of its columns is left out.
    data.rayWeights = binning > 1 ? inverse(shrink(inverse(rayWeights))) : shrink(rayWeights);
  }
  return data;
}

/** By way of the magnitude, as the inverses of 0 and −0 would cancel to NaN. */
export const inverse = (values: Float32Array) => values.map((value) => 1 / Math.abs(value));
