/** From the stored values of one slice to line integrals with no gaps. */
import { quantile } from '../../core/vector.ts';
import { brief, counted } from '../findings.ts';
import type { ValueKind } from '../options.ts';
import { judgeEnds, openBeam, zeroAir, type Ends } from './air.ts';
import {
  failuresByColumn,
  fillGaps,
  markFailingColumns,
  markFlags,
  markStuckColumns,
} from './badValues.ts';
import type { Plane } from './plane.ts';
import { MAX_TRANSMISSION } from './valueKind.ts';

export interface Correction {
  kind: ValueKind;
  flat?: Float64Array;
  dark?: Float64Array;
  zeroAir?: boolean;
}

export interface Prepared {
  plane: Plane;
  /** 0 where a value was filled in. */
  mask?: Uint8Array;
  ends: Ends;
  warnings: string[];
}

/** A column whose flat exceeds its dark by under this fraction of the usual amount is blind. */
const BLIND = 1e-3;

/** `raw` is sorted by angle, and is left as it is. */
export function toLineIntegrals(raw: Plane, correction: Correction): Prepared {
  const plane = { ...raw, values: raw.values.slice() };
  const { values } = plane;
  const warnings: string[] = [];
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) values[i] = NaN;
  if (correction.kind !== 'line-integrals') divideByFlat(plane, correction);
  markStuckColumns(plane);

  let airEstimated = false;
  if (correction.kind === 'line-integrals') markFlags(plane);
  else {
    markFailingColumns(plane);
    let air = correction.flat ? 1 : openBeam(plane);
    if (correction.kind === 'transmission' && air <= MAX_TRANSMISSION) air = 1;
    else if (!correction.flat) {
      airEstimated = true;
      warnings.push(
        `There is no flat, so the open beam (air) is estimated as ${brief(air)} from the ends of the views.`,
      );
    }
    for (let i = 0; i < values.length; i++) values[i] = Math.log(air / values[i]);
  }

  const failures = failuresByColumn(plane);
  const mask = fillGaps(plane);
  if (mask) warnings.push(badValuesWarning(failures, plane, correction.kind));
  if (correction.zeroAir) zeroAir(plane);
  const ends = judgeEnds(plane, airEstimated || correction.zeroAir === true);
  if (ends.warning) warnings.push(ends.warning);
  return { plane, mask, ends, warnings };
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

function badValuesWarning(
  failures: Uint32Array,
  { values, views }: Plane,
  kind: ValueKind,
): string {
  const count = failures.reduce((sum, n) => sum + n);
  const dead = [...failures.keys()].filter((column) => failures[column] === views);
  const causes =
    kind === 'line-integrals'
      ? 'not finite, or a flag of 0 or −1'
      : 'not finite, at or below the dark, or with no signal in the flat';
  const which = `${dead.slice(0, 6).join(', ')}${dead.length > 6 ? ', …' : ''}`;
  const columns =
    dead.length > 0 ? ` They include ${counted(dead.length, 'dead column')} (${which}).` : '';
  const most =
    count > values.length / 4
      ? ' That is much of the slice: check the kind of values, the flat and the dark.'
      : '';
  return `Filled in ${counted(count, 'bad value')} of ${values.length} (${causes}) from the neighbours, and left them out of the data term.${columns}${most}`;
}
