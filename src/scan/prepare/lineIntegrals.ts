/** From the stored values of one slice to line integrals with no gaps. */
import type { Exposure } from '../../core/scan.ts';
import { quantile } from '../../core/vector.ts';
import { brief } from '../findings.ts';
import type { ValueKind } from '../options.ts';
import { note, type ScanWarning } from '../warnings.ts';
import { judgeEnds, openBeam, zeroAir, type Ends } from './air.ts';
import {
  badValuesWarning,
  failuresByColumn,
  fillGaps,
  markFailingColumns,
  markFlags,
  markStuckColumns,
  markWeightless,
} from './badValues.ts';
import { fillBorders, litPart, markBorders } from './borders.ts';
import type { References } from './frames.ts';
import { finiteCopy, forEachView, type Plane } from './plane.ts';
import { MAX_TRANSMISSION } from './valueKind.ts';
import type { Survey } from './survey.ts';
import { markZingers, zingersNote } from './zingers.ts';

export interface Correction extends Survey, Partial<References> {
  anglesDeg: readonly number[];
  zeroAir?: boolean;
  rayWeights?: Float32Array;
  volume?: OfVolume;
}

/** What a row is told of the volume that it belongs to. */
export interface OfVolume {
  /** They stand for the row's own. */
  ends: Ends;
  /** The open beam in the frames as a whole, where it has to be estimated. */
  air?: number;
  /** Of a cone's line integrals. What grazes a row in one view is no zinger beside it. */
  peak?: number;
}

export interface Prepared {
  kind: ValueKind;
  plane: Plane;
  /** 0 where a value was filled in. */
  mask?: Uint8Array;
  /** The user's own, moved as their views were. */
  rayWeights?: Float32Array;
  /** Where the values went through the logarithm. */
  exposure?: Exposure;
  ends: Ends;
  /** Much of the object lies below zero, so x ≥ 0 does not hold. */
  negative?: boolean;
  warnings: ScanWarning[];
}

/** A column whose flat exceeds its dark by under this fraction of the usual amount is blind. */
const BLIND = 1e-3;

/** `raw` is sorted by angle, and is left as it is. */
export function toLineIntegrals(raw: Plane, correction: Correction): Prepared {
  const { kind, flat, dark, borders, offset, anglesDeg, volume } = correction;
  const plane = finiteCopy(raw);
  const { values, columns } = plane;
  const warnings: ScanWarning[] = [];
  if (kind !== 'line-integrals') divideByFlat(plane, correction);
  markBorders(plane, borders);
  markStuckColumns(plane);

  let airEstimated = false;
  let exposure: Exposure | undefined;
  if (kind === 'line-integrals') {
    markFlags(plane);
    if (offset !== 0) subtract(values, offset);
  } else {
    markFailingColumns(plane);
    let air = flat ? 1 : (correction.air ?? openBeam(litPart(plane, borders)));
    if (kind === 'transmission' && air <= MAX_TRANSMISSION) air = 1;
    else if (!flat && correction.air === undefined) {
      airEstimated = true;
      if (volume?.air && hidesAir(litPart(plane, borders), air, volume.air)) air = volume.air;
      warnings.push(
        note(
          `There is no flat, so the open beam (air) is estimated as ${brief(air)} from the ends of the views.`,
        ),
      );
    }
    takeLogarithm(values, air);
    exposure = { attenuation: 1, ...(flat && { openBeam: beamProfile(flat, dark) }) };
  }

  const failures = failuresByColumn(plane)
    .fill(0, 0, borders[0])
    .fill(0, columns - borders[1]);
  markWeightless(plane, correction.rayWeights);
  let zingers = 0;
  if (correction.seekZingers) {
    // Stored line integrals may be a signal that grows with the mass, which a zinger then raises.
    if (kind === 'line-integrals') zingers += markZingers(plane, anglesDeg, 1, volume?.peak);
    zingers += markZingers(plane, anglesDeg, -1, volume?.peak);
  }
  warnings.push(...zingersNote(zingers, correction.zingers ?? 0));
  const mask = fillGaps(plane);
  const causes =
    kind === 'line-integrals'
      ? 'not finite, or a flag of 0 or −1'
      : 'not finite, at or below the dark, or with no signal in the flat';
  if (failures.some(Boolean)) warnings.push(badValuesWarning(failures, plane, causes));
  fillBorders(plane, borders);
  if (correction.zeroAir) zeroAir(plane);
  const ends: Ends = correction.slab
    ? { truncated: true, cut: true }
    : (volume?.ends ??
      judgeEnds(litPart(plane, borders), airEstimated || correction.zeroAir === true));
  if (ends.warning) warnings.push(ends.warning);
  return { kind, plane, mask, exposure, ends, warnings };
}

/** Whether a row ends darker than the others because the object fills it, and not because the beam fades. */
function hidesAir(intensities: Plane, own: number, usual: number): boolean {
  if (own > 0.98 * usual) return false;
  const plane = { ...intensities, values: intensities.values.slice() };
  takeLogarithm(plane.values, own);
  return judgeEnds(plane, true).cut;
}

/** (value − dark)/(flat − dark), or NaN where that has no logarithm. */
export function divideByFlat(plane: Plane, { flat, dark }: Partial<References>): void {
  const { values, columns } = plane;
  const gain = Float64Array.from({ length: columns }, (_, j) =>
    flat ? flat[j] - (dark?.[j] ?? 0) : 1,
  );
  const least = Math.max(0, BLIND * quantile(gain, 0.5));
  const usable = gain.map((level) => (level > least ? level : NaN));
  const floor = dark ?? new Float64Array(columns);
  forEachView(plane, (start, end) => {
    for (let i = start, j = 0; i < end; i++, j++) {
      const share = Math.fround((values[i] - floor[j]) / usable[j]);
      values[i] = share > 0 && share < Infinity ? share : NaN;
    }
  });
}

function subtract(values: Float32Array, offset: number): void {
  for (let i = 0; i < values.length; i++) values[i] -= offset;
}

/** Beer-Lambert's law, in place. `air` is the intensity of the open beam. */
function takeLogarithm(values: Float32Array, air: number): void {
  for (let i = 0; i < values.length; i++) values[i] = Math.log(air / values[i]);
}

/** flat − dark, and 0 in a column with no signal. */
function beamProfile(flat: Float64Array, dark?: Float64Array): Float32Array {
  return Float32Array.from(flat, (level, j) => Math.max(0, level - (dark?.[j] ?? 0)) || 0);
}
