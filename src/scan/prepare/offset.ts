/** A constant that was added to stored line integrals, as electron microscopes do to fit integers. */
import { quantile } from '../../core/vector.ts';
import { endMeans } from './air.ts';
import { levelOf, mean, median, noiseOf, type Plane } from './plane.ts';

/** An offset below this share of the object's contrast is left, as measured air is never exactly 0. */
export const LEAST_OFFSET = 0.05;

/**
 * The level of the vacuum, or 0. Vacuum is the same at both ends of the views and stays so further
 * in, whereas an object that is cut off thickens inwards, or changes as it turns.
 */
export function findOffset(plane: Plane): number {
  if (plane.columns < 16) return 0;
  const width = Math.max(1, Math.round(plane.columns / 50));
  const [outer, inner] = [0, 1].map((inset) => endMeans(plane, inset, width));
  const ends = outer.flatMap((side) => [...side]);
  const level = median(ends);
  const noise = noiseOf(plane);
  const [height, depth] = [levelOf(plane, 0.995) - level, level - levelOf(plane, 0.005)];
  const contrast = Math.max(height, depth);
  if (!(contrast > 4 * noise && Math.abs(level) > LEAST_OFFSET * contrast)) return 0;

  const scatter = noise / Math.sqrt(width);
  const error = 1.25 * scatter * Math.sqrt(2 / ends.length);
  if (Math.abs(level) < 5 * error) return 0;
  const departures = ends.map((end) => Math.abs(end - level));
  // No object is less than nothing, so below zero even a vacuum that only some views show will do.
  const belowObject = level < 0 && depth < 4 * noise + 0.02 * contrast;
  if (quantile(departures, belowObject ? 0.5 : 0.8) > 2.5 * scatter + 0.01 * contrast) return 0;
  if (belowObject) return level;
  // What darkens a positive level is more likely an object in a beam than a negative one.
  const darkened =
    depth > 4 * noise + 0.2 * height ||
    mean(plane.values.filter(Number.isFinite)) < level + 3 * error;
  if (level > 0 && darkened) return 0;

  const rises = outer.flatMap((side, k) => Array.from(side, (end, view) => inner[k][view] - end));
  const rise = median(rises);
  // A slope that the noise could hide would do for an object three times as wide as the detector.
  const hidden = Math.max(0.005 * Math.abs(level), 0.01 * contrast);
  const isLevel = Math.abs(rise) < 2.5 * error + 0.0005 * contrast && error < hidden;
  return isLevel ? level : 0;
}
