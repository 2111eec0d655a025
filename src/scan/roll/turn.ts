import type { Pose } from '../prepare/roll.ts';
import type { Radiographs } from '../volume/radiographs.ts';

/** The views in which the axis is sought, few and small. */
export interface Turn extends Radiographs {
  anglesDeg: readonly number[];
  /** tan γ per column: binSize/sourceDetector in a cone, 0 in parallel beam. */
  slope: number;
  /** Whether the object reaches the ends of any row between these two. */
  isCut(from: number, to: number): boolean;
}

/** How many columns have their mirror image on the detector. */
export const overlapOf = ({ centre, columns }: Pose) => 2 * Math.min(centre, columns - 1 - centre);
