/**
 * Two pictures that are each other's mirror image about the rotation axis.
 *
 * Over a full turn every point of the object runs through a circle about the axis, so the mean of
 * all views is its own mirror image, in a cone too and in every row. Short of that, the pictures
 * hold the rays that were measured twice, as seen from above. That is exact in parallel beam, and in
 * a cone near the source's plane or where the object changes little with height.
 */
import { angularCoverage, wrap } from '../../core/fbp/viewWeights.ts';
import { addScaled } from '../../core/vector.ts';
import { seamOf } from '../centre/seam.ts';
import { ViewCircle } from '../centre/viewCircle.ts';
import { columnOfAxis, type Pose } from '../prepare/roll.ts';
import { blur } from './fit.ts';
import { overlapOf, type Turn } from './turn.ts';

/** Rows × columns, with NaN where nothing was measured twice. */
type Pictures = [Float32Array, Float32Array];

export interface MirrorPair {
  pictures: Pictures;
  /** A straight trend along the rows is put down to an uneven beam. In a narrow overlap a shift looks the same. */
  trend: boolean;
}

/** Of the blur that calms the noise. */
const PASSES = 6;

export const isExact = ({ slope, anglesDeg }: Turn) => slope === 0 || isFullTurn(anglesDeg);

const isFullTurn = (anglesDeg: readonly number[]) =>
  angularCoverage(anglesDeg, 360).wedges.length === 0;

/** `pose` need only be near the true one. */
export function mirrorPair(turn: Turn, pose: Pose): MirrorPair | undefined {
  const pictures = sharpPair(turn, pose);
  // A round blur, as any other would have a lean of its own.
  const passes = Math.min(PASSES, turn.rows / 8, overlapOf(pose) / 8);
  for (const picture of new Set(pictures)) {
    blur(picture, 1, turn.columns, Math.round(passes * Math.min(1, pose.aspect ** 2)));
    blur(picture, turn.columns, turn.rows, Math.round(passes * Math.min(1, pose.aspect ** -2)));
  }
  return pictures && { pictures, trend: overlapOf(pose) > turn.columns / 2 };
}

function sharpPair(turn: Turn, pose: Pose): Pictures | undefined {
  if (isFullTurn(turn.anglesDeg)) {
    const mean = meanView(turn);
    return [mean, mean];
  }
  const pair = oppositeRays(turn, pose);
  if (turn.slope !== 0 || pair[0].some(Number.isFinite)) return pair;
  const seam = seamOf({ ...turn, columns: turn.rows * turn.columns }, turn.anglesDeg);
  return seam && [Float32Array.from(seam.ends[0]), Float32Array.from(seam.ends[1])];
}

function meanView({ values, rows, columns, anglesDeg }: Turn): Float32Array {
  const mean = new Float32Array(rows * columns);
  angularCoverage(anglesDeg, 360).weights.forEach((weight, view) =>
    addScaled(
      mean,
      weight / (2 * Math.PI),
      values.subarray(view * mean.length, (view + 1) * mean.length),
    ),
  );
  return mean;
}

/** The first picture has the mean of the rays from the start of the scan, the second of their opposites. */
function oppositeRays(turn: Turn, pose: Pose): Pictures {
  const { values, rows, columns, anglesDeg, slope } = turn;
  const circle = new ViewCircle(anglesDeg);
  const [gap] = angularCoverage(anglesDeg, 360).wedges;
  const sinceStart = (angle: number) => wrap(angle - gap.startDeg - gap.lengthDeg / 2, 360);

  /** For the rays so many bins from the axis and for their opposites, each view's share. */
  function sharesAt(offset: number) {
    const shares = [new Map<number, number>(), new Map<number, number>()];
    const add = (side: number, view: number, share: number) =>
      shares[side].set(view, (shares[side].get(view) ?? 0) + share);
    const apart = 180 - (360 / Math.PI) * Math.atan(offset * slope);
    anglesDeg.forEach((angle, view) => {
      const place = circle.placeOf(angle + apart);
      if (place < 0 || sinceStart(angle + apart) < sinceStart(angle)) return;
      add(0, view, 1);
      add(1, circle.views[place | 0], 1 - (place % 1));
      add(1, circle.views[(place | 0) + 1], place % 1);
    });
    return shares.map((side) => [...side].map(([view, share]) => [view, share / shares[0].size]));
  }
  const known = new Map<number, ReturnType<typeof sharesAt>>();

  const [first, second] = [1, -1].map((sign, side) => {
    const picture = new Float32Array(rows * columns);
    for (let row = 0, i = 0; row < rows; row++) {
      const axis = columnOfAxis(pose, row);
      for (let column = 0; column < columns; column++, i++) {
        const offset = slope === 0 ? 0 : Math.round(4 * sign * (column - axis)) / 4;
        if (!known.has(offset)) known.set(offset, sharesAt(offset));
        const shares = known.get(offset)![side];
        let sum = shares.length > 0 ? 0 : NaN;
        for (const share of shares) sum += share[1] * values[share[0] * picture.length + i];
        picture[i] = sum;
      }
    }
    return picture;
  });
  return [first, second];
}
