/** The other fan that fits best: another width, the other direction, or no fan. */
import { angularCoverage } from '../../core/fbp/viewWeights.ts';
import { extent } from '../../core/vector.ts';
import { minimise } from '../centre/estimate.ts';
import { centreByOpposites } from '../centre/opposites.ts';
import { HARMLESS, type MisfitAt } from './misfit.ts';
import type { Sample } from './sample.ts';

/** The tangent of half the widest fan, 33°. A wider one puts its source inside the image. */
const WIDEST = 0.65;
/** A fan cannot be told from views that are further apart, or that span less. */
const REBINNED = { stepDeg: 12.5, spanDeg: 170 };
/**
 * The misfit of a fitted fan counts so many times, for it absorbs other faults too: short of a full
 * turn, even beam hardening.
 */
const FITTED = { full: 1.3, short: 3 };

interface Fan {
  slope: number;
  misfit: number;
}

/** `anglesDeg` are those of the whole sinogram, and `stated` is the slope as the scan is read now. */
export function rivalFan(
  sample: Sample,
  anglesDeg: number[],
  misfitAt: MisfitAt,
  stated: number,
): Fan | undefined {
  const { stepDeg, wedges } = angularCoverage(anglesDeg, 360);
  const [least, most] = extent(anglesDeg);
  if (stepDeg > REBINNED.stepDeg || most - least < REBINNED.spanDeg) return undefined;
  const short = wedges.length > 0;
  const standing = misfitAt(stated);
  // In a short scan a wider fan leaves fewer whole views, and fewer are easier to fit.
  const scored = (slope: number, misfit = misfitAt(slope)): Fan => ({
    slope,
    misfit: short ? misfit * Math.max(1, standing / misfitAt(stated, slope)) : misfit,
  });
  const rivals = stated ? [scored(-stated), scored(0)] : [];
  if (stated && short) {
    // No whole view may have an opposite, but single rays do.
    const sampled = sample.rows.map((row) => anglesDeg[row]);
    const [now, turned] = [stated, -stated].map(
      (slope) => centreByOpposites(sample.plane, sampled, slope * sample.binning).misfit,
    );
    rivals.push({ slope: -stated, misfit: (standing * turned) / now });
  }

  // By its signed root, which tries narrow fans closely and wide ones coarsely.
  const halfWidth = (sample.plane.columns * sample.binning) / 2;
  const slopeOf = (root: number) => (root * Math.abs(root) * WIDEST) / halfWidth;
  const misfitOf = (root: number) => misfitAt(slopeOf(root));
  const rough = minimise(misfitOf, [-1, 1], 10, 1);
  if (rough.cost < 0.8 * standing) {
    const { at, cost } = minimise(misfitOf, [rough.at - 1 / 18, rough.at + 1 / 18], 3, 4);
    rivals.push(scored(slopeOf(at), cost * (short ? FITTED.short : FITTED.full)));
  }
  // Of those that fit well enough, the earlier and simpler one.
  const harm = ({ misfit }: Fan) => Math.max(HARMLESS / 3, misfit);
  return rivals.toSorted((a, b) => harm(a) - harm(b))[0];
}
