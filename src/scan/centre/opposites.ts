/**
 * The centre from rays that were measured twice: in a fan the ray (t, γ) runs back along
 * (t + 180° − 2γ, −γ), and in parallel beam γ is 0. Only rays that the detector holds both ways are
 * compared, so neither truncation nor an axis near one end of the detector disturbs it.
 */
import { angularCoverage, wrap } from '../../core/fbp/viewWeights.ts';
import { binColumns, fromBinned, spread, toBinned, type Plane } from '../prepare/plane.ts';
import { indexOfLeast, vertex, type Estimate } from './estimate.ts';

/** The search leaves out this fraction of the detector at each end. */
const MARGIN = 0.04;
/** The whole range is searched at no more than this many columns, and then refined. */
const COARSE_COLUMNS = 128;
const COMPARED_VIEWS = 120;

export interface Match extends Estimate {
  /** The mean squared difference of the pairs over their variance: 0 alike, 1 unrelated. */
  misfit: number;
}

/** `slope` is tan γ per column: binSize/sourceDetector in a fan, 0 in parallel beam. */
export function centreByOpposites(
  plane: Plane,
  anglesDeg: readonly number[],
  slope: number,
  margin = MARGIN,
): Match {
  const between = viewInterpolator(anglesDeg);
  const hasOpposite = (view: number) =>
    [-1, 0, 1].some((side) =>
      between(anglesDeg[view] + 180 + (side * slope * plane.columns * 180) / Math.PI),
    );
  const paired = [...anglesDeg.keys()].filter(hasOpposite);
  const compared = spread(paired.length, COMPARED_VIEWS).map((i) => paired[i]);

  /** `twice` is twice the centre, so that every column mirrors onto a whole column. */
  function compare({ values, columns }: Plane, twice: number, tangent: number) {
    let [count, sum, squares, differences] = [0, 0, 0, 0];
    for (let j = Math.max(0, twice - columns + 1); j <= Math.min(columns - 1, twice); j++) {
      const turn = 180 - (360 / Math.PI) * Math.atan((j - twice / 2) * tangent);
      for (const view of compared) {
        const other = between(anglesDeg[view] + turn);
        if (!other) continue;
        const a = values[view * columns + j];
        const before = values[other.before * columns + twice - j];
        const b = before + other.fraction * (values[other.after * columns + twice - j] - before);
        count++;
        sum += a + b;
        squares += a * a + b * b;
        differences += (a - b) * (a - b);
      }
    }
    const variation = squares - (sum * sum) / (2 * count);
    return {
      count,
      misfit: count >= 16 && variation > 1e-9 * squares ? differences / variation : 1,
    };
  }

  let factor = 2 ** Math.max(0, Math.ceil(Math.log2(plane.columns / COARSE_COLUMNS)));
  let centre = (plane.columns - 1) / 2;
  let atEdge = false;
  for (let reach = (0.5 - margin) * plane.columns; ; reach = 2 * factor, factor /= 2) {
    const level = smooth(binColumns(plane, factor));
    const first = Math.floor(2 * toBinned(centre - reach, factor));
    const length = Math.ceil((4 * reach) / factor) + 2;
    const tried = Array.from({ length }, (_, i) => compare(level, first + i, slope * factor));
    const misfits = tried.map(({ misfit }) => misfit);
    const best = indexOfLeast(misfits);
    const { offset, curvature } = vertex(misfits, best);
    atEdge ||= best === 0 || best === length - 1;
    centre = fromBinned((first + best + offset) / 2, factor);
    if (factor > 1) continue;
    const { misfit, count } = tried[best];
    // Smoothing, and meeting each pair from both sides, leave about a sixth of them independent.
    const error = atEdge ? 0 : 0.5 * Math.sqrt((12 * misfit) / (count * curvature));
    return { centre, misfit, atEdge, error: misfit < 0.6 ? error : Infinity };
  }
}

/** The fraction of the views whose opposite direction lies within the scan. */
export function oppositeShare(anglesDeg: readonly number[]): number {
  const between = viewInterpolator(anglesDeg);
  return anglesDeg.filter((angle) => between(angle + 180)).length / anglesDeg.length;
}

/** Finds the two views around an angle, or nothing inside a missing wedge. */
export function viewInterpolator(anglesDeg: readonly number[]) {
  const widest = 2.5 * angularCoverage(anglesDeg, 360).stepDeg;
  const views = [...anglesDeg.keys()].toSorted(
    (a, b) => wrap(anglesDeg[a], 360) - wrap(anglesDeg[b], 360),
  );
  const origin = wrap(anglesDeg[views[0]], 360);
  const at = Float64Array.from([...views.map((view) => wrap(anglesDeg[view], 360) - origin), 360]);
  return (angleDeg: number) => {
    const angle = wrap(angleDeg - origin + 1e-6, 360);
    let [low, high] = [0, views.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (at[middle] <= angle) low = middle;
      else high = middle;
    }
    const gap = at[high] - at[low];
    if (gap > widest && angle - at[low] > 1e-3) return undefined;
    return {
      before: views[low],
      after: views[high % views.length],
      fraction: (angle - at[low]) / gap,
    };
  };
}

/** A binomial blur along the views, which rounds the misfit into a parabola and calms noise. */
export function smooth({ values, views, columns }: Plane): Plane {
  const blurred = values.map((value, i) => {
    const j = i % columns;
    return j === 0 || j === columns - 1 ? value : (values[i - 1] + 2 * value + values[i + 1]) / 4;
  });
  return { values: blurred, views, columns };
}
