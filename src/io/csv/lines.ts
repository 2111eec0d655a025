import Papa from 'papaparse';
import { quote } from '../../core/errors.ts';
import { Refusal } from '../refusal.ts';

export interface Line {
  /** As an editor counts it. */
  readonly number: number;
  readonly text: string;
}

/** A space stands for any run of white space. */
export type Delimiter = ',' | ';' | '\t' | '|' | ' ';

export const faultAt = (line: Line, value: string, problem: string) =>
  new Refusal(`has ${quote(value)} on line ${line.number}, ${problem}`);

/** A spreadsheet's error values, such as #N/A, also start with the comment sign. */
const COMMENT = /^\s*"?(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|```)/;

/** Digits and signs as East Asian keyboards type them. */
const FULL_WIDTH = /[\uff01-\uff5e\u3000]/g;

/** Separates the lines of the table from comments, blank lines and Excel's "sep=" line. */
export function splitLines(text: string) {
  const lines: Line[] = [];
  const comments: string[] = [];
  let declared: Delimiter | undefined;
  // A byte-order mark recurs where files were joined, and DOS ends a file with Ctrl-Z.
  const plain = text
    .replaceAll('\ufeff', '')
    .replaceAll('\x1a', '')
    .replaceAll('\u2212', '-')
    .replace(FULL_WIDTH, (character) => character.normalize('NFKC'));
  for (const [index, line] of plain.split(/\r\r\n|\r\n|\r|\n/).entries()) {
    const separator = /^"?sep=([,;\t|])/i.exec(line);
    if (separator) declared = separator[1] as Delimiter;
    else if (COMMENT.test(line)) comments.push(line.replace(/^\s*"?[#%/]+/, '').trim());
    else if (/[^\s,;|"[\]]/.test(line) || line === '""') {
      // Brackets come with lists pasted from Python or MATLAB.
      const bare = /^\s*\[[\s[]*[-+.\d]|[\d.]\s?\]+[,;]?\s*$/.test(line)
        ? line.replace(/\[|\]+[,;]?/g, '')
        : line;
      lines.push({ number: index + 1, text: bare.replace(/\s#\s.*/, '') });
    }
  }
  return { lines, comments, declared };
}

export function splitCells(text: string, delimiter: Delimiter): string[] {
  if (delimiter === ' ') {
    // Not `\s`: a no-break space groups the digits of one number.
    return (text.match(/"[^"]*"|[^ \t]+/g) ?? []).map(unquote).filter((cell, i) => cell || i === 0);
  }
  const cells = text.includes('"')
    ? (Papa.parse<string[]>(text, { delimiter, newline: '\n' }).data[0] ?? [])
    : text.split(delimiter);
  return cells.map(unquote);
}

/** Quotes after a space, and those that keep a spreadsheet from changing a value. */
function unquote(cell: string): string {
  const trimmed = cell.trim();
  return /^['"=]/.test(trimmed) ? trimmed.replace(/^=?"(.*)"$|^'(.*?)'?$/, '$1$2').trim() : trimmed;
}

/** The number of cells without the empty ones at the end. */
export const lastFilled = (cells: string[]) => cells.findLastIndex(Boolean) + 1;
