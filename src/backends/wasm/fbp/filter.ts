/** The filtering of core/fbp/filterViews.ts, in float32 and for eight views at a time. */
import type { WeightedViews } from '../../../core/fbp/weightedViews.ts';
import { sinogramLength } from '../../../core/geometry.ts';
import { call } from '../calls.ts';
import { storedSpectrum, turnsOf } from '../fourier.ts';
import { inWorkspace, type Workspace } from '../workspace.ts';

/** How many views are transformed together. */
export const BATCH = 8;

/** The rows of a cone share a few spectra. */
const tables = new WeakMap<Float64Array, { spectrum: Float32Array; filterTurns: Float32Array }>();

export function filterBlocks({ length, spectrum }: WeightedViews) {
  const known = tables.get(spectrum) ?? {
    spectrum: storedSpectrum(spectrum),
    filterTurns: turnsOf(spectrum.length),
  };
  tables.set(spectrum, known);
  return { rows: 4 * BATCH * length, filterSignal: 4 * BATCH * spectrum.length, ...known };
}

/** Fills the block `rows` with a batch of filtered views, and any rows that are left with zeros. */
export function filterBatch(
  { at, buffer, run }: Workspace<ReturnType<typeof filterBlocks>>,
  { length, spectrum, write }: WeightedViews,
  batch: readonly number[],
): Float32Array[] {
  const all = new Float32Array(buffer, at.rows, BATCH * length).fill(0);
  const rows = batch.map((_, k) => all.subarray(k * length, (k + 1) * length));
  rows.forEach((row, k) => write(batch[k], row));
  run(
    call('filterRows', {
      rows: at.rows,
      count: batch.length,
      width: length,
      signal: at.filterSignal,
      spectrum: at.spectrum,
      turns: at.filterTurns,
      length: spectrum.length,
    }),
  );
  return rows;
}

export function filterViews(views: WeightedViews): Float32Array {
  const filtered = new Float32Array(sinogramLength(views.geometry));
  filterInto(views, filtered, views.geometry.bins);
  return filtered;
}

/** Each view begins `stride` values after the last. */
export function filterInto(views: WeightedViews, filtered: Float32Array, stride: number): void {
  const { geometry, start } = views;
  const { bins, anglesDeg } = geometry;
  const all = [...anglesDeg.keys()];
  inWorkspace(filterBlocks(views), (space) => {
    for (let first = 0; first < all.length; first += BATCH) {
      filterBatch(space, views, all.slice(first, first + BATCH)).forEach((row, k) =>
        filtered.set(row.subarray(start, start + bins), (first + k) * stride),
      );
    }
  });
}
