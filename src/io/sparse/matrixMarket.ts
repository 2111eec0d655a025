/** NIST's Matrix Market exchange format, for real matrices. */
import { quote } from '../../core/errors.ts';
import type { SparseMatrix } from '../../core/operators/matrix.ts';
import type { ByteSource } from '../dataFile.ts';
import { damaged, Refusal } from '../refusal.ts';
import { decodeText, withoutColourCodes } from '../text.ts';
import { checkMatrixSize } from './limits.ts';
import { parseBanner, type Banner } from './matrixMarketHeader.ts';

/** A projector's file can be longer than the longest string, so it is decoded in pieces. */
const CHUNK_BYTES = 2 ** 20;
const WHOLE = /^\+?\d+$/;
const INTEGER = /^[+-]?\d+$/;
/** Fortran writes its exponents with a D. */
const REAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;

export async function readMatrixMarket(source: ByteSource): Promise<SparseMatrix> {
  let banner: Banner | undefined;
  let body: ReturnType<typeof createBody> | undefined;
  let number = 0;
  for await (const lines of linesOf(source)) {
    for (const padded of lines) {
      number++;
      const line = withoutColourCodes(padded).trim();
      if (line === '') continue;
      if (!banner) banner = parseBanner(line);
      else if (line.startsWith('%')) continue;
      else if (!body) body = createBody(banner, line, number, source.size);
      else body.add(line, number);
    }
  }
  if (!body) throw damaged(banner ? 'the line with the matrix’s size is missing' : 'it is empty');
  return body.finish();
}

async function* linesOf(source: ByteSource): AsyncGenerator<string[]> {
  let rest = '';
  for (let at = 0; at < source.size; at += CHUNK_BYTES) {
    const bytes = await source.read(at, Math.min(CHUNK_BYTES, source.size - at));
    // A final CR waits, since its LF may open the next piece.
    const lines = (rest + decodeText(bytes)).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() ?? '';
    yield lines;
    if (rest.length > CHUNK_BYTES) throw new Refusal('is not Matrix Market: a line is over 1 MB.');
  }
  yield [rest];
}

function faultIn(number: number, line: string, problem: string): Refusal {
  return new Refusal(`has ${quote(line)} in line ${number}, ${problem}.`);
}

function parseSize({ layout, mirror }: Banner, line: string, number: number, bytes: number) {
  const words = line.split(/\s+/);
  const names = layout === 'array' ? ['rows', 'columns'] : ['rows', 'columns', 'entries'];
  if (words.length !== names.length || !words.every((word) => WHOLE.test(word))) {
    throw faultIn(number, line, `where the size is needed: “${names.join(' ')}”`);
  }
  const [rows, columns, stated] = words.map(Number);
  if (mirror && rows !== columns) {
    throw faultIn(number, line, 'but a matrix with a symmetry must be square');
  }
  const count = stated ?? (mirror ? (rows * (rows + mirror)) / 2 : rows * columns);
  checkMatrixSize(rows, columns, mirror ? 2 * count : count);
  if (2 * count > bytes) throw damaged(`${bytes} bytes cannot hold its ${count} entries`);
  return { rows, columns, count };
}

function createBody(banner: Banner, sizeLine: string, sizeNumber: number, bytes: number) {
  const { layout, field, mirror } = banner;
  const { rows, columns, count } = parseSize(banner, sizeLine, sizeNumber, bytes);
  const room = mirror ? 2 * count : count;
  const [row, column, value] = [new Int32Array(room), new Int32Array(room), new Float64Array(room)];
  const form = layout === 'array' ? 'value' : `row column${field === 'pattern' ? '' : ' value'}`;
  const wordCount = form.split(' ').length;
  const whole = field.endsWith('integer');
  let [read, stored, triangle] = [0, 0, 0];
  // An array runs down each column; with a symmetry, from the diagonal or just below it.
  const topOf = (j: number) => (mirror ? j + (mirror < 0 ? 1 : 0) : 0);
  let [i, j] = [topOf(0), 0];

  function store(to: number, from: number, entry: number): void {
    row[stored] = to;
    column[stored] = from;
    value[stored++] = entry;
  }

  function add(line: string, number: number): void {
    const fault = (problem: string) => faultIn(number, line, problem);
    if (++read > count) throw fault(`after the ${count} entries that its size line announces`);
    const words = line.split(/\s+/);
    if (words.length !== wordCount) throw fault(`where “${form}” is needed, with spaces between`);
    const word = field === 'pattern' ? '1' : words[wordCount - 1];
    const entry = (whole ? INTEGER : REAL).test(word) ? Number(word.replace(/d/i, 'e')) : NaN;
    if (!Number.isFinite(entry)) {
      throw fault(`but the value must be ${whole ? 'an integer' : 'a finite number such as 0.25'}`);
    }
    if (layout === 'coordinate') {
      i = WHOLE.test(words[0]) ? Number(words[0]) - 1 : -1;
      j = WHOLE.test(words[1]) ? Number(words[1]) - 1 : -1;
      if (i < 0 || i >= rows || j < 0 || j >= columns) {
        throw fault(`but rows count from 1 to ${rows} and columns from 1 to ${columns}`);
      }
    }
    store(i, j, entry);
    if (mirror && i !== j) {
      triangle ||= Math.sign(i - j);
      if (triangle !== Math.sign(i - j)) {
        throw fault('and so fills both triangles. If it lists every entry, mark it “general”');
      }
      store(j, i, mirror * entry);
    } else if (mirror < 0 && entry !== 0) {
      throw fault('but a skew-symmetric matrix has a zero diagonal');
    }
    if (layout === 'array' && ++i === rows) i = topOf(++j);
  }

  function finish(): SparseMatrix {
    if (read < count) throw damaged(`it announces ${count} entries but has ${read}`);
    return {
      rows,
      columns,
      row: row.subarray(0, stored),
      column: column.subarray(0, stored),
      value: value.subarray(0, stored),
    };
  }

  return { add, finish };
}
