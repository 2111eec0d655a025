/** Numbers with units, wherever in a file's tree they are. */
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { createDataset } from '../../io/dataset.ts';
import { extent } from '../../core/vector.ts';
import { isScalar, isVector, nearest } from '../files/shapes.ts';
import { finding, type Length } from '../findings.ts';
import { millimetresIn } from '../lengthUnits.ts';

export const unitOf = ({ attributes }: Dataset) =>
  String(attributes.units ?? attributes.unit ?? '').trim();

/** The length of the dataset's unit in mm, if it has a unit of length. */
export const millimetresOf = (dataset: Dataset) => millimetresIn(unitOf(dataset));

export const groupOf = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** The file's single numbers and lists. Some writers store them as text: "2.04", "10x", "True". */
export function fieldsOf({ datasets, text }: DataFile): Dataset[] {
  const written = Object.entries(text).flatMap(([name, words]) => {
    const truth = ['false', 'true'].indexOf(words.trim().toLowerCase());
    const value = truth >= 0 ? truth : Number(words.trim().replace(/x$/i, '') || NaN);
    if (!name.startsWith('/') || name.includes('@') || Number.isNaN(value)) return [];
    const attributes = { units: text[`${name}@units`] ?? '' };
    const about = { name, shape: [], dtype: 'float64', attributes };
    return createDataset(about, async () => Float64Array.of(value));
  });
  return [...datasets.filter((dataset) => isScalar(dataset) || isVector(dataset)), ...written];
}

/** Of the fields whose path matches, the one nearest to `data`. */
export const fieldAt = (fields: readonly Dataset[], path: RegExp, data: Dataset) =>
  nearest(
    fields.filter(({ name }) => path.test(name)),
    /^/,
    data,
  );

/** A single number, or a list that repeats one for each frame. */
export async function constantOf(field?: Dataset): Promise<number | undefined> {
  if (!field) return undefined;
  const [min, max] = extent(await field.read());
  const value = (min + max) / 2;
  return Number.isFinite(value) && max - min <= 1e-3 * Math.abs(value) ? value : undefined;
}

/** A positive length in mm. Without a unit it is taken to be in `unitless` mm, or else left out. */
export async function lengthOf(field?: Dataset, unitless?: number): Promise<Length | undefined> {
  const unit = field && millimetresOf(field);
  const value = ((await constantOf(field)) ?? 0) * (unit ?? unitless ?? 0);
  if (!field || !(value > 0)) return undefined;
  const length = finding(value, 'file', `It is read from “${field.name}”${unit ? ', in mm' : ''}.`);
  return unit ? length : { ...length, unitless: true };
}

/** `length` times `factor`, with `how` added to its reason. */
export function scaled(length: Length | undefined, factor: number, how: string) {
  if (!length || factor === 1) return length;
  const reason = length.reason.replace(/\.$/, () => `, ${how}.`);
  return { ...length, value: length.value * factor, reason };
}
