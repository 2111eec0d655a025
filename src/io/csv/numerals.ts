/** Numbers as people and programs spell them. */

export type DecimalMark = '.' | ',';

const EXPONENT = '(?:[eEdD][-+]?\\d+)?';
const UNIT = '\\s?°?';

function numeral(mark: string, grouping: string): RegExp {
  const whole = `(?:\\d+|[1-9]\\d{0,2}(?:[${grouping}'’\u00a0\u202f\u2009 ]\\d{3})+)`;
  return new RegExp(`^[-+]?(?:${whole}(?:[${mark}]\\d*)?|[${mark}]\\d+)${EXPONENT}${UNIT}$`);
}

const NUMERALS = { '.': numeral('.', ','), ',': numeral(',', '.') };
const PLAIN = /^-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?$/;
const MISSING =
  /^(?:[-+]?nan(?:\(ind\))?|#?n\/?a|null|none|#(?:div\/0|num|value)!|-?1\.#(?:ind|qnan)0*|)$/i;
const INFINITE = /^[-+]?(?:inf(?:inity)?|∞|1\.#inf0*)$/i;

/** NaN for a missing value, undefined for a cell that is no number. */
export function parseNumeral(cell: string, mark: DecimalMark): number | undefined {
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  if (NUMERALS[mark].test(cell)) {
    const digits = cell.replace(mark === '.' ? /[,'’°\s]/g : /[.'’°\s]/g, '');
    return Number(digits.replace(',', '.').replace(/d/i, 'e'));
  }
  if (MISSING.test(cell)) return NaN;
  if (INFINITE.test(cell)) return cell.startsWith('-') ? -Infinity : Infinity;
  return undefined;
}

export const isNumeral = (cell: string) =>
  parseNumeral(cell, '.') !== undefined || parseNumeral(cell, ',') !== undefined;

/** The only decimal mark under which a cell is a number, if there is just one. */
export function markShownBy(cell: string): DecimalMark | undefined {
  const [point, comma] = [NUMERALS['.'].test(cell), NUMERALS[','].test(cell)];
  return point === comma ? undefined : point ? '.' : ',';
}
