import { ascii } from '../bytes.ts';
import type { ByteSource } from '../dataFile.ts';
import { createDataset, emptyContents, type Contents } from '../dataset.ts';
import { byteLengthOf, readRaw } from '../rawArray.ts';
import { damaged } from '../refusal.ts';
import { countOf, entryCounter, MAX_DEPTH } from '../sizes.ts';
import { buffered } from '../source.ts';
import {
  bytesOfElement,
  COMPRESSED,
  dtypeOf,
  elementCursor,
  MATRIX,
  numbersOfElement,
  openCompressed,
  UTF8,
  type Element,
  type Stream,
} from './elements.ts';
import { cellName, charsToText, fieldName, passOverVariable } from './variables.ts';

// prettier-ignore
const CLASSES = [
  'object', 'cell', 'struct', 'object', 'char', 'sparse', 'double', 'single',
  'int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64',
];
const OPAQUE = 17;
const [LOGICAL_FLAG, COMPLEX_FLAG] = [0x200, 0x800];

interface Walk extends Stream {
  readonly contents: Contents;
  readonly countEntry: (depth: number) => void;
}

/** Also versions 6 and 7, which have the same layout. */
export async function readMat5(source: ByteSource): Promise<Contents> {
  const littleEndian = ascii(await source.read(126, 2)) === 'IM';
  const file = { headers: buffered(source), data: source, littleEndian };
  const shared = { contents: emptyContents('MAT v5'), countEntry: entryCounter() };
  for (const cursor = elementCursor(file, 128, source.size); !cursor.done();) {
    const element = await cursor.next();
    const stream = element.type === COMPRESSED ? await openCompressed(file, element) : file;
    const matrix =
      stream === file ? element : await elementCursor(stream, 0, stream.data.size).next();
    await addMatrix({ ...stream, ...shared }, matrix, 0);
  }
  return shared.contents;
}

/** Only top-level variables carry a name; the others get `path` from their parent. */
async function addMatrix(walk: Walk, matrix: Element, depth: number, path?: string): Promise<void> {
  const { contents } = walk;
  walk.countEntry(depth);
  if (matrix.type !== MATRIX)
    throw damaged(`an element of type ${matrix.type} stands for a variable`);
  if (matrix.length === 0) return;
  const { next } = elementCursor(walk, matrix.start, matrix.start + matrix.length);
  const nextNumbers = async () => [...(await numbersOfElement(walk, await next()))];
  const nextText = async () => ascii(await bytesOfElement(walk, await next()));

  const [flags] = await nextNumbers();
  const shape = (flags & 0xff) === OPAQUE ? [] : await nextNumbers();
  const ownName = await nextText();
  const name = path ?? ownName;
  if (
    shape.length > MAX_DEPTH ||
    !shape.every((length) => Number.isInteger(length) && length >= 0)
  ) {
    throw damaged('a variable has an impossible shape');
  }
  const count = countOf(shape);
  const matlabClass = CLASSES[flags & 0xff] ?? 'object';
  // The variable with no name holds the insides of MATLAB's objects.
  if (name === '') return;

  if (matlabClass === 'object' || matlabClass === 'sparse')
    passOverVariable(contents, name, matlabClass);
  else if (flags & COMPLEX_FLAG) passOverVariable(contents, name, 'complex');
  else if (matlabClass === 'char')
    contents.text[name] = await readChars(walk, await next(), shape[0]);
  else if (matlabClass === 'cell') {
    for (let i = 0; i < count; i++)
      await addMatrix(walk, await next(), depth + 1, cellName(name, i));
  } else if (matlabClass === 'struct') {
    const [width] = await nextNumbers();
    const fields = splitFields(await nextText(), width);
    for (let i = 0; i < count && fields.length > 0; i++) {
      for (const field of fields)
        await addMatrix(walk, await next(), depth + 1, fieldName(name, field, i, count));
    }
  } else if (count > 0) {
    addNumbers(walk, await next(), name, shape, flags & LOGICAL_FLAG ? 'logical' : matlabClass);
  }
}

/** MATLAB stores whole numbers in the narrowest type that holds them, whatever their class. */
function addNumbers(
  walk: Walk,
  values: Element,
  name: string,
  shape: number[],
  matlabClass: string,
) {
  const dtype = dtypeOf(values);
  const layout = {
    offset: values.start,
    shape,
    dtype,
    littleEndian: walk.littleEndian,
    columnMajor: true,
  };
  if (byteLengthOf(layout) !== values.length) throw damaged('a variable does not fill its shape');
  const about = { name, shape, dtype, attributes: { MATLAB_class: matlabClass } };
  walk.contents.datasets.push(
    createDataset({ ...about, slowAxis: shape.length - 1 }, (box) =>
      readRaw(walk.data, layout, box),
    ),
  );
}

function splitFields(names: string, width: number): string[] {
  const length = width >= 1 ? names.length / width : 0;
  return Array.from({ length }, (_, i) => names.slice(i * width, (i + 1) * width).split('\0')[0]);
}

async function readChars(walk: Walk, element: Element, rows: number): Promise<string> {
  if (element.type !== UTF8) return charsToText(await numbersOfElement(walk, element), rows);
  const text = new TextDecoder().decode(await bytesOfElement(walk, element));
  return charsToText(
    text.split('').map((character) => character.charCodeAt(0)),
    rows,
  );
}
