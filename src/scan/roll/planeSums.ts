/**
 * A plane through the sources of two views cuts the object in one slice, which each view sees along
 * a line of its detector. Weighted by 1/cos of the ray's angle to the normal of the line between the
 * sources, both fans add up to the slice's integral over its distance from that line. This holds at
 * any height, for any pair of views that have the object's whole width in sight. In parallel beam it
 * says that a row has the same sum in every view. A roll tilts the lines, and breaks it.
 */
import { wrap } from '../../core/fbp/viewWeights.ts';
import { indexOfLeast } from '../centre/estimate.ts';
import { spread } from '../prepare/plane.ts';
import type { Pose } from '../prepare/roll.ts';
import { blur, splineAt } from './fit.ts';
import type { Turn } from './turn.ts';

/** Views further apart differ more under a roll, but in a cone their lines slant more too. */
const APART_DEG = { cone: 100, parallel: 140 };
/** Neighbouring pairs of views differ alike, so they are added up in so many groups to calm the noise. */
const GROUPS = 6;
/** Of the blur from line to line, to the same end. */
const PASSES = 16;
/** So many pairs are compared, in so many bands of rows. */
const [PAIRS, BANDS] = [48, 16];

/** The misfit of poses near this one, rolled by up to `mostDeg` either way, in bands of rows. Undefined if no line will do. */
export function planeSumMisfit(turn: Turn, pose: Pose, mostDeg: number) {
  const { columns } = turn;
  const pairs = pairsOf(turn);

  // Only lines that stay on the detector, whatever the roll.
  const side = Math.max(pose.centre, columns - 1 - pose.centre);
  const slanted = side * Math.max(0, ...pairs.map(({ slant }) => slant));
  const lean = (side * Math.tan((mostDeg * Math.PI) / 180)) / pose.aspect;
  const above = pose.centreRow - 0.5 - lean;
  const below = turn.rows - 1.5 - lean - pose.centreRow;
  const reach = (height: number) => Math.floor(height / (1 + Math.sign(height) * slanted));
  const top = pose.centreRow - reach(above);
  const lines = slanted < 0.8 ? Math.max(0, reach(above) + reach(below)) : 0;
  const passes = Math.min(PASSES, lines >> 2);
  const margin = Math.ceil(Math.sqrt(2 * passes));
  const compared = [...Array(lines).keys()].filter(
    (i) => i > margin && i < lines - margin && !turn.isCut(top + i - margin, top + i + margin),
  );
  if (compared.length === 0) return undefined;

  return (tried: Pose): Float64Array => {
    const gaps = new Float64Array(GROUPS * lines);
    pairs.forEach(({ views, slant }, k) => {
      const start = Math.floor((k * GROUPS) / pairs.length) * lines;
      for (let i = 0; i < lines; i++) {
        gaps[start + i] +=
          lineSum(turn, tried, views[0], top + i, slant) -
          lineSum(turn, tried, views[1], top + i, -slant);
      }
    });
    blur(gaps, 1, lines, passes);
    // Steps from line to line are compared, as a drift of the beam cancels in them.
    const misfits = new Float64Array(BANDS);
    for (let start = 0; start < gaps.length; start += lines) {
      for (const i of compared)
        misfits[Math.floor((i * BANDS) / lines)] += (gaps[start + i] - gaps[start + i - 1]) ** 2;
    }
    return misfits;
  };
}

/** Evenly spread views, each with the one that is nearest to the wanted angle further on. */
function pairsOf({ anglesDeg, slope }: Turn) {
  const wanted = slope === 0 ? APART_DEG.parallel : APART_DEG.cone;
  const all = anglesDeg.flatMap((angle, view) => {
    const gaps = anglesDeg.map((other) => wrap(other - angle, 360));
    const other = indexOfLeast(gaps.map((gap) => Math.abs(gap - wanted)));
    const apartDeg = gaps[other];
    const slant = slope * Math.tan((apartDeg * Math.PI) / 360);
    return apartDeg > wanted / 2 && apartDeg < wanted + 20 ? { views: [view, other], slant } : [];
  });
  return spread(all.length, PAIRS).map((i) => all[i]);
}

/** Along the line that crosses the axis at this upright row, and whose height is as 1 − slant·u. */
function lineSum(turn: Turn, pose: Pose, view: number, row: number, slant: number) {
  const { values, rows, columns, slope } = turn;
  const { centre, centreRow, aspect } = pose;
  const height = (centreRow - row) * aspect;
  const tilt = Math.tan((pose.rollDeg * Math.PI) / 180);
  const cos = 1 / Math.hypot(1, tilt);
  // The bins that one column of the frame spans along the line.
  const stretch = 1 / (cos * (1 - height * slant * tilt));
  let sum = 0;
  for (let column = 0, at = view * rows * columns; column < columns; column++, at++) {
    const u = (column - centre - height * tilt * cos) * stretch;
    const near = 1 - slant * u;
    const v = height * near;
    const y = Math.max(0.5, Math.min(rows - 1.501, centreRow - ((v - u * tilt) * cos) / aspect));
    const nearest = (y + 0.5) | 0;
    const length = Math.sqrt(1 + slope * slope * (u * u + v * v));
    sum += splineAt(values, at + nearest * columns, columns, y - nearest) / (near * length);
  }
  return sum * stretch * cos;
}
