/** From the stored values of one slice to line integrals with no gaps. */
import type { Exposure } from '../../core/scan.ts';
import { quantile } from '../../core/vector.ts';
import { brief } from '../findings.ts';
import type { ValueKind } from '../options.ts';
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
import { finiteCopy, type Plane } from './plane.ts';
import { MAX_TRANSMISSION } from './valueKind.ts';
import { doubt, type ScanWarning } from '../warnings.ts';

export interface Correction {
  kind: ValueKind;
  flat?: Float64Array;
  dark?: Float64Array;
  zeroAir?: boolean;
  rayWeights?: Float32Array;
}

export interface Prepared {
  plane: Plane;
  /** 0 where a value was filled in. */
  mask?: Uint8Array;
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
  const plane = finiteCopy(raw);
  const { values } = plane;
  const warnings: ScanWarning[] = [];
  if (correction.kind !== 'line-integrals') divideByFlat(plane, correction);
  markStuckColumns(plane);

  let airEstimated = false;
  let exposure: Exposure | undefined;
  if (correction.kind === 'line-integrals') markFlags(plane);
  else {
    markFailingColumns(plane);
    let air = correction.flat ? 1 : openBeam(plane);
    if (correction.kind === 'transmission' && air <= MAX_TRANSMISSION) air = 1;
    else if (!correction.flat) {
      airEstimated = true;
      warnings.push(
        doubt(
          `There is no flat, so the open beam (air) is estimated as ${brief(air)} from the ends of the views.`,
        ),
      );
    }
    for (let i = 0; i < values.length; i++) values[i] = Math.log(air / values[i]);
    const { flat, dark } = correction;
    exposure = { attenuation: 1, ...(flat && { openBeam: beamProfile(flat, dark) }) };
  }

  const failures = failuresByColumn(plane);
  markWeightless(plane, correction.rayWeights);
  const mask = fillGaps(plane);
  const causes =
    correction.kind === 'line-integrals'
      ? 'not finite, or a flag of 0 or −1'
      : 'not finite, at or below the dark, or with no signal in the flat';
  if (failures.some(Boolean)) warnings.push(doubt(badValuesWarning(failures, plane, causes)));
  if (correction.zeroAir) zeroAir(plane);
  const ends = judgeEnds(plane, airEstimated || correction.zeroAir === true);
  if (ends.warning) warnings.push(doubt(ends.warning));
  return { plane, mask, exposure, ends, warnings };
}

/** (value − dark)/(flat − dark), or NaN where that has no logarithm. */
function divideByFlat({ values, views, columns }: Plane, { flat, dark }: Correction): void {
  const gain = Float64Array.from({ length: columns }, (_, j) =>
    flat ? flat[j] - (dark?.[j] ?? 0) : 1,
  );
  const least = Math.max(0, BLIND * quantile(gain, 0.5));
  for (let view = 0, i = 0; view < views; view++) {
    for (let j = 0; j < columns; j++, i++) {
      values[i] = gain[j] > least ? (values[i] - (dark?.[j] ?? 0)) / gain[j] : NaN;
      if (!(values[i] > 0 && values[i] < Infinity)) values[i] = NaN;
    }
  }
}

/** flat − dark, and 0 in a column with no signal. */
function beamProfile(flat: Float64Array, dark?: Float64Array): Float32Array {
  return Float32Array.from(flat, (level, j) => Math.max(0, level - (dark?.[j] ?? 0)) || 0);
}
