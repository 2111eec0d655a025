import * as v from 'valibot';
import { InputError, quote } from './errors.ts';

/** A finite number from `min` to `max`. */
export function numberIn(min: number, max: number) {
  const message = `must be a number from ${min} to ${max}`;
  return v.pipe(v.number(message), v.minValue(min, message), v.maxValue(max, message));
}

export function integerIn(min: number, max: number) {
  const message = `must be a whole number from ${min} to ${max}`;
  return v.pipe(
    v.number(message),
    v.integer(message),
    v.minValue(min, message),
    v.maxValue(max, message),
  );
}

export const finite = v.pipe(v.number('must be a number'), v.finite('must be a finite number'));
export const positive = v.pipe(finite, v.gtValue(0, 'must be above 0'));
export const nonNegative = v.pipe(finite, v.minValue(0, 'must be 0 or more'));

export const flag = v.boolean('must be true or false');

/** A number, or one of these words. */
export function orWord<const Words extends readonly string[]>(
  words: Words,
  number: v.GenericSchema<number>,
) {
  return v.lazy((input) => (words.some((word) => word === input) ? v.picklist(words) : number));
}

export function oneOf<const Options extends readonly string[]>(options: Options) {
  return v.picklist(options, `must be one of ${options.join(', ')}`);
}

/** The value if it fits the schema; otherwise an InputError that names the field at fault. */
export function validate<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  subject: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, {
    abortEarly: true,
    message: (issue) => `must be ${issue.expected}`,
  });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const field = v.getDotPath(issue);
  const where = field ? `${subject}: “${field}”` : subject;
  if (issue.expected === 'never') throw new InputError(`${where} is not a known field.`);
  if (issue.input === undefined) throw new InputError(`${where} is missing.`);
  throw new InputError(`${where} ${issue.message}, but is ${quote(issue.input)}.`);
}
