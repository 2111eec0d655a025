/** The numbers in the names of a series: its order, its gaps, and the angles that they may be. */
import { groupBy } from '../../core/groupBy.ts';
import { extent } from '../../core/vector.ts';
import type { ByteSource } from '../../io/dataFile.ts';
import { baseName } from '../../io/paths.ts';
import type { AngleUnit } from '../options.ts';
import { byName, type Named } from './names.ts';

/** A point is a decimal mark only where it stands alone, and not in a date or a DICOM identifier. */
const NUMBER = /([-+−]*(?:(?<![\d.,])\d+[.,]\d+(?![.,]?\d)|(?<=[a-z]\.)\d+\.\d+(?!\.?\d)|\d+))/i;
const BEFORE_ANGLE =
  /((?<![a-z])(tilt|rot|proj)?ang(le)?|(?<![a-z])(theta|tilt|rot(ation)?|omega|phi)|[_-]deg)[\W_]*$/i;
const AFTER_ANGLE = /^_?(deg(rees?|s)?|°|rad(ians?)?)(?![a-z])/i;
/** A number that is followed by any other unit is a time, an energy or a length. */
const OTHER_UNIT = /^(?!deg|d(?![a-z])|rad)[a-zµ]/i;

/** One place in the names where a number stands. */
interface Field {
  /** For each file. */
  values: number[];
  fractional: boolean;
  before: string;
  after: string;
}

const isLabelled = ({ before, after }: Pick<Field, 'before' | 'after'>) =>
  BEFORE_ANGLE.test(before) || AFTER_ANGLE.test(after);

/** Text and numbers in turn. */
const piecesOf = ({ name }: Named) => baseName(name).split(NUMBER);

/** Files of one folder whose names differ only in their numbers, the largest group first. */
export function groupSeries<File extends Named>(sources: readonly File[]): File[][] {
  const patternOf = (source: File) =>
    [source.folder, ...piecesOf(source).filter((_, i) => i % 2 === 0)].join('/\n');
  return [...groupBy(sources.toSorted(byName), patternOf).values()]
    .map(inOrder)
    .toSorted((a, b) => b.length - a.length);
}

/** The same, but two files are no series, and each stands alone. */
export const seriesAndSingles = <File extends Named>(sources: readonly File[]): File[][] =>
  groupSeries(sources).flatMap((group) => (group.length > 2 ? [group] : group.map((one) => [one])));

function inOrder<File extends Named>(series: File[]): File[] {
  const fields = fieldsOf(series);
  const compare = (i: number, j: number) =>
    fields.reduce((order, { values }) => order || values[i] - values[j], 0);
  return [...series.keys()].toSorted(compare).map((i) => series[i]);
}

/** The numbers that differ within a series, from left to right. */
function fieldsOf(series: readonly Named[]): Field[] {
  const names = series.map(piecesOf);
  const fields = [];
  for (let at = 1; at < names[0].length; at += 2) {
    const [before, after] = [names[0][at - 1], names[0][at + 1]];
    const separated = /[\W_]$/.test(before);
    const values = valuesOf(
      names.map((pieces) => pieces[at]),
      separated && isLabelled({ before, after }),
    );
    if (values.every((value) => value === values[0])) continue;
    fields.push({ values, fractional: !values.every(Number.isInteger), before, after });
  }
  return fields;
}

/**
 * A hyphen that every name has is a separator, as in `scan-001`, and one more is a sign; unless the
 * numbers are known to be `signed`, as in `tilt_-60`.
 */
function valuesOf(texts: string[], signed: boolean): number[] {
  const hyphens = texts.map((text) => text.replaceAll(/[^-−]/g, '').length);
  const separators = signed ? 0 : extent(hyphens)[0];
  const digits = texts.map((text) => text.replace(/^\D+/, '').split(/[.,]/));
  // In `scan1.9`, `scan1.10` the point too only separates.
  if (digits.every(([whole, rest]) => rest && whole === digits[0][0] && Number(whole) > 0))
    return digits.map(([, rest]) => Number(rest));
  return digits.map((parts, i) => (hyphens[i] > separators ? -1 : 1) * Number(parts.join('.')));
}

/** The first file whose numbers do not go on from those before it, as after a lost projection. */
export function breakInNumbering(series: readonly ByteSource[]): ByteSource | undefined {
  const fields = fieldsOf(series);
  const stepTo = (i: number) => fields.map(({ values }) => (values[i] - values[i - 1]).toFixed(6));
  return series.find((_, i) => i > 1 && stepTo(i).join() !== stepTo(1).join());
}

/** The one number in the names that is plainly an angle, and not the number of a frame. */
export function anglesInNames(series: readonly ByteSource[]) {
  const plausible = fieldsOf(series).filter((field) => {
    const { values, fractional, after } = field;
    const [min, max] = extent(values);
    const distinct = new Set(values).size;
    if (OTHER_UNIT.test(after) || Math.max(-min, max) > 720 || distinct < values.length / 2)
      return false;
    if (AFTER_ANGLE.test(after)) return true;
    // `tilt_001`, `tilt_002` are frames, even with some lost.
    if (isLabelled(field)) return min < 0 || fractional || max - min > 1.9 * (distinct - 1);
    return (min < 0 || fractional) && max - min >= 30;
  });
  const labelled = plausible.filter(isLabelled);
  const [field, rival] = labelled.length > 0 ? labelled : plausible;
  if (!field || rival) return undefined;
  const [min, max] = extent(field.values);
  let unit: AngleUnit | undefined = field.fractional && max - min < 7 ? undefined : 'degrees';
  if (AFTER_ANGLE.test(field.after)) unit = /^_?rad/i.test(field.after) ? 'radians' : 'degrees';
  return { values: field.values, unit };
}
