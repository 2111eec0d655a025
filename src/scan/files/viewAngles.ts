/** Choosing among the sources of angles, and fitting them to the views. */
import { InputError, quote } from '../../core/errors.ts';
import { equispacedAngles, type Geometry } from '../../core/geometry.ts';
import type { Dataset } from '../../io/dataFile.ts';
import { brief } from '../findings.ts';
import type { ScanOptions } from '../options.ts';
import {
  angleRangeOf,
  anglesIn,
  angleSourceOf,
  ownAngles,
  withoutRests,
  type AngleList,
} from './angles.ts';
import type { Cube } from './cube.ts';
import type { Inputs } from './inputs.ts';
import { shapeText } from './shapes.ts';
import { doubt, type ScanWarning } from '../warnings.ts';

/** In order: the options, a whole geometry, the scan's own file, a file opened with it. */
export async function findAngleList(
  inputs: Inputs,
  data: Dataset,
  options: ScanOptions,
  { geometry, stated }: { geometry?: Geometry; stated?: AngleList },
  warnings: ScanWarning[],
): Promise<AngleList | undefined> {
  if (angleRangeOf(options)) return undefined;
  if (Array.isArray(options.angles))
    return { values: options.angles, origin: 'given', from: 'the given list' };
  const source = angleSourceOf(options);
  if (source) return anglesIn(inputs.angles[0] ?? inputs.file, source.dataset, 'given');
  if (geometry) {
    const origin = options.geometry ? 'given' : 'file';
    return { values: [...geometry.anglesDeg], origin, from: 'the geometry', unit: 'degrees' };
  }
  const own = stated ?? (await ownAngles(inputs.file, data));
  const [file, ...others] = inputs.angles;
  if (own?.values.some((angle) => angle !== own.values[0])) {
    if (file)
      warnings.push(doubt(`The scan has its own angles, so ${quote(file.name)} is not used.`));
    return own;
  }
  if (own)
    warnings.push(doubt(`The angles in ${own.from} are all ${own.values[0]}, and are not used.`));
  if (others.length > 0) {
    throw new InputError(
      `Both ${quote(file.name)} and ${quote(others[0].name)} could hold the angles. Say which does.`,
    );
  }
  return file && anglesIn(file, undefined, 'file');
}

/** The given range over the views, or else one that is assumed. */
export function spreadAngles(
  options: ScanOptions,
  views: number,
  turnDeg: number,
  warnings: ScanWarning[],
): AngleList {
  const range = angleRangeOf(options);
  if (range && range.start === range.end && views > 1) {
    throw new InputError(
      `The range of angles starts and ends at ${range.start}. Give a range such as 0 to 180.`,
    );
  }
  if (range) {
    const values = equispacedAngles(views, range.start, range.end, range.inclusive);
    return { values, origin: 'given', from: 'the given range', unit: 'degrees' };
  }
  warnings.push(
    doubt(
      `No angles were found, so the ${views} views are assumed to run evenly from 0° up to ${turnDeg}°. If they do not, the slice is wrong: give the angles.`,
    ),
  );
  return {
    values: equispacedAngles(views, 0, turnDeg),
    origin: 'assumed',
    from: `an even spread over ${turnDeg}°`,
    unit: 'degrees',
  };
}

/** One finite angle for each projection. */
export function matchAngles(
  { values, from }: AngleList,
  data: Dataset,
  cube: Cube,
  frames: number[],
  warnings: ScanWarning[],
): number[] {
  let matched = values;
  if (values.length === cube.views) matched = frames.map((frame) => values[frame]);
  else if (values.length !== frames.length) {
    matched = withoutRests(values);
    const counts = `There are ${values.length} angles in ${from}, but ${frames.length} views in the ${shapeText(data)} array`;
    if (matched.length !== frames.length) {
      throw new InputError(
        `${counts}. Give one angle for each view, or a range, or another layout.`,
      );
    }
    warnings.push(
      doubt(
        `${counts}. The list rests at its first or last angle, as it does while flats and darks are taken; without those ${values.length - matched.length} repeats it fits, from ${brief(matched[0])} to ${brief(matched[matched.length - 1])}.`,
      ),
    );
  }
  const bad = matched.findIndex((angle) => !Number.isFinite(angle));
  if (bad >= 0)
    throw new InputError(
      `The angle of view ${bad} in ${from} is ${matched[bad]}. Give a number for every view.`,
    );
  return matched;
}
