/** Results as files. The page and the command line write the same ones. */
import * as v from 'valibot';
import { InputError } from '../core/errors.ts';
import type { Picture } from '../core/picture.ts';
import { finite, integerIn, oneOf, validate } from '../core/validate.ts';
import { parseExperiment } from '../experiment/experiment.ts';
import { wrongArgument } from '../io/arguments.ts';
import { encodeCsv } from '../io/csvWriter.ts';
import type { Progress } from '../reconstruction/run.ts';
import {
  IMAGE_FORMAT_NAMES,
  IMAGE_FORMATS,
  type ImageFormat,
  type PictureNotes,
} from './imageFormats.ts';

export type { ImageFormat } from './imageFormats.ts';
export { experimentInPng, pngText } from './pngText.ts';

/** PNG's limit, the lowest of the formats'. */
const side = integerIn(1, 2 ** 31 - 1);
const sizeSchema = v.object({ width: side, height: side }, 'must be { width, height, values }');

const notesSchema = v.strictObject({
  window: v.optional(
    v.pipe(
      v.strictTuple([finite, finite], 'must be [low, high]'),
      v.check(([low, high]) => low !== high, 'must have two different ends'),
    ),
  ),
  experiment: v.optional(v.unknown()),
});

/** Float formats keep the numbers. A PNG spans the window, by default all but stray values. */
export function encodePicture(
  picture: Picture,
  format: ImageFormat,
  notes: PictureNotes = {},
): Uint8Array {
  validate(oneOf(IMAGE_FORMAT_NAMES), format, 'The format');
  validate(notesSchema, notes, 'Picture options');
  if (notes.experiment !== undefined) parseExperiment(notes.experiment);
  return IMAGE_FORMATS[format].encode(checkedPicture(picture), notes);
}

/** The writers copy bytes, so numbers of any other type become float32 here. */
function checkedPicture(picture: Picture): Picture {
  const { width, height } = validate(sizeSchema, picture, 'The picture');
  const { values } = picture;
  const isList = ArrayBuffer.isView(values) || Array.isArray(values);
  const isNumber = (value: unknown) => typeof value === 'number';
  if (!(values instanceof Float32Array) && !(isList && Array.from(values).every(isNumber))) {
    throw wrongArgument('The picture’s “values”', 'a flat array of numbers', values);
  }
  if (values.length !== width * height) {
    throw new InputError(
      `The picture has ${values.length} values, but ${width} × ${height} pixels need ${width * height}.`,
    );
  }
  return {
    width,
    height,
    values: values instanceof Float32Array ? values : new Float32Array(values),
  };
}

const COLUMNS = [
  'iteration',
  'seconds',
  'objective',
  'residual',
  'error',
  'fixedPoint',
  'gap',
] as const;

export function curvesCsv(runs: { name: string; curve: readonly Progress[] }[]): string {
  const rows = runs.flatMap(({ name, curve }) =>
    curve.map((point) => [name, ...COLUMNS.map((column) => point[column])]),
  );
  return encodeCsv(['run', ...COLUMNS], rows);
}
