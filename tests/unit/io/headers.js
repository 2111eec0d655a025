/** Small files of the formats that are a header and then numbers, made without the product's code. */
import { openFile } from '../../../src/io/open.ts';
import { bytesSource } from '../../../src/io/source.ts';

export const count = (length, from = 0) => Array.from({ length }, (_, i) => from + i);

/** Text and typed arrays, one after another. */
export const joined = (...parts) =>
  Buffer.concat(
    parts.map((part) =>
      typeof part === 'string'
        ? Buffer.from(part)
        : Buffer.from(part.buffer, part.byteOffset, part.byteLength),
    ),
  );

export const bigEndian16 = (values) => joined(Int16Array.from(values)).swap16();

/** Opens the first of `{ name: content }`, with the others beside it. */
export function openAmong(files) {
  const [first, ...others] = Object.entries(files).map(([name, bytes]) =>
    bytesSource(name, joined(bytes)),
  );
  return openFile({ ...first, beside: async (path) => others.find(({ name }) => name === path) });
}

export const edfHeader = (fields, end = '}\n') =>
  `{\n${Object.entries(fields)
    .map(([key, value]) => `${key} = ${value} ;\n`)
    .join('')}`.padEnd(512 - end.length) + end;

/** An MRC file from before 2014. `words` maps an offset to its type and its values. */
export function oldMrc({ shape, mode, values, words = {}, extended = '', little = true }) {
  const head = new DataView(new ArrayBuffer(1024));
  const all = {
    0: ['Int32', ...shape.toReversed(), mode],
    92: ['Int32', joined(extended).length],
    ...words,
  };
  for (const [at, [type, ...numbers]] of Object.entries(all)) {
    const size = Number(/\d+/.exec(type)) / 8;
    for (const [i, number] of numbers.entries()) head[`set${type}`](+at + i * size, number, little);
  }
  return joined(head, extended, values);
}
