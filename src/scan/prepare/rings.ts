import { quantile } from '../../core/vector.ts';
import { columnOf, spread, type Plane } from './plane.ts';

/** Each column's values are summed up by this many quantiles, in this many equal bands. */
const QUANTILES = 63;
const BANDS = 3;

/**
 * Removes the stripes that become rings, by sorting (Vo, Atwood and Drakopoulos, Optics Express 26,
 * 2018). Neighbouring columns see nearly the same set of values over a scan, only in another order,
 * so what a column's quantiles have above the median of its neighbours' is its own fault.
 *
 * The fault is taken once each for the low, middle and high values, and interpolated. Correcting
 * rank by rank would also cut the peak of every dense feature where its trace turns round.
 */
export function removeRings(plane: Plane): Plane {
  const { views, columns } = plane;
  const ranks = spread(views, QUANTILES);
  const quantiles = ranks.map(() => new Float32Array(columns));
  for (let j = 0; j < columns; j++) {
    const sorted = columnOf(plane, j).toSorted();
    ranks.forEach((rank, k) => (quantiles[k][j] = sorted[rank]));
  }
  const reach = Math.min(10, Math.max(2, Math.round(columns / 100)));
  const excess = quantiles.map((row) => aboveMedian(row, reach));

  const values = new Float32Array(plane.values.length);
  const bands = Math.min(BANDS, ranks.length);
  for (let j = 0; j < columns; j++) {
    const bandMedians = (rows: Float32Array[]) =>
      Array.from({ length: bands }, (_, band) => {
        const within = rows.slice((band * rows.length) / bands, ((band + 1) * rows.length) / bands);
        return quantile(
          within.map((row) => row[j]),
          0.5,
        );
      });
    const [levels, faults] = [bandMedians(quantiles), bandMedians(excess)];
    for (let i = j; i < values.length; i += columns) {
      values[i] = plane.values[i] - interpolate(levels, faults, plane.values[i]);
    }
  }
  return { values, views, columns };
}

/** The window stays centred at the ends, so that a slope has no excess. */
function aboveMedian(row: Float32Array, reach: number): Float32Array {
  return row.map((value, j) => {
    const half = Math.min(reach, j, row.length - 1 - j);
    return value - row.subarray(j - half, j + half + 1).toSorted()[half];
  });
}

/** Piecewise linear through rising `xs`, and constant beyond them. */
function interpolate(xs: number[], ys: number[], x: number): number {
  if (x <= xs[0]) return ys[0];
  for (let k = 1; k < xs.length; k++) {
    if (x <= xs[k])
      return ys[k - 1] + ((ys[k] - ys[k - 1]) * (x - xs[k - 1])) / (xs[k] - xs[k - 1]);
  }
  return ys[ys.length - 1];
}
