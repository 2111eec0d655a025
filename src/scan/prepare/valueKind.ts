/** Whether the numbers are line integrals, or intensities that still need the logarithm. */
import { quantile } from '../../core/vector.ts';
import { brief, finding, given, type Finding } from '../findings.ts';
import type { Metadata } from '../metadata.ts';
import { isIntensity, type ValueKind } from '../options.ts';
import { doubt, type Fix, type ScanWarning } from '../warnings.ts';
import { endLevels, openBeam } from './air.ts';
import { fewerViews, levelOf, pickViews, spread, type Plane } from './plane.ts';
import { findOffset } from './offset.ts';
import { findSlab } from './slab.ts';

/** Transmission may exceed 1 a little, through noise and drift. */
export const MAX_TRANSMISSION = 1.2;

export interface Clues {
  option?: ValueKind;
  /** The mean flat of this slice. */
  flat?: Float64Array;
  hasDark: boolean;
  integers: boolean;
  /** A whole geometry comes with line integrals, unless the values plainly are not. */
  hasGeometry: boolean;
  anglesDeg: readonly number[];
  metadata: Pick<Metadata, 'values' | 'whiteLevel' | 'helsinki'>;
}

export interface Kind {
  finding: Finding<ValueKind>;
  useReferences: boolean;
  /** The open beam as the file states it, where that takes the place of a flat. */
  whiteLevel?: number;
  warnings: ScanWarning[];
}

export function valueKind(raw: Plane, clues: Clues): Kind {
  const warnings: ScanWarning[] = [];
  const high = levelOf(raw, 0.99);
  const flatLevel = clues.flat && quantile(clues.flat, 0.5);
  // Processed data is often saved beside the raw frames that it was corrected with.
  const corrected =
    flatLevel !== undefined && !clues.integers && high < 20 && flatLevel > 50 * high && high > 0;
  const useReferences = !corrected || clues.option === 'counts';
  if (!useReferences) {
    warnings.push(
      doubt(
        `The flat and dark are not used: the values reach only ${brief(high)} where the flat has ${brief(flatLevel)}, so they seem corrected already. If they are not, give the values as counts.`,
        { label: 'Take them as counts', options: { values: 'counts' } },
      ),
    );
  }
  const { values: stated, whiteLevel: white, helsinki } = clues.metadata;
  // Frames that were rescaled since, to fractions or to 8 bits, no longer have that level.
  const hasWhite = white && !clues.flat && high > white.value / 50 && high < 4 * white.value;
  const settled = (found: Finding<ValueKind>): Kind => ({
    finding: found,
    useReferences,
    whiteLevel: hasWhite && isIntensity(found.value) ? white.value : undefined,
    warnings,
  });
  const settle = (...parts: Parameters<typeof finding<ValueKind>>) => settled(finding(...parts));

  if (clues.option) return settled(given(clues.option));
  if (stated) return settled(stated);
  if (useReferences && (clues.flat || clues.hasDark)) {
    return settle('counts', 'inferred', `The scan comes with ${clues.flat ? 'a flat' : 'a dark'}.`);
  }
  if (hasWhite)
    return settle('counts', 'file', `The open beam is stated as ${brief(white.value)}.`);
  if (helsinki) return settle('line-integrals', 'file', 'The format stores line integrals.');

  const brightEnds = hasBrightEnds(raw, clues.integers);
  if (clues.hasGeometry && !(brightEnds && clues.integers)) {
    if (brightEnds) {
      warnings.push(
        doubt(
          'The values are taken as line integrals, but are highest at the ends of the views, as intensities are. If they are transmission or counts, give the kind of values.',
          intensitiesFix(high),
        ),
      );
    }
    return settle('line-integrals', 'assumed', 'A whole geometry comes with line integrals.');
  }
  // The ends of a slab's views say nothing, but only intensities fall as the path grows.
  if (findSlab(raw, clues.anglesDeg)) {
    return settle('line-integrals', 'inferred', 'The values grow with the tilt, as in a slab.');
  }
  if (isDarkSlab(raw, clues.anglesDeg)) {
    const reason = 'The values fall with the tilt, as behind a slab.';
    return settle(high <= MAX_TRANSMISSION ? 'transmission' : 'counts', 'inferred', reason);
  }
  if (!brightEnds) {
    const raised = levelOf(raw, 0.01) > (clues.integers ? 0.1 : 0.5) * high && high > 0;
    if (raised && findOffset(fewerViews(raw, 128)) === 0) {
      warnings.push(
        doubt(
          'The values are taken as line integrals, though nowhere near zero. If they are transmission or counts, give the kind of values.',
          intensitiesFix(high),
        ),
      );
    }
    return settle('line-integrals', 'inferred', 'The values are lowest at the ends of the views.');
  }
  const air = openBeam(raw);
  const reason = `The views are brightest at their ends, at about ${brief(Number(air.toPrecision(3)))}.`;
  const fraction = air <= MAX_TRANSMISSION || (Math.abs(air - 100) < 5 && high < 120);
  return settle(fraction ? 'transmission' : 'counts', 'inferred', reason);
}

function intensitiesFix(high: number): Fix {
  const values = high <= MAX_TRANSMISSION ? 'transmission' : 'counts';
  return { label: `Take them as ${values}`, options: { values } };
}

function isDarkSlab(raw: Plane, anglesDeg: readonly number[]): boolean {
  const views = spread(raw.views, 64);
  const plane = pickViews(raw, views);
  const values = plane.values.map((value) => -Math.log(value));
  return (
    levelOf(plane, 0.1) > 0 &&
    findSlab(
      { ...plane, values },
      views.map((view) => anglesDeg[view]),
    ) !== undefined
  );
}

/** Intensities are positive, and the object darkens the middle of the views. */
function hasBrightEnds(whole: Plane, integers: boolean): boolean {
  const raw = fewerViews(whole, 64);
  const { values, columns } = raw;
  const high = levelOf(raw, 0.99);
  if (columns < 8 || high <= 0 || levelOf(raw, 0.1) < -0.02 * high) return false;
  // The second band stands in for the first where the detector has a dark border.
  const [outer, inner] = [0, 1].map((inset) =>
    endLevels(raw, inset).map((side) => quantile(side, 0.5)),
  );
  const [left, right] = outer.map((level, side) => (level === 0 ? inner[side] : level));
  // Line integrals of an object at one end of the detector are zero everywhere else.
  if (Math.min(left, right) < 0.05 * high && levelOf(raw, 0.4) < 0.05 * high) return false;
  // A beam that fades towards its edges can leave the ends darker than a faint middle. They are
  // then still far above the darkest values, which the ends of line integrals are not.
  const low = levelOf(raw, 0.01);
  if (integers && low > 0 && Math.min(left, right) > low + 0.6 * (high - low)) return true;
  let [sum, count] = [0, 0];
  values.forEach((value, i) => {
    if (!Number.isFinite(value) || Math.abs((i % columns) + 0.5 - columns / 2) > 0.4 * columns)
      return;
    sum += value;
    count++;
  });
  const middle = sum / count;
  return (left + right) / 2 > middle && Math.max(left, right) > 0.5 * high;
}
