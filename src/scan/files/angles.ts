/** Where the angles come from, and their unit. */
import { InputError, quote } from '../../core/errors.ts';
import { extent } from '../../core/vector.ts';
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { ownPart } from '../conventions/entries.ts';
import { brief, finding, given, listed, type Finding, type Origin } from '../findings.ts';
import type { AngleRange, AngleSource, AngleUnit, ScanOptions } from '../options.ts';
import { MAX_LIST, readAngleTable } from './angleTable.ts';
import { isTiltList } from './names.ts';
import { findDataset, isVector, leafOf, nearest, shapeText, sizeOf } from './shapes.ts';

export const ANGLE_LEAF =
  /^(thetas?|(rotation|proj(ection)?|tilt)?angles?|angs|tilts?)(deg|rad)?(rees|ians)?$/;

export interface AngleList {
  values: number[];
  origin: Origin;
  /** As a sentence names it: `“theta”`, `the geometry`. */
  from: string;
  /** Where the source states one. */
  unit?: AngleUnit;
}

export function angleRangeOf({ angles }: ScanOptions): AngleRange | undefined {
  return angles && 'start' in angles ? angles : undefined;
}

export function angleSourceOf({ angles }: ScanOptions): AngleSource | undefined {
  return angles && !Array.isArray(angles) && !('start' in angles) ? angles : undefined;
}

export async function holdsOnlyAngles({ datasets: [only, ...more] }: DataFile): Promise<boolean> {
  return more.length === 0 && (isVector(only) || (await readAngleTable(only))?.plain === true);
}

/** The angles beside `data` in its own file, found by their name. */
export async function ownAngles(file: DataFile, data: Dataset): Promise<AngleList | undefined> {
  const dataset = nearest(ownPart(file, data).datasets.filter(isVector), ANGLE_LEAF, data);
  return dataset && readAngles(dataset, quote(dataset.name), 'file');
}

/** The angles of a file that was opened or named for them. */
export async function anglesIn(file: DataFile, name: string | undefined, origin: Origin) {
  const vectors = file.datasets.filter(isVector);
  const dataset =
    name === undefined
      ? (vectors.find((d) => ANGLE_LEAF.test(leafOf(d))) ??
        [vectors, file.datasets].find((choice) => choice.length === 1)?.[0])
      : findDataset(file, name);
  if (!dataset) {
    const fix = vectors.length > 0 ? ` Choose one of ${listed(vectors.map((d) => d.name))}.` : '';
    const what = name === undefined ? 'single list of angles' : `dataset ${quote(name)}`;
    throw new InputError(`${quote(file.name)} has no ${what}.${fix}`);
  }
  const from = quote(file.datasets.length > 1 ? dataset.name : file.name);
  const list = await readAngles(dataset, from, origin);
  return isTiltList(file) ? { ...list, unit: 'degrees' as const } : list;
}

async function readAngles(dataset: Dataset, from: string, origin: Origin): Promise<AngleList> {
  const refusal = new InputError(
    `${from} holds ${shapeText(dataset)} values, but angles are one row or one column.`,
  );
  if (sizeOf(dataset) > MAX_LIST || sizeOf(dataset) === 0) throw refusal;
  const table = await readAngleTable(dataset);
  if (!table && sizeOf(dataset) > 1 && !isVector(dataset)) throw refusal;
  const values = table?.values ?? Array.from(await dataset.read());
  const { units, unit: single } = dataset.attributes;
  const stated = `${units ?? single ?? (table?.heading || leafOf(dataset))}`;
  const unit = /deg|°/i.test(stated)
    ? 'degrees'
    : /rad(?!io)/i.test(stated)
      ? 'radians'
      : undefined;
  return { values, origin, from, unit };
}

/**
 * The list without repeats of its first and last angle. Scanners log an angle for every frame,
 * and take flats and darks at rest before and after the scan.
 */
export function withoutRests(values: readonly number[]): number[] {
  const [min, max] = extent(values);
  const tolerance = (max - min) / values.length / 20;
  const start = values.findIndex((value) => Math.abs(value - values[0]) > tolerance);
  const end = values.findLastIndex(
    (value) => Math.abs(value - values[values.length - 1]) > tolerance,
  );
  return start < 0 ? [...values] : values.slice(start - 1, end + 2);
}

/** No scan spans only a few degrees, so a span of up to two turns in radians is taken as that. */
export function angleUnitOf(list: AngleList, unit: AngleUnit | undefined): Finding<AngleUnit> {
  if (unit) return given(unit);
  if (list.unit) return finding(list.unit, list.origin, `The unit is that of ${list.from}.`);
  const [min, max] = extent(list.values);
  const span = max - min;
  return span > 0 && span <= 4 * Math.PI * 1.01
    ? finding('radians', 'inferred', `The angles span ${brief(span)}, too little for degrees.`)
    : finding('degrees', 'inferred', `The angles span ${brief(span)}, which suits degrees.`);
}
