import type { Experiment } from '../experiment/experiment.ts';
import { isMismatched } from '../reconstruction/settings.ts';

export function mismatchedSides({ sides, model }: Pick<Experiment, 'sides' | 'model'>): (0 | 1)[] {
  return ([0, 1] as const).filter((i) => isMismatched(sides[i], model));
}

/** The side that the other is measured against: the left, unless it alone is mismatched. */
export function referenceSide(experiment: Experiment): 0 | 1 {
  const mismatched = mismatchedSides(experiment);
  return mismatched.length === 1 && mismatched[0] === 0 ? 1 : 0;
}
