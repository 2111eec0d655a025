type Cell = string | number | undefined;

/** RFC 4180 with LF line ends. Numbers keep every digit; `undefined` is an empty cell. */
export function encodeCsv(header: string[], rows: Cell[][]): string {
  return [header, ...rows].map((row) => `${row.map(encodeCell).join(',')}\n`).join('');
}

function encodeCell(cell: Cell): string {
  if (cell === undefined) return '';
  if (typeof cell === 'number') return String(cell);
  // A leading apostrophe keeps a spreadsheet from running the text as a formula.
  const text = /^(\s*[=+\-@]|[\t\r\n])/.test(cell) ? `'${cell}` : cell;
  // Where the list separator is a semicolon or a tab, these would start a new cell.
  return /[",;\t\r\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
