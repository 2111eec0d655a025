/** Finds the block of numbers among titles, a header, labels and empty margins. */
import type { Refusal } from '../refusal.ts';
import { checkValueCount } from '../sizes.ts';
import { findDecimalMark } from './dialect.ts';
import { firstDataLine } from './header.ts';
import { faultAt, lastFilled, splitCells, type Delimiter, type Line } from './lines.ts';
import { isNumeral, parseNumeral } from './numerals.ts';

export interface Table {
  /** The lines above the numbers, and the cells of the last of them. */
  readonly above: Line[];
  readonly header: string[] | undefined;
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

export function readTable(lines: Line[], delimiter: Delimiter, warnings: string[]): Table {
  const { from, to, width } = findNumericColumns(lines, delimiter, warnings);
  const rowOf = (line: Line) => splitCells(line.text, delimiter).slice(from, to);
  // A title with a number in it can be wider than the table.
  const rowLength = Math.min(width, lines.length > 0 ? rowOf(lines.at(-1)!).length : 0);
  const start = firstDataLine(lines, rowOf, rowLength, warnings);
  const body = lines.slice(start);
  const header = start > 0 ? rowOf(lines[start - 1]) : undefined;
  const mark = findDecimalMark(body, delimiter, warnings);

  // An empty last column is kept only if the header names it.
  const firstLength = rowOf(body[0]).length;
  const columns =
    header && lastFilled(header) === firstLength ? firstLength : Math.min(firstLength, width);
  if (columns < firstLength)
    warnings.push('The empty cells at the end of each line were left out.');
  checkValueCount([body.length, columns]);
  for (const line of body) {
    const cells = rowOf(line);
    if (cells.length >= columns && lastFilled(cells) <= columns) continue;
    throw faultAt(
      line,
      line.text,
      `a row of ${lastFilled(cells)} where line ${body[0].number} has ${columns}. ` +
        'Give every row the same length, and start other lines with #.',
    );
  }

  const values = new Float64Array(body.length * columns);
  let empty = 0;
  for (const [row, line] of body.entries()) {
    const cells = rowOf(line);
    for (let column = 0; column < columns; column++) {
      const value = parseNumeral(cells[column], mark);
      if (value === undefined) throw notANumber(line, cells[column]);
      if (cells[column] === '') empty++;
      values[row * columns + column] = value;
    }
  }
  if (empty > 0)
    warnings.push(`${empty} empty ${empty === 1 ? 'cell is' : 'cells are'} read as NaN.`);
  return { above: lines.slice(0, start), header, rows: body.length, columns, values };
}

/** Leaves out columns on either side that hold no number on any line: margins, labels, notes. */
function findNumericColumns(lines: Line[], delimiter: Delimiter, warnings: string[]) {
  const isValue = (cell: string) => cell !== '' && isNumeral(cell);
  let [firstFilled, firstValue, end] = [Infinity, Infinity, 0];
  for (const { text } of lines) {
    const cells = splitCells(text, delimiter);
    if (cells.some(Boolean)) firstFilled = Math.min(firstFilled, cells.findIndex(Boolean));
    if (!cells.some(isValue)) continue;
    firstValue = Math.min(firstValue, cells.findIndex(isValue));
    end = Math.max(end, cells.findLastIndex(isValue) + 1);
  }
  if (end === 0) return { from: 0, to: undefined, width: 1 };

  // One line is too little to tell a column of words from a mistake.
  const lastRows = lines.slice(-2).map(({ text }) => splitCells(text, delimiter));
  const holdsWords = (column: number) =>
    lastRows.length === 2 &&
    lastRows.every((cells) => cells.some(isValue) && /\p{L}{2}|^\p{L}/u.test(cells[column] ?? ''));
  const from = firstValue > firstFilled && holdsWords(firstFilled) ? firstValue : firstFilled;
  const to = holdsWords(end) ? end : undefined;
  if (from > 0)
    warnings.push(`The numbers start in column ${from + 1}; what is before them was left out.`);
  if (to) warnings.push(`The text from column ${to + 1} on was left out.`);
  return { from, to, width: end - from };
}

function notANumber(line: Line, cell: string): Refusal {
  return isNumeral(cell)
    ? faultAt(
        line,
        cell,
        'whose decimal mark differs from that of earlier values. Use one throughout.',
      )
    : faultAt(
        line,
        cell,
        'which is not a number. Correct it, or start the line with # to leave it out.',
      );
}
