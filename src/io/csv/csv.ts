import { quote } from '../../core/errors.ts';
import type { ByteSource } from '../dataFile.ts';
import { emptyContents, wholeDataset, type Contents } from '../dataset.ts';
import { readWhole } from '../source.ts';
import { decodeText } from '../text.ts';
import { findDelimiter } from './dialect.ts';
import { splitLines } from './lines.ts';
import { readTable, type Table } from './table.ts';

/** Half of the longest string that JavaScript engines allow. */
const MAX_FILE_BYTES = 2 ** 28;
const MAX_HEADER_LENGTH = 2000;

const INDEX_NAME = /^(|#|unnamed: 0|index|idx|id|i|n|no\.?|nr\.?|row|view|projection|frame)$/i;
const ANGLE_NAME = /angle|theta|θ|^deg|^rad/i;

export async function readCsv(source: ByteSource): Promise<Contents> {
  const contents = emptyContents('CSV');
  const { warnings } = contents;
  const { lines, comments, declared } = splitLines(
    decodeText(await readWhole(source, MAX_FILE_BYTES)),
  );
  const table = readTable(lines, declared ?? findDelimiter(lines, warnings), warnings);
  const { rows, columns, values } = table;

  const attributes: Record<string, string> = {};
  const header = [...comments, ...table.above.map(({ text }) => text.trim())].join('\n');
  if (header) attributes.header = header.slice(0, MAX_HEADER_LENGTH);
  if (lines.at(-1)!.text.includes('°')) attributes.units = 'degrees';
  const add = (name: string, data: Float64Array, shape: number[]) =>
    contents.datasets.push(
      wholeDataset({ name, shape, dtype: 'float64', attributes }, async () => data),
    );

  const firstColumn = Float64Array.from({ length: rows }, (_, row) => values[row * columns]);
  const role = roleOfFirstColumn(table, firstColumn);
  const data = role ? values.filter((_, i) => i % columns > 0) : values;
  const width = data.length / rows;
  add('table', data, rows === 1 || width === 1 ? [data.length] : [rows, width]);
  if (role === 'angles') {
    add('angles', firstColumn, [rows]);
    warnings.push(`The first column, ${quote(table.header![0])}, is read as the list "angles".`);
  } else if (role === 'index') warnings.push('The first column is an index, and was left out.');
  else if (columns > 1 && rows >= 8 && countsRows(firstColumn)) {
    warnings.push(
      'The first column counts up like an index, but is read as data. To leave it out, head it "index".',
    );
  }
  return contents;
}

const countsRows = (column: Float64Array) =>
  (column[0] === 0 || column[0] === 1) && column.every((value, row) => value === column[0] + row);

function roleOfFirstColumn({ header, columns }: Table, column: Float64Array) {
  if (!header || columns < 2) return undefined;
  const named = header.findLastIndex(Boolean) + 1;
  // R leaves out the header cell above its row numbers.
  if (named === columns - 1 && columns > 2 && countsRows(column)) return 'index';
  if (named !== columns) return undefined;
  if (header[0] === '' || (INDEX_NAME.test(header[0]) && column.every(Number.isInteger)))
    return 'index';
  return columns > 2 && ANGLE_NAME.test(header[0]) && !ANGLE_NAME.test(header[1])
    ? 'angles'
    : undefined;
}
