/** From the stored values of one slice to emission counts with no gaps. Zero is an ordinary count. */
import { counted } from '../findings.ts';
import { doubt, note, type ScanWarning } from '../warnings.ts';
import { judgeEnds, type Ends } from './air.ts';
import {
  badValuesWarning,
  failuresByColumn,
  fillGaps,
  markStuckColumns,
  markWeightless,
} from './badValues.ts';
import type { Correction, Prepared } from './lineIntegrals.ts';
import { finiteCopy, levelOf, type Plane } from './plane.ts';
import { markZingers, zingersNote } from './zingers.ts';

/** At this peak, the 5% that counts as an empty end is 20 counts: 4.5 standard deviations. */
const STEADY_COUNTS = 400;
/** Fewer groups of views would average away an object that is cut off in some directions only. */
const LEAST_GROUPS = 8;

/** `raw` is sorted by angle, and is left as it is. */
export function toEmissionCounts(raw: Plane, correction: Correction): Prepared {
  const { dark, zeroAir, rayWeights, anglesDeg, volume } = correction;
  const plane = finiteCopy(raw);
  const { values, columns } = plane;
  const warnings: ScanWarning[] = [];
  // This marks only columns that stand out from both neighbours, so never an empty region.
  markStuckColumns(plane);
  if (dark) {
    for (let i = 0; i < values.length; i++) values[i] -= dark[i % columns];
    const below = raiseToZero(plane);
    if (below > 0) {
      warnings.push({
        ...note(`Took ${counted(below, 'value')} of ${values.length} below the dark as 0 counts.`),
        repaired: { what: 'dark', count: below },
      });
    }
  }
  const failures = failuresByColumn(plane);
  markWeightless(plane, rayWeights);
  const zingers = correction.seekZingers ? markZingers(plane, anglesDeg, 1, volume?.peak) : 0;
  warnings.push(...zingersNote(zingers, correction.zingers ?? 0));
  const mask = fillGaps(plane);
  if (failures.some(Boolean))
    warnings.push(badValuesWarning(failures, plane, 'not finite, or in a stuck column'));
  if (zeroAir)
    warnings.push(note('Air is not set to zero, because the values are emission counts.'));
  const ends = volume?.ends ?? judgeEmissionEnds(plane);
  if (ends.warning) warnings.push(ends.warning);
  return { kind: 'emission', plane, mask, ends, warnings };
}

/** No count is negative, whatever a correction makes of it. Returns how many were. */
export function raiseToZero({ values }: Pick<Plane, 'values'>): number {
  let raised = 0;
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] < 0)) continue;
    values[i] = 0;
    raised++;
  }
  return raised;
}

function judgeEmissionEnds(plane: Plane): Ends {
  const { truncated, cut } = judgeEnds(poolViews(plane), false);
  if (!truncated) return { truncated, cut };
  const cause = cut
    ? 'The object seems wider than the detector, and the views are truncated.'
    : 'Either the object is wider than the detector and the views are truncated, or there is a background, which a dark corrects.';
  return {
    truncated,
    cut,
    warning: doubt(`The counts do not fall to zero at the ends of the views. ${cause}`),
  };
}

/** Sums of neighbouring views, so that a stray count at an end does not pass for the object. */
function poolViews(plane: Plane): Plane {
  const { values, views, columns } = plane;
  const wanted = Math.ceil(STEADY_COUNTS / levelOf(plane, 0.99));
  const size = Math.max(1, Math.min(wanted, Math.floor(views / LEAST_GROUPS)));
  const groups = Math.floor(views / size);
  const sums = new Float32Array(groups * columns);
  for (let i = 0; i < groups * size * columns; i++) {
    sums[Math.floor(i / (size * columns)) * columns + (i % columns)] += values[i];
  }
  return { values: sums, views: groups, columns };
}
