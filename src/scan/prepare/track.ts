/** Two ways to follow the object across the detector, from view to view. */
import { indexOfLeast, vertex } from '../centre/estimate.ts';
import { endMeans } from './air.ts';
import { binColumns, fewerViews, forEachView, mean, noiseOf, viewOf, type Plane } from './plane.ts';

/** The search for a shift begins on views of at most this many bins, over a fifth of them. */
const COARSEST = 64;
/** Views are binned until their slopes have this many times the power of the noise's. */
const CLEAR = 4;

export interface Track {
  /** In columns, one for each view. */
  places: Float64Array;
  /** What noise does to each, as a standard deviation. */
  error: number;
}

/** The centre of mass. It needs air at both ends, and is then exact in a parallel beam. */
export function trackMass(plane: Plane): Track {
  const { views, columns } = plane;
  const [left, right] = endMeans(plane);
  const noise = noiseOf(plane);
  // The air of each view is taken off only where it drifts by more than the noise of measuring it.
  const air = left.map((level, view) => (level + right[view]) / 2);
  const usualAir = mean(air);
  const drifts = mean(air.map((level) => (level - usualAir) ** 2)) > noise ** 2;
  const masses = new Float64Array(views);
  const places = masses.map((_, view) => {
    const level = drifts ? air[view] : usualAir;
    let moment = 0;
    viewOf(plane, view).forEach((value, column) => {
      masses[view] += value - level;
      moment += (value - level) * column;
    });
    return moment / masses[view];
  });
  const lever = Math.hypot(columns / Math.sqrt(12), mean(places) - columns / 2);
  return { places, error: (noise * Math.sqrt(columns) * lever) / Math.abs(mean(masses)) };
}

/**
 * The sum of the shifts that best match each view to the one before. It suits any object, but its
 * errors add up over many views. `misfit` is how far neighbours differ when placed on a track,
 * and `contrast` the variance within a view, to compare that with.
 */
export function trackDetail(plane: Plane) {
  let [finest, factor] = [plane, 1];
  while (finest.columns > COARSEST / 2 && !hasClearSlopes(finest)) {
    [finest, factor] = [binColumns(finest, 2), 2 * factor];
  }
  const levels = [smoothed(finest)];
  while (levels[0].columns > COARSEST) levels.unshift(binColumns(levels[0], 2));

  const places = new Float64Array(plane.views);
  for (let view = 1; view < plane.views; view++) {
    let shift = 0;
    levels.forEach((level, k) => {
      const reach = k === 0 ? Math.ceil(level.columns / 5) : 2;
      const first = Math.round(2 * shift) - reach;
      const costs = Array.from({ length: 2 * reach + 1 }, (_, i) =>
        misfitAt(level, view, first + i),
      );
      const best = indexOfLeast(costs);
      shift = first + best + vertex(costs, best).offset;
    });
    places[view] = places[view - 1] + factor * shift;
  }
  const misfit = (track: Float64Array) =>
    mean(
      track
        .subarray(1)
        .map((place, k) => misfitAt(levels[levels.length - 1], k + 1, (place - track[k]) / factor)),
    );
  const contrast = () => varianceInViews(levels[levels.length - 1]);
  return { places, misfit, contrast };
}

function varianceInViews(plane: Plane): number {
  let sum = 0;
  for (let view = 0; view < plane.views; view++) {
    const values = viewOf(plane, view);
    const level = mean(values);
    sum += mean(values.map((value) => (value - level) ** 2));
  }
  return sum / plane.views;
}

/** The variance of a view, moved back by `shift`, less the view before. Its level does not count. */
function misfitAt({ values, columns }: Plane, view: number, shift: number): number {
  const whole = Math.floor(shift);
  const part = shift - whole;
  const start = Math.max(0, -whole);
  const end = Math.min(columns, columns - 1 - whole);
  let sum = 0;
  let squares = 0;
  for (let i = view * columns + start; i < view * columns + end; i++) {
    const gap = (1 - part) * values[i + whole] + part * values[i + whole + 1] - values[i - columns];
    sum += gap;
    squares += gap * gap;
  }
  return end > start ? squares / (end - start) - (sum / (end - start)) ** 2 : Infinity;
}

function hasClearSlopes(plane: Plane): boolean {
  const { values, columns } = fewerViews(plane, 16);
  const slopes = values.map((value, i) => (i % columns < 4 ? 0 : (value - values[i - 4]) ** 2));
  return mean(slopes) > CLEAR * 2 * noiseOf(plane) ** 2;
}

/** Blurred along the views, so that a misfit is a smooth function of the shift. */
function smoothed(plane: Plane): Plane {
  const { values, views, columns } = plane;
  const blurred = new Float32Array(values.length);
  forEachView(plane, (start, end) => {
    for (let i = start; i < end; i++) {
      const far = values[Math.max(start, i - 2)] + values[Math.min(end - 1, i + 2)];
      const near = values[Math.max(start, i - 1)] + values[Math.min(end - 1, i + 1)];
      blurred[i] = (far + 4 * near + 6 * values[i]) / 16;
    }
  });
  return { values: blurred, views, columns };
}
