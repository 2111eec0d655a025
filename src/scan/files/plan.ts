/** How the opened files make a stack of sinograms: the array, its angles, its flats and darks. */
import { InputError, quote } from '../../core/errors.ts';
import { equispacedAngles, type Geometry } from '../../core/geometry.ts';
import { extent } from '../../core/vector.ts';
import type { Dataset } from '../../io/dataFile.ts';
import { brief, finding, type Findings } from '../findings.ts';
import type { ScanOptions } from '../options.ts';
import {
  angleRangeOf,
  anglesIn,
  angleSourceOf,
  angleUnitOf,
  ownAngles,
  withoutRests,
  type AngleList,
} from './angles.ts';
import type { Cube } from './cube.ts';
import type { Inputs } from './inputs.ts';
import { readMetadata, type Metadata } from './metadata.ts';
import { orient } from './orientation.ts';
import { pickDataset } from './pickDataset.ts';
import { findReferences, indicesOf, type Frames } from './references.ts';
import { shapeText, withoutColour } from './shapes.ts';

export interface Plan {
  data: Dataset;
  cube: Cube;
  /** The cube's frames that are projections, and the angle of each. */
  frames: number[];
  anglesDeg: number[];
  flat: Frames[];
  dark: Frames[];
  metadata: Metadata;
  geometry?: Geometry;
  findings: Pick<Findings, 'file' | 'dataset' | 'stack' | 'layout' | 'angles' | 'angleUnit'>;
  warnings: string[];
}

export async function makePlan(inputs: Inputs, options: ScanOptions): Promise<Plan> {
  const [stored, dataset] = pickDataset(inputs.file, options.dataset);
  const data = withoutColour(stored);
  const warnings = [...inputs.warnings];
  if (stored.colour) warnings.push('The scan is a colour picture; its luminance is used.');
  if (dataset.origin === 'assumed') {
    warnings.push(
      `Several arrays could be the scan; ${quote(data.name)} is used. If that is wrong, give the dataset.`,
    );
  }
  const metadata = await readMetadata(inputs.file, stored);
  const geometry = options.geometry ?? inputs.geometry;
  let list = await findAngleList(inputs, stored, options, geometry, warnings);
  if (list?.origin === 'file' && metadata.helsinki) list.unit ??= 'degrees';

  const counts = metadata.keys
    ? [metadata.keys.length]
    : list
      ? [list.values.length, withoutRests(list.values).length]
      : [];
  const evidence = { counts, columns: geometry?.bins, stated: metadata.order };
  const { cube, layout, stack, warnings: doubts } = await orient(data, options, evidence);
  warnings.push(...doubts);
  const keys = metadata.keys?.length === cube.views ? metadata.keys : undefined;
  const frames = keys ? indicesOf(keys, 0) : [...Array(cube.views).keys()];
  if (frames.length === 0) {
    throw new InputError(
      `The image keys of ${quote(inputs.file.name)} mark no frame as a projection.`,
    );
  }

  const fan = (options.beam ?? (metadata.sourceOrigin && 'fan')) === 'fan';
  list ??= spreadAngles(options, frames.length, fan ? 360 : 180, warnings);
  list = { ...list, values: matchAngles(list, data, cube, frames, warnings) };
  const angleUnit = angleUnitOf(list, list.origin === 'assumed' ? undefined : options.angleUnit);
  const anglesDeg = list.values.map((a) =>
    angleUnit.value === 'radians' ? (a * 180) / Math.PI : a,
  );
  const [minDeg, maxDeg] = extent(anglesDeg);
  const reason = `They are taken from ${list.from}.`;
  const angles = finding({ count: frames.length, minDeg, maxDeg }, list.origin, reason);
  if (angleUnit.origin === 'inferred' && angleUnit.value === 'radians' && maxDeg - minDeg > 365) {
    warnings.push(
      `The angles are taken as radians, which makes them span ${brief(maxDeg - minDeg)}°. If they are degrees, give the unit.`,
    );
  }
  if (geometry && geometry.bins !== cube.columns) {
    throw new InputError(
      `The geometry has ${geometry.bins} bins, but the ${shapeText(data)} array has ${cube.columns} columns. Correct the geometry, or give the layout.`,
    );
  }

  const [flat, dark] = (['flat', 'dark'] as const).map((kind) =>
    options.values === 'line-integrals'
      ? []
      : findReferences(kind, options[kind], inputs, { data, cube, keys }),
  );
  if (
    options.values === 'line-integrals' &&
    [options.flat ?? [], options.dark ?? []].flat().length > 0
  ) {
    warnings.push(
      'The flat and dark are not used, because the values are given as line integrals.',
    );
  }
  const findings = { file: inputs.finding, dataset, stack, layout, angles, angleUnit };
  return { data, cube, frames, anglesDeg, flat, dark, metadata, geometry, findings, warnings };
}

/** In order: the options, a whole geometry, the scan's own file, a file opened with it. */
async function findAngleList(
  inputs: Inputs,
  data: Dataset,
  options: ScanOptions,
  geometry: Geometry | undefined,
  warnings: string[],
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
  const own = await ownAngles(inputs.file, data);
  const [file, ...others] = inputs.angles;
  if (own?.values.some((angle) => angle !== own.values[0])) {
    if (file) warnings.push(`The scan has its own angles, so ${quote(file.name)} is not used.`);
    return own;
  }
  if (own) warnings.push(`The angles in ${own.from} are all ${own.values[0]}, and are not used.`);
  if (others.length > 0) {
    throw new InputError(
      `Both ${quote(file.name)} and ${quote(others[0].name)} could hold the angles. Say which does.`,
    );
  }
  return file && anglesIn(file, undefined, 'file');
}

function spreadAngles(
  options: ScanOptions,
  views: number,
  turnDeg: number,
  warnings: string[],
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
    `No angles were found, so the ${views} views are assumed to run evenly from 0° up to ${turnDeg}°. If they do not, the slice is wrong: give the angles.`,
  );
  return {
    values: equispacedAngles(views, 0, turnDeg),
    origin: 'assumed',
    from: `an even spread over ${turnDeg}°`,
    unit: 'degrees',
  };
}

/** One finite angle for each projection. */
function matchAngles(
  { values, from }: AngleList,
  data: Dataset,
  cube: Cube,
  frames: number[],
  warnings: string[],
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
      `${counts}. The list rests at its first or last angle, as it does while flats and darks are taken; without those ${values.length - matched.length} repeats it fits, from ${brief(matched[0])} to ${brief(matched[matched.length - 1])}.`,
    );
  }
  const bad = matched.findIndex((angle) => !Number.isFinite(angle));
  if (bad >= 0)
    throw new InputError(
      `The angle of view ${bad} in ${from} is ${matched[bad]}. Give a number for every view.`,
    );
  return matched;
}
