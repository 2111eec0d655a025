/** Finds the delimiter and the decimal mark. Where the text allows two readings, it says so. */
import { faultAt, splitCells, type Delimiter, type Line } from './lines.ts';
import { isNumeral, markShownBy, type DecimalMark } from './numerals.ts';

const SAMPLE_LINES = 200;
/** Such as 12,5: one number, or two. */
const ONE_OR_TWO = /^\s*[-+]?\d+(,\d+([eE][-+]?\d+)?)?°?\s*$/;

/** Titles and headers have punctuation of their own, so lines of numbers decide. */
function mostlyNumbers({ text }: Line): boolean {
  const words = text
    .slice(0, 2000)
    .split(/[\s,;|"]+/)
    .filter(Boolean);
  const count = words.filter((word) => /^\W?\.?\d/.test(word) || isNumeral(word)).length;
  return count > 0 && words.length - count <= Math.max(1, count);
}

export function findDelimiter(lines: Line[], warnings: string[]): Delimiter {
  const numeric = lines.slice(-SAMPLE_LINES).filter(mostlyNumbers);
  const sample = numeric
    .slice(numeric.length >> 1)
    .map(({ text }) => text.replace(/"[^"]*"/g, '0').trim());
  const has = (pattern: RegExp) => sample.some((text) => pattern.test(text));
  const spaced = has(/[\w.°] +[-+.\d]/);
  if (has(/;./)) return ';';
  if (has(/\|/)) return '|';
  if (has(/\t/) && !has(/,\s*\t/)) return spaced && !has(/^[A-Za-z]/) ? ' ' : '\t';
  if (has(/;$/)) return ';';
  if (!has(/,/)) return spaced || has(/\S +\S/) ? ' ' : ';';
  if (spaced && !has(/,\s|^[A-Za-z]|,\S*,/)) return ' ';

  const first = lines.findIndex(({ text }) => ONE_OR_TWO.test(text));
  const body = lines.slice(first);
  if (first < 0 || !body.every(({ text }) => ONE_OR_TWO.test(text))) return ',';
  return commaIsDecimal(body, lines[first - 1], warnings) ? ';' : ',';
}

/** Whether lines such as 12,5 are one column with decimal commas, not two of whole numbers. */
function commaIsDecimal(body: Line[], header: Line | undefined, warnings: string[]): boolean {
  const above = header ? splitCells(header.text, ',') : [];
  if (above.length === 2 || (above.length > 2 && above.every(isNumeral))) return false;
  if (body.some(({ text }) => !text.includes(',') || /,0\d|[eE]|^\s*-0,/.test(text))) return true;
  const [line] = body;
  if (!header) {
    throw faultAt(
      line,
      line.text,
      'which may be one number with a decimal comma or two numbers. ' +
        'Write decimal points, or separate the columns with semicolons.',
    );
  }
  warnings.push(`The commas are read as decimal marks, as line ${header.number} names one column.`);
  return true;
}

export function findDecimalMark(
  rows: Line[],
  delimiter: Delimiter,
  warnings: string[],
): DecimalMark {
  let unclear: { line: Line; cell: string } | undefined;
  for (const line of rows) {
    for (const cell of splitCells(line.text, delimiter)) {
      const mark = markShownBy(cell);
      if (mark) return mark;
      if (/\d[.,]\d/.test(cell) && isNumeral(cell)) unclear ??= { line, cell };
    }
  }
  if (unclear?.cell.includes(',')) {
    throw faultAt(
      unclear.line,
      unclear.cell,
      'where the comma may mark decimals or thousands. Write decimal points and no thousands separators.',
    );
  }
  if (unclear && delimiter === ';' && unclear.line.text.includes(';')) {
    warnings.push(
      `The point in ${unclear.cell} is read as a decimal mark, not as a thousands separator.`,
    );
  }
  return '.';
}
