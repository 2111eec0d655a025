/** Tells the lines above a table from its first row, so that no row is dropped unseen. */
import { Refusal } from '../refusal.ts';
import { faultAt, lastFilled, type Line } from './lines.ts';
import { isNumeral, parseNumeral } from './numerals.ts';

export function firstDataLine(
  lines: Line[],
  rowOf: (line: Line) => string[],
  width: number,
  warnings: string[],
) {
  let start = lines.findIndex((line) => isData(rowOf(line), width));
  if (start < 0) {
    const last = lines.at(-1);
    if (!last) throw new Refusal('is text with no numbers in it.');
    const word = rowOf(last).find((cell) => !isNumeral(cell)) ?? last.text;
    throw faultAt(last, word, 'and no line of numbers alone. Save a table of plain numbers.');
  }
  const [first, second] = lines.slice(start, start + 2).map(rowOf);
  const headed = start > 0 && width > 1 && lastFilled(rowOf(lines[start - 1])) === width;
  if (!headed && second && numbersColumns(first, second)) start++;

  const above = lines[start - 1];
  const cells = above ? rowOf(above) : [];
  if (
    lastFilled(cells) === width &&
    cells.some(
      (cell) =>
        /^[-+]?[\d.,]*\d$/.test(cell.split(' ').at(-1)!) && (width === 1 || isNumeral(cell)),
    )
  ) {
    warnings.push(`Line ${above.number} is taken as the header, not as data.`);
  }
  return start;
}

/** A row with a mistyped value counts as data, and is then refused by line and value. */
function isData(cells: string[], width: number): boolean {
  const filled = cells.filter(Boolean);
  const numerals = filled.filter(isNumeral);
  if (numerals.length === filled.length) return filled.length > 0;
  if (lastFilled(cells) !== width) return false;
  if (width === 1) return /^[-+]?[.,]?\d[\d.,]*[A-Za-z]?[\d.,]*$/.test(cells[0]);
  // A word, and then bin numbers or positions in even steps, is a header.
  if (!isNumeral(cells[0]) && !/^[-+.]?\d/.test(cells[0]) && inEvenSteps(cells.slice(1, width)))
    return false;
  return 2 * numerals.length >= filled.length;
}

function inEvenSteps(cells: string[]): boolean {
  const values = cells.map((cell) => parseNumeral(cell, '.') ?? parseNumeral(cell, ',') ?? NaN);
  const step = values[1] - values[0];
  return values
    .slice(1)
    .every((value, i) => Math.abs(value - values[i] - step) < 0.05 * Math.abs(step));
}

/** pandas heads unnamed columns 0, 1, 2, …, after an empty cell if it writes the index. */
function numbersColumns(first: string[], second: string[]): boolean {
  const cells = first.slice(0, lastFilled(first));
  const counts = (list: string[]) => list.every((cell, i) => cell === String(i));
  if (cells[0] === '') return second[0] !== '' && (counts(cells.slice(1)) || second[0] === '0');
  if (cells.length === 1) return cells[0] === '0' && second[0] === '0.0';
  return cells.length >= 3 && counts(cells) && Number(second[0]) !== cells.length;
}
