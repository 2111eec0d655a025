/** The column that the rotation axis projects to, with a word on how far to trust it. */
import { angularCoverage } from '../../core/fbp/viewWeights.ts';
import type { DetectorArea } from '../files/detectorArea.ts';
import { brief, finding, type Finding } from '../findings.ts';
import { pickViews, spread, type Plane } from '../prepare/plane.ts';
import type { Estimate } from './estimate.ts';
import { centreByHarmonics } from './harmonics.ts';
import { centreByOpposites, oppositeShare } from './opposites.ts';
import { centreBySeam } from './seam.ts';
import { doubt, type ScanWarning } from '../warnings.ts';

/** The harmonic fit costs the cube of the number of views. */
const FITTED_VIEWS = 256;
/** With less than this of the half turn, a shift of the axis looks like a shift of the object. */
const LEAST_COVERAGE_DEG = 100;

export interface CentreSearch {
  /** Line integrals, sorted by angle. */
  plane: Plane;
  anglesDeg: readonly number[];
  /** binSize/sourceDetector in a fan, 0 in parallel beam. */
  slope: number;
  /** The object reaches the ends of the detector. */
  cut: boolean;
  /** The plane is this part of a detector of so many columns, whose numbers the centre has. */
  area: Pick<DetectorArea, 'columns' | 'kept'>;
}

export interface Centre {
  finding: Finding<number>;
  reliable: boolean;
  /** One standard deviation, in columns. */
  error: number;
  warnings: ScanWarning[];
}

/** Simulated and aligned data is centred exactly, and a difference within the noise means nothing. */
export function settledColumn(column: number, error: number, columns: number): number {
  const middle = (columns - 1) / 2;
  const snaps = Math.abs(column - middle) <= Math.min(0.25, Math.max(0.1, 2 * error));
  return snaps ? middle : Math.round(column * 100) / 100;
}

export function findCentre({ plane, anglesDeg, slope, cut, area }: CentreSearch): Centre {
  const middle = (area.columns - 1) / 2;
  const giveUp = (why: string): Centre => ({
    finding: finding(middle, 'assumed', `It is the middle of the detector, as ${why}.`),
    reliable: false,
    error: Infinity,
    warnings: [
      doubt(
        `The centre of rotation could not be found, as ${why}; the middle of the detector, ${middle}, is assumed. If the slice shows arcs or double edges, give the centre.`,
      ),
    ],
  });
  if (plane.views < 4 || plane.columns < 8) return giveUp('there are too few views or columns');
  const { wedges, stepDeg } = angularCoverage(anglesDeg, 180);
  const covered = wedges.reduce((rest, { lengthDeg }) => rest - lengthDeg, 180);
  if (covered < LEAST_COVERAGE_DEG) return giveUp(`the views cover only ${Math.round(covered)}°`);

  const warnings: ScanWarning[] = [];
  const share = oppositeShare(anglesDeg);
  const byOpposites = slope > 0 || (share >= 0.25 && (cut || stepDeg <= 3));
  let estimate: Estimate | undefined;
  if (byOpposites) {
    estimate = centreByOpposites(plane, anglesDeg, slope);
  } else if (cut) {
    estimate = centreBySeam(plane, anglesDeg);
    if (!estimate) return giveUp('the views are truncated and none has an opposite');
  } else {
    const views = spread(plane.views, FITTED_VIEWS);
    estimate = centreByHarmonics(
      pickViews(plane, views),
      views.map((view) => anglesDeg[view]),
    );
  }
  const { error, atEdge } = estimate;
  if (!(error < plane.columns / 20))
    return giveUp('no position fits the views clearly better than another');

  const centre = settledColumn(area.kept.columns[0] + estimate.centre, error, area.columns);
  const check = 'Check the angles, and try other centres until edges are sharp.';
  const doubtful = error > 0.3 || (covered < 160 && share < 0.25);
  if (atEdge) {
    warnings.push(
      doubt(
        `The centre of rotation, ${brief(centre)}, is at the edge of the search, and may lie beyond it. ${check}`,
      ),
    );
  } else if (doubtful) {
    warnings.push(
      doubt(
        `The centre of rotation, ${brief(centre)}, is uncertain: the views are few, noisy or truncated, or fit no centre well. ${check}`,
      ),
    );
  }
  const reason = byOpposites
    ? 'Opposite rays agree best about this column.'
    : 'The views and their mirror images join most smoothly about this column.';
  const reliable = !atEdge && !doubtful;
  return { finding: finding(centre, 'inferred', reason), reliable, error, warnings };
}
