/** How far two pictures are from being each other's mirror image about an axis. */
import { addScaled } from '../../core/vector.ts';
import { indexOfLeast } from '../centre/estimate.ts';
import type { Pose } from '../prepare/roll.ts';
import { splineAt } from './fit.ts';
import type { MirrorPair } from './mirrorPair.ts';

/** How many bands of rows the misfit is told in. */
const BANDS = 24;
/** The edge is not fully blurred. Beyond this margin pixels fade in, so that the misfit has no steps. */
const [MARGIN, FADE] = [1.5, 2];
/** Mirror images differ by less than this share of how they vary. */
const UNLIKE = 0.2;

/** The mean squared difference, in bands of rows. */
export function mirrorMisfit(
  { pictures: [first, second], trend }: MirrorPair,
  pose: Pose,
): Float64Array {
  const { rows, columns, aspect, centre, centreRow, rollDeg } = pose;
  const [cos, sin] = [Math.cos, Math.sin].map((wave) => wave((rollDeg * Math.PI) / 180));
  const inside = (x: number, y: number) =>
    Math.min(x - MARGIN, columns - 1 - MARGIN - x, y - MARGIN, rows - 1 - MARGIN - y, FADE) / FADE;
  // Weighted sums of 1, u, u², d, u·d and d², where d is the difference u bins from the axis.
  const bands = Array.from({ length: BANDS }, () => new Float64Array(6));
  function addRow(row: number) {
    const x = centre + (centreRow - row) * aspect * sin;
    const y = centreRow + (row - centreRow) * cos;
    let [w, wu, wuu, wd, wud, wdd] = [0, 0, 0, 0, 0, 0];
    for (let u = 0.5 - (columns >> 1); u < columns >> 1; u++) {
      const dx = u * cos;
      const dy = (u * sin) / aspect;
      const weight = Math.min(inside(x + dx, y + dy), inside(x - dx, y - dy));
      if (weight <= 0) continue;
      const d = valueAt(first, columns, x + dx, y + dy) - valueAt(second, columns, x - dx, y - dy);
      if (Number.isNaN(d)) continue;
      w += weight;
      wu += weight * u;
      wuu += weight * u * u;
      wd += weight * d;
      wud += weight * u * d;
      wdd += weight * d * d;
    }
    addScaled(
      bands[Math.floor((row * BANDS) / rows)],
      1,
      Float64Array.of(w, wu, wuu, wd, wud, wdd),
    );
  }
  for (let row = 0; row < rows; row++) addRow(row);
  const all = bands.reduce((sums, band) => addScaled(sums, 1, band), new Float64Array(6));
  const [meanU, meanD] = [all[1] / all[0], all[3] / all[0]];
  const slope = trend ? (all[4] - meanU * all[3]) / (all[2] - meanU * all[1]) : 0;
  const level = meanD - slope * meanU;
  return Float64Array.from(bands, ([w, wu, wuu, wd, wud, wdd]) => {
    const ofTrend = level * level * w + 2 * level * slope * wu + slope * slope * wuu;
    return (wdd - 2 * (level * wd + slope * wud) + ofTrend) / all[0];
  });
}

function valueAt(picture: Float32Array, columns: number, x: number, y: number): number {
  const column = (x + 0.5) | 0;
  const row = (y + 0.5) | 0;
  const at = row * columns + column;
  const [s, t] = [x - column, y - row];
  return (
    0.5 * (0.5 - t) ** 2 * splineAt(picture, at - columns, 1, s) +
    (0.75 - t * t) * splineAt(picture, at, 1, s) +
    0.5 * (0.5 + t) ** 2 * splineAt(picture, at + columns, 1, s)
  );
}

/** The best of all upright axes, to half a column. Undefined if none makes the pictures alike. */
export function roughCentre({ pictures: [first, second] }: MirrorPair, columns: number) {
  function misfitAbout(twice: number): number {
    const [from, to] = [Math.max(0, twice - columns + 1), Math.min(columns - 1, twice)];
    let [squares, differences] = [0, 0];
    for (let start = 0; start < first.length; start += 2 * columns) {
      let [count, sum] = [0, 0];
      for (let j = from; j <= to; j++) {
        const a = first[start + j];
        const b = second[start + twice - j];
        if (Number.isNaN(a + b)) continue;
        count += 2;
        sum += a + b;
        squares += a * a + b * b;
        differences += (a - b) * (a - b);
      }
      // Any axis would fit what changes only from row to row.
      if (count > 0) squares -= (sum * sum) / count;
    }
    return squares > 1e-12 ? differences / squares : 1;
  }
  const least = Math.max(4, Math.round(0.1 * columns));
  const misfits = Array.from({ length: 2 * (columns - least) - 1 }, (_, i) =>
    misfitAbout(least + i),
  );
  const best = indexOfLeast(misfits);
  const isInside = best > 0 && best < misfits.length - 1;
  return isInside && misfits[best] < UNLIKE ? (least + best) / 2 : undefined;
}
