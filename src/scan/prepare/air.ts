/** The ends of the views, where the beam should pass through air alone. */
import { quantile } from '../../core/vector.ts';
import { brief } from '../findings.ts';
import { doubt, type ScanWarning } from '../warnings.ts';
import { levelOf, mean, viewOf, type Plane } from './plane.ts';

/** The ends count as air while they stay under this fraction of the largest line integrals. */
const AIR_TOLERANCE = 0.05;

const bandWidth = (columns: number) =>
  Math.max(1, Math.min(3, columns >> 3), Math.round(columns / 50));

/** Each view's median in a narrow band at its left and right end, `inset` bands further in. */
export function endLevels(
  plane: Plane,
  inset = 0,
  width = bandWidth(plane.columns),
): Float64Array[] {
  const { values, views, columns } = plane;
  return [inset * width, columns - (inset + 1) * width].map((start) =>
    Float64Array.from({ length: views }, (_, view) => {
      const at = view * columns + start;
      return quantile(values.subarray(at, at + width), 0.5);
    }),
  );
}

/** As `endLevels`, but means, which noise does not bias in a band of few columns. */
export function endMeans(plane: Plane, inset = 0, width = bandWidth(plane.columns)) {
  return [inset * width, plane.columns - (inset + 1) * width].map((start) =>
    Float64Array.from({ length: plane.views }, (_, view) =>
      mean(viewOf(plane, view).subarray(start, start + width)),
    ),
  );
}

/** The intensity of the open beam: the usual level of those ends that are about the brightest. */
export function openBeam(plane: Plane): number {
  const ends = endLevels(plane).flatMap((side) => [...side]);
  const bright = quantile(ends, 0.9);
  // A dark border, such as the shadow of a slit, hides the air at the very ends.
  if (bright < 0.5 * levelOf(plane, 0.9)) return levelOf(plane, 0.9);
  const usual = quantile(
    ends.filter((level) => level >= 0.9 * bright),
    0.5,
  );
  // Air cannot be darker than much of the view: that is a beam which fades towards its edges.
  return levelOf(plane, 0.6) > 1.08 * usual ? levelOf(plane, 0.8) : usual;
}

/** Subtracts from each view the straight line through its two ends. */
export function zeroAir(plane: Plane): void {
  const { values, views, columns } = plane;
  const [left, right] = endLevels(plane);
  const inset = (bandWidth(columns) - 1) / 2;
  const run = Math.max(1, columns - 1 - 2 * inset);
  for (let view = 0; view < views; view++) {
    const slope = (right[view] - left[view]) / run;
    for (let j = 0; j < columns; j++)
      values[view * columns + j] -= left[view] + slope * (j - inset);
  }
}

export interface Ends {
  /** The views do not fall to zero, so something outside the field of view must explain them. */
  truncated: boolean;
  /** They do not even level off: it is the object that reaches the ends, and not an offset. */
  cut: boolean;
  warning?: ScanWarning;
}

/** The size of the largest line integrals. */
export const peakOf = (plane: Plane) => Math.max(levelOf(plane, 0.99), -levelOf(plane, 0.01));

/**
 * Tells air from an offset and from an object that is cut off. Ends within `sigmas` times their
 * noise count as air.
 */
export function judgeEnds(
  plane: Plane,
  airEstimated: boolean,
  { peak = peakOf(plane), sigmas = 2 } = {},
): Ends {
  if (plane.columns < 8) return { truncated: false, cut: false };
  // Narrow bands, so that an object which only just fits is not taken for one that does not.
  const width = Math.max(1, Math.round(plane.columns / 100));
  const [outer, next, inner] = [0, 1, 2].map((inset) => endLevels(plane, inset, width));
  // The medians of a band of pure noise scatter by about the noise, which must not count.
  const tolerance = Math.max(AIR_TOLERANCE * peak, sigmas * noiseAtEnds(plane));
  const highest = Math.max(...outer.map((side) => quantile(side, 0.9)));
  const usual = quantile(
    outer.flatMap((side) => [...side]),
    0.5,
  );
  const rises = (from: Float64Array, to: Float64Array) =>
    quantile(
      to.map((level, view) => level - from[view]),
      0.5,
    ) >
    tolerance / 8;
  const sloping = [0, 1].some(
    (side) => rises(outer[side], next[side]) && rises(next[side], inner[side]),
  );
  const cut = highest - usual > tolerance || (sloping && (highest > tolerance || airEstimated));
  if (cut) {
    const air = airEstimated
      ? ' With no air in view, the estimate of the open beam is too low: give a flat.'
      : '';
    return {
      truncated: true,
      cut,
      warning: doubt(
        `The object seems wider than the detector: the views are truncated, and air is not near zero at their ends. Values near the edge of the field of view are less certain.${air}`,
      ),
    };
  }
  if (Math.abs(usual) <= tolerance) return { truncated: false, cut };
  return {
    truncated: usual > 0,
    cut,
    warning: doubt(
      `Air is not near zero: the views end at about ${brief(Number(usual.toPrecision(2)))}, where the largest values are ${brief(Number(peak.toPrecision(2)))}. Either the object is wider than the detector and the views are truncated, or the beam differs from the flat, which setting air to zero corrects.`,
      { label: 'Set air to zero', options: { zeroAir: true } },
    ),
  };
}

/** A robust standard deviation, from second differences across the outermost columns. */
function noiseAtEnds({ values, views, columns }: Plane): number {
  const bends = Array.from({ length: 2 * views }, (_, i) => {
    const at = (i >> 1) * columns + (i & 1 ? columns - 3 : 0);
    return Math.abs(values[at] - 2 * values[at + 1] + values[at + 2]);
  });
  return quantile(bends, 0.5) / (0.6745 * Math.sqrt(6));
}
