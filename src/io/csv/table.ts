/** Finds the block of numbers among titles, a header, labels and empty margins. */
import { Refusal } from '../refusal.ts';
import { checkValueCount } from '../sizes.ts';
import { findDecimalMark } from './dialect.ts';
import { type Delimiter, faultAt, type Line, splitCells } from './lines.ts';
import { isNumeral, parseNumeral } from './numerals.ts';

export interface Table {
  /** The lines above the numbers, and the cells of the last of them. */
  readonly above: Line[];
  readonly header: string[] | undefined;
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

const lastFilled = (cells: string[]) => cells.findLastIndex(Boolean) + 1;

export function readTable(lines: Line[], delimiter: Delimiter, warnings: string[]): Table {
  const cellsOf = (line: Line) => splitCells(line.text, delimiter);
  // Columns that are empty on every line come from a sheet that does not start at A1.
  let [margin, widest] = [Infinity, 1];
  for (const line of lines) {
    const cells = cellsOf(line);
    if (cells.some(Boolean)) margin = Math.min(margin, cells.findIndex(Boolean));
    if (cells.some((cell) => cell && isNumeral(cell))) widest = Math.max(widest, lastFilled(cells));
  }
  const lastRows = lines.slice(-3).map((line) => cellsOf(line).slice(margin));
  const labelled = lastRows.every(([label, ...rest]) => rest.some(Boolean) && !isNumeral(label));
  const skipped = margin + Number(labelled);
  const rowOf = (line: Line) => cellsOf(line).slice(skipped);

  const start = firstDataLine(lines, rowOf, widest - skipped, warnings);
  const body = lines.slice(start);
  const header = start > 0 ? rowOf(lines[start - 1]) : undefined;
  const mark = findDecimalMark(body, delimiter, warnings);
  if (labelled) warnings.push('The first column holds labels, and was left out.');

  const first = rowOf(body[0]);
  const named = header && lastFilled(header) === first.length ? first.length : 1;
  const columns = body.reduce(
    (most, line) =>
      most < first.length ? Math.max(most, Math.min(lastFilled(rowOf(line)), first.length)) : most,
    named,
  );
  checkValueCount([body.length, columns]);
  const uneven = body.find((line) => {
    const cells = rowOf(line);
    return cells.length < columns || lastFilled(cells) > columns;
  });
  if (uneven) {
    throw faultAt(
      uneven,
      uneven.text,
      `which is ${lastFilled(rowOf(uneven))} cells where line ${body[0].number} has ${columns}. ` +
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

function firstDataLine(
  lines: Line[],
  rowOf: (line: Line) => string[],
  width: number,
  warnings: string[],
) {
  const start = lines.findIndex((line) => {
    const cells = rowOf(line);
    const filled = cells.filter(Boolean);
    if (filled.every(isNumeral)) return filled.length > 0;
    // A row with a mistyped value must not pass for a header, whose only word is its first cell.
    const mistyped =
      /^[-+]?[.,]?\d[^\s_]*$/.test(cells[0]) && !/^\d{4}-\d\d-|^\d+[./]\d+[./]\d{4}/.test(cells[0]);
    const numbers = filled.filter(isNumeral).length;
    const wordFirst = cells[0] !== '' && !isNumeral(cells[0]);
    return (
      lastFilled(cells) === width &&
      (wordFirst ? mistyped && numbers === filled.length - 1 : 2 * numbers >= filled.length)
    );
  });
  if (start < 0) {
    const last = lines.at(-1);
    if (!last) throw new Refusal('is text with no numbers in it.');
    const word = rowOf(last).find((cell) => !isNumeral(cell)) ?? last.text;
    throw faultAt(last, word, 'and no line of numbers alone. Save a table of plain numbers.');
  }
  const [first, second] = lines.slice(start, start + 2).map(rowOf);
  const numbered =
    second &&
    numbersColumns(first, second, start > 0 && lastFilled(rowOf(lines[start - 1])) === width);
  const header = lines[numbered ? start : start - 1];
  if (
    header &&
    rowOf(header)
      .slice(1)
      .some((cell) => cell && isNumeral(cell))
  ) {
    warnings.push(`Line ${header.number} is taken as the header, not as data.`);
  }
  return numbered ? start + 1 : start;
}

/** pandas heads unnamed columns 0, 1, 2, …, after an empty cell if it writes the index. */
function numbersColumns(first: string[], second: string[], hasHeader: boolean): boolean {
  const cells = first.slice(0, lastFilled(first));
  const counts = (list: string[]) => list.every((cell, i) => cell === String(i));
  if (hasHeader) return false;
  if (cells[0] === '') return second[0] !== '' && (counts(cells.slice(1)) || second[0] === '0');
  return cells.length >= 3 && counts(cells) && Number(second[0]) !== cells.length;
}
