/** A sheet that is wider than the field of view: the path through it grows as 1/cos of the tilt. */
import { dot, extent } from '../../core/vector.ts';
import { endLevels } from './air.ts';
import { mean, median, pickViews, spread, viewOf, type Plane } from './plane.ts';

/** The line integrals of the views are about base + depth/cos(angle − normalDeg). */
export interface Slab {
  base: number;
  depth: number;
  normalDeg: number;
  /** The standard deviation of `base`. */
  error: number;
}

/** No ray gets through a slab at a steeper tilt. */
const STEEPEST_DEG = 85;
/** The fit leaves at most this share of how the views' levels vary. */
const MOST_MISFIT = 0.15;

/** With `stated`, the best fit however poor, as long as the views thicken with the tilt. */
export function findSlab(
  whole: Plane,
  allDeg: readonly number[],
  stated = false,
): Slab | undefined {
  const [first, last] = extent(allDeg);
  if (whole.views < (stated ? 3 : 9) || whole.columns < 8) return undefined;
  if (last - first > 2 * STEEPEST_DEG || last - first < (stated ? 1 : 40)) return undefined;
  const views = spread(whole.views, 64);
  const [plane, anglesDeg] = [pickViews(whole, views), views.map((view) => allDeg[view])];
  const levels = Float64Array.from(views, (_, view) => median(viewOf(plane, view)));
  const fitAt = (normalDeg: number, to: Float64Array = levels) => ({
    normalDeg,
    ...fitLine(
      Float64Array.from(anglesDeg, (angle) => 1 / Math.cos(((angle - normalDeg) * Math.PI) / 180)),
      to,
    ),
  });
  let best: ReturnType<typeof fitAt> | undefined;
  for (let normal = last - STEEPEST_DEG; normal <= first + STEEPEST_DEG; normal += 0.25) {
    if (normal < first - 10 || normal > last + 10) continue;
    const fit = fitAt(normal);
    if (fit.depth > 0 && !(best && best.misfit <= fit.misfit)) best = fit;
  }
  if (!best || stated) return best;

  // A beam that fades during the scan is a straight line, and a narrow object leaves the ends alone.
  const curved = best.misfit < 0.5 * fitLine(Float64Array.from(anglesDeg), levels).misfit;
  const { depth, normalDeg } = best;
  const reachesEnds = endLevels(plane, 0, Math.ceil(plane.columns / 10)).every(
    (side) => Math.abs(fitAt(normalDeg, side).depth / depth - 1) < 0.5,
  );
  return best.misfit < MOST_MISFIT && curved && reachesEnds ? best : undefined;
}

/** y ≈ base + depth·x. The misfit is relative to how y varies. */
function fitLine(x: Float64Array, y: Float64Array) {
  const [meanX, meanY] = [mean(x), mean(y)];
  const [dx, dy] = [x.map((value) => value - meanX), y.map((value) => value - meanY)];
  const depth = dot(dx, dy) / dot(dx, dx);
  const rest = Math.max(0, dot(dy, dy) - depth * dot(dx, dy));
  return {
    base: meanY - depth * meanX,
    depth,
    misfit: Math.sqrt(rest / dot(dy, dy)),
    error: Math.sqrt((rest / (x.length - 2)) * (1 / x.length + meanX ** 2 / dot(dx, dx))),
  };
}
