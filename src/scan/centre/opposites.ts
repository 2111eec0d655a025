/**
 * The centre from rays that were measured twice: in a fan the ray (t, γ) runs back along
 * (t + 180° − 2γ, −γ), and in parallel beam γ is 0. Only rays that the detector holds both ways are
 * compared, so neither truncation nor an axis near one end of the detector disturbs it.
 */
import {
  binColumns,
  forEachView,
  fromBinned,
  spread,
  toBinned,
  type Plane,
} from '../prepare/plane.ts';
import { indexOfLeast, vertex, type Estimate } from './estimate.ts';
import { ViewCircle } from './viewCircle.ts';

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
  const circle = new ViewCircle(anglesDeg);
  const hasOpposite = (view: number) =>
    [-1, 0, 1].some((side) =>
      circle.covers(anglesDeg[view] + 180 + (side * slope * plane.columns * 180) / Math.PI),
    );
  const paired = [...anglesDeg.keys()].filter(hasOpposite);
  const compared = spread(paired.length, COMPARED_VIEWS).map((i) => paired[i]);

  const known = new Map<number, Float64Array>();
  /** For each compared view, the place of the view that holds its ray at tan γ run backwards. */
  function placesAt(tangent: number): Float64Array {
    let places = known.get(tangent);
    if (!places) {
      const turn = 180 - (360 / Math.PI) * Math.atan(tangent);
      known.set(tangent, (places = new Float64Array(compared.length)));
      for (let k = 0; k < places.length; k++)
        places[k] = circle.placeOf(anglesDeg[compared[k]] + turn);
    }
    return places;
  }

  /** `twice` is twice the centre, so that every column mirrors onto a whole column. */
  function compare({ values, columns }: Plane, twice: number, tangent: number) {
    const { views } = circle;
    let count = 0;
    let sum = 0;
    let squares = 0;
    let differences = 0;
    for (let j = Math.max(0, twice - columns + 1); j <= Math.min(columns - 1, twice); j++) {
      const places = placesAt((j - twice / 2) * tangent);
      for (let k = 0; k < places.length; k++) {
        if (places[k] < 0) continue;
        const other = places[k] | 0;
        const a = values[compared[k] * columns + j];
        const before = values[views[other] * columns + twice - j];
        const after = values[views[other + 1] * columns + twice - j];
        const b = before + (places[k] - other) * (after - before);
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
    const level = smooth(factor > 1 ? binColumns(plane, factor) : plane);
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
  const circle = new ViewCircle(anglesDeg);
  return anglesDeg.filter((angle) => circle.covers(angle + 180)).length / anglesDeg.length;
}

/** A binomial blur along the views, which rounds the misfit into a parabola and calms noise. */
export function smooth(plane: Plane): Plane {
  const { values, views, columns } = plane;
  const blurred = values.slice();
  forEachView(plane, (start, end) => {
    for (let i = start + 1; i < end - 1; i++)
      blurred[i] = (values[i - 1] + 2 * values[i] + values[i + 1]) / 4;
  });
  return { values: blurred, views, columns };
}
