/** Parallel views from those of a fan: the ray (t, γ) belongs to the parallel view at t − γ. */
import { ViewCircle } from '../centre/viewCircle.ts';
import type { Plane } from '../prepare/plane.ts';

/** Where the rays of one parallel view lie in the fan: γ, and the column with its fraction. */
interface Rays {
  turnsDeg: Float64Array;
  places: Float64Array;
}

/** `slope` is tan γ per column, and 0 in parallel beam. A view that lacks some rays is left out. */
export function createRebinner(scanAnglesDeg: readonly number[]) {
  const circle = new ViewCircle(scanAnglesDeg);
  return (plane: Plane, slope: number, centre: number, wantedDeg: readonly number[]) => {
    const { columns } = plane;
    const rays = evenRays(columns, slope, centre);
    const parallel = new Float32Array(wantedDeg.length * columns);
    const anglesDeg: number[] = [];
    for (const angle of wantedDeg) {
      const whole = fillView(parallel, anglesDeg.length * columns, plane, circle, rays, angle);
      if (whole) anglesDeg.push(angle);
    }
    const views = anglesDeg.length;
    return { values: parallel.subarray(0, views * columns), views, columns, anglesDeg };
  };
}

/** Writes one parallel view from `start` on. False if the fan lacks one of its rays. */
function fillView(
  parallel: Float32Array,
  start: number,
  { values, columns }: Plane,
  circle: ViewCircle,
  { turnsDeg, places }: Rays,
  angleDeg: number,
): boolean {
  for (let j = 0; j < columns; j++) {
    const place = circle.placeOf(angleDeg + turnsDeg[j]);
    if (place < 0) return false;
    const view = place | 0;
    const column = Math.max(0, Math.min(columns - 2, places[j] | 0));
    const share = places[j] - column;
    const a = circle.views[view] * columns + column;
    const b = circle.views[view + 1] * columns + column;
    const before = values[a] + share * (values[a + 1] - values[a]);
    const after = values[b] + share * (values[b + 1] - values[b]);
    parallel[start + j] = before + (place - view) * (after - before);
  }
  return true;
}

/** Rays at even distances from the axis, from the first column's to the last's. */
function evenRays(columns: number, slope: number, centre: number): Rays {
  const sineAt = (column: number) => Math.sin(Math.atan(slope * (column - centre)));
  const [left, right] = [sineAt(0), sineAt(columns - 1)];
  const rays = { turnsDeg: new Float64Array(columns), places: new Float64Array(columns) };
  for (let j = 0; j < columns; j++) {
    const gamma = Math.asin(left + ((right - left) * j) / (columns - 1));
    rays.turnsDeg[j] = (gamma * 180) / Math.PI;
    rays.places[j] = slope ? centre + Math.tan(gamma) / slope : j;
  }
  return rays;
}
