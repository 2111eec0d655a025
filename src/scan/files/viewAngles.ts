/** Choosing among the sources of angles, and fitting them to the views. */
import { InputError } from '../../core/errors.ts';
import { equispacedAngles } from '../../core/geometry.ts';
import { extent } from '../../core/vector.ts';
import type { AnyGeometry } from '../../core/volume/geometry.ts';
import type { Dataset } from '../../io/dataFile.ts';
import { brief } from '../findings.ts';
import type { ScanOptions } from '../options.ts';
import { angleRangeOf, angleSourceOf, withoutRests, type AngleList } from './angles.ts';
import type { Cube } from './cube.ts';
import { foundList, readList } from './foundAngles.ts';
import type { Inputs } from './inputs.ts';
import { compareWithNames } from './namedAngles.ts';
import { shapeText } from './shapes.ts';
import { doubt, note, type ScanWarning } from '../warnings.ts';

/**
 * In order: the options, a whole geometry, a list of tilts, the scan's own file, another file opened
 * with it, and the names of its files.
 */
export async function findAngleList(
  inputs: Inputs,
  data: Dataset,
  options: ScanOptions,
  { geometry, stated }: { geometry?: AnyGeometry; stated?: AngleList },
  warnings: ScanWarning[],
): Promise<AngleList | undefined> {
  const named = inputs.namedAngles;
  if (angleRangeOf(options)) {
    const range = named && spreadAngles(options, named.values.length, 0, warnings);
    const clash = range && compareWithNames(range, named, options.angleUnit);
    if (clash) warnings.push(clash.warning);
    return undefined;
  }
  if (Array.isArray(options.angles))
    return { values: options.angles, origin: 'given', from: 'the given list' };
  const source = angleSourceOf(options);
  if (!source && geometry) {
    const origin = options.geometry ? 'given' : 'file';
    return { values: [...geometry.anglesDeg], origin, from: 'the geometry', unit: 'degrees' };
  }
  const list = source
    ? await readList(inputs.angles[0] ?? inputs.file, source.dataset, 'given', warnings)
    : await foundList(inputs, data, stated, warnings);
  const clash = named && list && compareWithNames(list, named, options.angleUnit);
  // A list that was only found, and has the same angles in another order, says less than the names.
  if (named && (!list || (clash?.shuffled && !source))) {
    const [min, max] = extent(named.values).map(brief);
    warnings.push(note(`The angles, from ${min} to ${max}, are taken from ${named.from}.`));
    return named;
  }
  if (clash) warnings.push(clash.warning);
  return list;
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
      { label: 'Confirm them', options: { angles: { start: 0, end: turnDeg } } },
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
