/** What one slice decides for the correction of all: borders, the open beam, an offset, a slab. */
import { brief } from '../findings.ts';
import { isIntensity, type Preparation, type ValueKind } from '../options.ts';
import type { StoredSlice } from '../storedSlices.ts';
import { doubt, note, type ScanWarning } from '../warnings.ts';
import { openBeam } from './air.ts';
import { bordersNote, litPart, NO_BORDERS, type Borders } from './borders.ts';
import { divideByFlat } from './lineIntegrals.ts';
import { findOffset, LEAST_OFFSET } from './offset.ts';
import { finiteCopy, median, pickViews, spread, type Plane } from './plane.ts';
import { findSlab, type Slab } from './slab.ts';
import { MAX_TRANSMISSION, type Kind } from './valueKind.ts';

export interface Survey {
  kind: ValueKind;
  useReferences: boolean;
  borders: Borders;
  /** The intensity with nothing in the beam, where there is no flat and yet it is known. */
  air?: number;
  /** To subtract from stored line integrals. */
  offset: number;
  slab: boolean;
  seekZingers: boolean;
  warnings: ScanWarning[];
}

const VIEWS = 128;

/** A whole geometry states a problem, whose line integrals are changed only on request. */
export function survey(
  slice: StoredSlice & { borders: Borders },
  { finding: { value: kind }, useReferences, whiteLevel }: Kind,
  scan: { anglesDeg: readonly number[]; hasGeometry: boolean },
  options: Preparation,
): Survey {
  const intensities = isIntensity(kind);
  const borders = intensities && !options.keepBorders ? slice.borders : NO_BORDERS;
  const views = spread(slice.raw.views, VIEWS);
  const anglesDeg = views.map((view) => scan.anglesDeg[view]);
  const sample = finiteCopy(pickViews(slice.raw, views));
  const { flat, dark } = useReferences ? slice : ({} as Partial<StoredSlice>);
  if (intensities) divideByFlat(sample, { flat, dark });
  const lit = litPart(sample, borders);
  const plane = intensities ? { ...lit, values: lit.values.map((value) => -Math.log(value)) } : lit;

  const sought = options.slab ?? (kind !== 'emission' && !scan.hasGeometry);
  const fit = sought ? findSlab(plane, anglesDeg, options.slab) : undefined;
  const slab = options.slab ?? fit !== undefined;
  const warnings = bordersNote(borders);

  let air = whiteLevel && whiteLevel - (dark ? median(dark) : 0);
  let level = '';
  const normalised = kind === 'transmission' && openBeam(lit) <= MAX_TRANSMISSION;
  if (fit && intensities && !flat && !normalised && air === undefined) {
    air = Math.exp(-fit.base);
    level = ` There is no flat, so the open beam is estimated from that as ${brief(Number(air.toPrecision(4)))}.`;
  }
  if (slab) warnings.push(slabWarning(fit, level, options.slab));

  let offset = 0;
  if (kind === 'line-integrals') {
    offset = options.offset ?? (scan.hasGeometry ? 0 : offsetOf(plane, slab, fit));
    if (offset !== 0 && options.offset === undefined) warnings.push(offsetNote(offset, slab));
  } else if (options.offset) {
    warnings.push(
      doubt(`The offset is not subtracted, because the values are taken as ${kind}.`, {
        label: 'Take them as line integrals',
        options: { values: 'line-integrals' },
      }),
    );
  }
  const seekZingers = !options.keepZingers && (intensities || !scan.hasGeometry);
  return { kind, useReferences, borders, air, offset, slab, seekZingers, warnings };
}

function offsetOf(plane: Plane, slab: boolean, fit?: Slab): number {
  if (!slab) return findOffset(plane);
  // Features in the slab sway the fit by more than its noise does.
  const clear = fit && Math.abs(fit.base) > Math.max(5 * LEAST_OFFSET * fit.depth, 5 * fit.error);
  return clear ? fit.base : 0;
}

function offsetNote(offset: number, slab: boolean): ScanWarning {
  const where = slab ? 'that a slab of no thickness would have' : 'at the ends of all views';
  return note(
    `Subtracted an offset of ${brief(offset)} from the line integrals: the level ${where}.`,
    {
      label: 'Keep the offset',
      options: { offset: 0 },
    },
  );
}

function slabWarning(fit: Slab | undefined, level: string, stated?: boolean): ScanWarning {
  if (!fit) {
    return doubt(
      'The object is given as a slab, but its views do not thicken as 1/cos of the tilt.',
    );
  }
  return note(
    `The object is a slab that is wider than the field of view: its views thicken as 1/cos of the tilt from ${Math.round(fit.normalDeg) + 0}°.${level} The views fix the slab’s mass, but hardly how it is spread in depth.`,
    stated ? undefined : { label: 'Take it as no slab', options: { slab: false } },
  );
}
