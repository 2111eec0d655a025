/** The filtering of core/fbp/filterViews.ts, in float32 and for eight views at a time. */
import type { WeightedViews } from '../../../core/fbp/weightedViews.ts';
import { call } from '../calls.ts';
import { storedSpectrum, turnsOf } from '../fourier.ts';
import { inWorkspace, type Workspace } from '../workspace.ts';

/** How many views are transformed together. */
export const BATCH = 8;

export function filterBlocks({ length, spectrum }: WeightedViews) {
  return {
    rows: 4 * BATCH * length,
    filterSignal: 4 * BATCH * spectrum.length,
    spectrum: storedSpectrum(spectrum),
    filterTurns: turnsOf(spectrum.length),
  };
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
  const { geometry, start } = views;
  const { bins, anglesDeg } = geometry;
  const all = [...anglesDeg.keys()];
  const filtered = new Float32Array(all.length * bins);
  inWorkspace(filterBlocks(views), (space) => {
    for (let first = 0; first < all.length; first += BATCH) {
      filterBatch(space, views, all.slice(first, first + BATCH)).forEach((row, k) =>
        filtered.set(row.subarray(start, start + bins), (first + k) * bins),
      );
    }
  });
  return filtered;
}
