/** Opposite views are mirror images wherever both hold the ray, even if they are truncated. */
import { dot } from '../../core/vector.ts';
import { indexOfLeast, vertex } from '../centre/estimate.ts';
import { smooth } from '../centre/opposites.ts';
import { mean, type Plane } from '../prepare/plane.ts';
import type { Fit } from './misfit.ts';
import { calmed } from './sample.ts';

/** A narrower overlap than this share of the detector can match by chance. */
const LEAST_OVERLAP = 0.15;

/** Both planes are parallel, and each view of `opposite` is half a turn on from that of `plane`. */
export function fitMirrored(plane: Plane, opposite: Plane): Fit {
  const { columns } = plane;
  const [these, those] = [plane, opposite].map((one) => changesByColumn(smooth(one)));
  const [here, there] = [these, those].map((all) => all.map((change) => dot(change, change)));
  const first = Math.ceil(LEAST_OVERLAP * columns);
  // Twice the centre, so that every column mirrors onto a whole column.
  const misfits = Array.from({ length: 2 * (columns - first) - 1 }, (_, i) => {
    const twice = first + i;
    let shared = 0;
    let all = 0;
    for (let j = Math.max(0, twice - columns + 1); j <= Math.min(columns - 1, twice); j++) {
      shared += dot(these[j], those[twice - j]);
      all += here[j] + there[twice - j];
    }
    return all > 0 ? 1 - (2 * shared) / all : 1;
  });
  const best = indexOfLeast(misfits);
  const { offset, curvature } = vertex(misfits, best);
  return {
    misfit: Math.max(0, misfits[best] - (curvature * offset ** 2) / 2),
    centre: (first + best + offset) / 2,
  };
}

/** Each column less its mean, which is the same for every reading of the angles. */
function changesByColumn(plane: Plane): Float64Array[] {
  const change = new Float64Array(plane.views);
  return Array.from({ length: plane.columns }, (_, j) => {
    for (let view = 0; view < change.length; view++)
      change[view] = plane.values[view * plane.columns + j];
    const level = mean(change);
    for (let view = 0; view < change.length; view++) change[view] -= level;
    return calmed(change);
  });
}
