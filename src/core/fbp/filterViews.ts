import { createViewFilter } from '../operators/viewFilter.ts';
import type { WeightedViews } from './weightedViews.ts';

/** The sinogram that FBP backprojects, filtered in float64. */
export function filterViews(views: WeightedViews): Float32Array {
  const { geometry, length, start, spectrum, write } = views;
  const { bins, anglesDeg } = geometry;
  const filter = createViewFilter(spectrum, length);
  const filtered = new Float32Array(anglesDeg.length * bins);
  const row = new Float64Array(length);
  for (let view = 0; view < anglesDeg.length; view++) {
    write(view, row.fill(0));
    filter(row, row);
    filtered.set(row.subarray(start, start + bins), view * bins);
  }
  return filtered;
}
