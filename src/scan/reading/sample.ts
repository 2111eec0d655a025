/** A wrong reading shows at a coarse scale already, where there is little noise and little work. */
import { dot, extent } from '../../core/vector.ts';
import { zeroAir } from '../prepare/air.ts';
import { binColumns, columnMeans, pickViews, spread, type Plane } from '../prepare/plane.ts';

const MOST = { columns: 64, views: 90 };
/** About how many independent views are left of a scan once neighbours are summed. */
const CALMED_VIEWS = 18;
export const LEAST = { columns: 16, views: 16 };

export interface Sample {
  plane: Plane;
  /** The same with air at zero. */
  levelled: Plane;
  /** The rows of the whole sinogram that it holds. */
  rows: number[];
  /** Columns of the whole sinogram in one of its own. */
  binning: number;
}

/** Undefined for a sinogram that is too small to judge. */
export function sampleOf(whole: Plane): Sample | undefined {
  if (whole.views < LEAST.views || whole.columns < LEAST.columns) return undefined;
  const rows = spread(whole.views, MOST.views);
  const binning = Math.ceil(whole.columns / MOST.columns);
  const plane = binColumns(pickViews(whole, rows), binning);
  const levelled = { ...plane, values: plane.values.slice() };
  zeroAir(levelled);
  return { plane, levelled, rows, binning };
}

/** Sums of neighbouring views. Noise and jitter differ from one to the next, and a wrong reading's error does not. */
export function calmed(byView: Float64Array): Float64Array {
  const width = Math.ceil(byView.length / CALMED_VIEWS);
  const sums = byView.slice(width - 1);
  for (let back = 1; back < width; back++)
    for (let i = 0; i < sums.length; i++) sums[i] += byView[i + width - 1 - back];
  return sums;
}

/** Whether the mean view rises from ends that are low, as that of an object in air does. */
export function hasMass({ plane, levelled: { values, columns } }: Sample): boolean {
  const rise = columnMeans(values, columns);
  const [least, most] = extent(columnMeans(plane.values, columns));
  const mass = rise.reduce((sum, value) => sum + value);
  return mass > 0.7 * dot(rise, rise.map(Math.sign)) && least < 0.5 * most;
}
