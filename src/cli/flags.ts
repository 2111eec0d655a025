/** Parsers for the values of options. */
import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../core/errors.ts';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function isNumber(text: string): boolean {
  return DECIMAL.test(text) && Number.isFinite(Number(text));
}

function parser(wanted: string, fits: (value: number) => boolean) {
  return (text: string): number => {
    if (isNumber(text) && fits(Number(text))) return Number(text);
    throw new InvalidArgumentError(`It must be ${wanted}.`);
  };
}

export const anyNumber = parser('a number', () => true);
export const positive = parser('a number above 0', (value) => value > 0);
export const nonNegative = parser('a number, 0 or more', (value) => value >= 0);

export function numberFrom(min: number, max: number) {
  return parser(`a number from ${min} to ${max}`, (value) => value >= min && value <= max);
}

export function wholeNumber(min: number, max = Infinity) {
  const range = max < Infinity ? `from ${min} to ${max}` : `of ${min} or more`;
  return parser(
    `a whole number ${range}`,
    (value) => Number.isInteger(value) && value >= min && value <= max,
  );
}

/** A number, or one of these words. */
export function orWord(words: readonly string[], parse: (text: string) => number) {
  return (text: string) => {
    try {
      return words.includes(text) ? text : parse(text);
    } catch (error) {
      throw new InvalidArgumentError(
        messageOf(error).replace(/\.$/, `; or ${words.join(' or ')}.`),
      );
    }
  };
}

export const orAuto = (parse: (text: string) => number) => orWord(['auto'], parse);

/** `A:B` with A below B. */
export function interval(parse: (text: string) => number) {
  return (text: string): [number, number] => {
    const ends = text.split(':');
    if (ends.length !== 2) throw new InvalidArgumentError('It must have the form A:B.');
    const [start, end] = ends.map(parse);
    if (start >= end) throw new InvalidArgumentError('In A:B, A must be below B.');
    return [start, end];
  };
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

export function threadsOption(): Option {
  return new Option('--threads <n>', 'the most threads to use')
    .argParser(wholeNumber(1, 1024))
    .default(availableParallelism(), 'all cores');
}

/** `pixelSize` is set by `--pixel-size`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
}
