/** Parallel views from those of a fan: the ray (t, γ) belongs to the parallel view at t − γ. */
import { viewInterpolator } from '../centre/opposites.ts';
import type { Plane } from '../prepare/plane.ts';

/** `slope` is tan γ per column, and 0 in parallel beam. A view that lacks some rays is left out. */
export function createRebinner(scanAnglesDeg: readonly number[]) {
  const between = viewInterpolator(scanAnglesDeg);
  return (
    { values, columns }: Plane,
    slope: number,
    centre: number,
    wantedDeg: readonly number[],
  ) => {
    const rays = evenRays(columns, slope, centre);
    const parallel = new Float32Array(wantedDeg.length * columns);
    const anglesDeg: number[] = [];
    for (const angle of wantedDeg) {
      const start = anglesDeg.length * columns;
      let pair = between(angle + rays[0].turnDeg);
      for (let j = 0; pair && j < columns; j++) {
        const { turnDeg, column, share } = rays[j];
        if (slope) pair = between(angle + turnDeg);
        if (!pair) break;
        const a = pair.before * columns + column;
        const b = pair.after * columns + column;
        const before = values[a] + share * (values[a + 1] - values[a]);
        const after = values[b] + share * (values[b + 1] - values[b]);
        parallel[start + j] = before + pair.fraction * (after - before);
      }
      if (pair) anglesDeg.push(angle);
    }
    const views = anglesDeg.length;
    return { values: parallel.subarray(0, views * columns), views, columns, anglesDeg };
  };
}

/** Rays at even distances from the axis, from the first column's to the last's: γ, and where each lands. */
function evenRays(columns: number, slope: number, centre: number) {
  const sineAt = (column: number) => Math.sin(Math.atan(slope * (column - centre)));
  const [left, right] = [sineAt(0), sineAt(columns - 1)];
  return Array.from({ length: columns }, (_, j) => {
    const gamma = Math.asin(left + ((right - left) * j) / (columns - 1));
    const at = slope ? centre + Math.tan(gamma) / slope : j;
    const column = Math.max(0, Math.min(columns - 2, Math.floor(at)));
    return { turnDeg: (gamma * 180) / Math.PI, column, share: at - column };
  });
}
