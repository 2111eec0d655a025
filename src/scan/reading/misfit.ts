/**
 * How far a sinogram is from being that of any object, given its angles and its fan. The misfit is
 * the share of the change from view to view that no object explains: 0 at best, about 1 for noise.
 */
import type { Plane } from '../prepare/plane.ts';
import { fitMirrored } from './mirrored.ts';
import { fitMoments } from './moments.ts';
import { createRebinner } from './rebin.ts';
import { LEAST, type Sample } from './sample.ts';

/** A misfit below this does no visible harm, and may come from sampling alone. */
export const HARMLESS = 0.0007;
/** The shares of the views that must be whole once they are parallel, and that must have an opposite. */
const LEAST_SHARE = { whole: 0.7, paired: 0.15 };

export interface Fit {
  misfit: number;
  centre: number;
}

/**
 * `slope` is tan γ per column of the whole sinogram. With `andUnder`, only those directions count
 * which a fan of that slope would cover too.
 */
export type MisfitAt = (slope: number, andUnder?: number) => number;

/** The better of two tests, about whichever centre fits best; 1 where neither applies. */
export function misfitBySlope(sample: Sample, allAnglesDeg: readonly number[]): MisfitAt {
  const anglesDeg = sample.rows.map((row) => allAnglesDeg[row]);
  const rebin = createRebinner(anglesDeg);
  const middle = (sample.plane.columns - 1) / 2;
  const enough = ({ views }: Plane, share: number) =>
    views >= Math.max(LEAST.views, share * anglesDeg.length);

  function fit(directions: readonly number[], slope: number, centre: number): Fit {
    const parallel = (plane: Plane, at: readonly number[]) =>
      rebin(plane, slope * sample.binning, centre, at);
    const fits = [{ misfit: 1, centre }];
    const whole = parallel(sample.levelled, directions);
    if (enough(whole, LEAST_SHARE.whole)) fits.push(fitMoments(whole, whole.anglesDeg));
    const opposite = parallel(
      sample.plane,
      whole.anglesDeg.map((angle) => angle + 180),
    );
    if (enough(opposite, LEAST_SHARE.paired)) {
      const paired = parallel(
        sample.plane,
        opposite.anglesDeg.map((angle) => angle - 180),
      );
      fits.push(fitMirrored(paired, opposite));
    }
    return fits.reduce((best, other) => (other.misfit < best.misfit ? other : best));
  }

  return (slope, andUnder) => {
    const directions = andUnder
      ? rebin(sample.plane, andUnder * sample.binning, middle, anglesDeg).anglesDeg
      : anglesDeg;
    const first = fit(directions, slope, middle);
    // A fan is symmetric about the axis, which matters where that is far from the middle.
    const offCentre = slope !== 0 && Math.abs(first.centre - middle) > 0.2 * middle;
    return (offCentre ? fit(directions, slope, first.centre) : first).misfit;
  };
}
