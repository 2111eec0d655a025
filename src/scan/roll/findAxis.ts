/** Where the rotation axis lies in the frames, and how it leans. */
import { columnOfAxis, type Pose } from '../prepare/roll.ts';
import { combine, descend, UNKNOWN, type Fit } from './fit.ts';
import { mirrorMisfit, roughCentre } from './mirrorMisfit.ts';
import { isExact, mirrorPair, type MirrorPair } from './mirrorPair.ts';
import { planeSumMisfit } from './planeSums.ts';
import type { Turn } from './turn.ts';

/** The search stops once it is past this roll. */
export const SEARCHED_DEG = 3;
const STEP_DEG = 0.5;
/** How far the centre is followed from where it starts, in columns. */
const REACH = 8;
/** Where opposite rays are only nearly alike, a fit is off by a few times the error that it shows. */
const INEXACT = 4;
/** A roll that is known to so many degrees needs no second opinion. */
const SURE_DEG = 0.02;

/** `guess` with a centre to start from: its own if that is `trusted`. Undefined if there is none. */
export function startingPose(turn: Turn, guess: Pose, trusted: boolean): Pose | undefined {
  const pair = trusted && !isExact(turn) ? undefined : mirrorPair(turn, guess);
  const centre = pair && roughCentre(pair, turn.columns);
  if (centre !== undefined) return { ...guess, centre };
  return trusted ? guess : undefined;
}

/** `start` has no roll. */
export function findRoll(turn: Turn, start: Pose): Fit {
  const axis = follower(turn, start);
  const byMirror = axis.fit((pair) => {
    const from = axis.pose().rollDeg;
    const misfit = (rollDeg: number) => mirrorMisfit(pair, axis.rolled(rollDeg));
    const fit = descend(misfit, from, STEP_DEG, SEARCHED_DEG - Math.abs(from));
    axis.rolled(fit.at);
    return fit;
  });
  const sums = byMirror.error > SURE_DEG && planeSumMisfit(turn, start, SEARCHED_DEG);
  if (!sums) return byMirror;
  const bySums = descend((rollDeg) => sums(axis.rolled(rollDeg)), 0, STEP_DEG, SEARCHED_DEG);
  return combine([byMirror, bySums]);
}

/** The column of the axis in the pose's centre row, for the pose's roll. */
export function findAxisColumn(turn: Turn, start: Pose): Fit {
  const axis = follower(turn, start);
  return axis.fit(axis.centre);
}

/** Keeps an axis through the middle of the mirror images while it is turned. */
function follower(turn: Turn, start: Pose) {
  let pose = start;
  let pair: MirrorPair | undefined;
  function centre(images: MirrorPair): Fit {
    const misfit = (column: number) => mirrorMisfit(images, { ...pose, centre: column });
    const fit = descend(misfit, pose.centre, 0.5, REACH);
    pose = { ...pose, centre: fit.at };
    return fit;
  }
  return {
    pose: () => pose,
    centre,
    rolled(rollDeg: number): Pose {
      const [turned, middle] = [{ ...pose, rollDeg }, (pose.rows - 1) / 2];
      turned.centre += columnOfAxis(pose, middle) - columnOfAxis(turned, middle);
      pose = turned;
      if (pair) centre(pair);
      return pose;
    },
    /** In a cone's short scan the axis decides which rays are opposite, so they are paired twice. */
    fit(fitTo: (images: MirrorPair) => Fit): Fit {
      function once(): Fit {
        pair = mirrorPair(turn, pose);
        return pair ? fitTo(pair) : UNKNOWN;
      }
      const first = once();
      if (isExact(turn)) return first;
      const { at, error } = once();
      return { at, error: INEXACT * error };
    },
  };
}
