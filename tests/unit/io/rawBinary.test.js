import { expect, test } from 'vitest';
import { openImageData } from '../../../src/io/open.ts';
import { RAW_TYPES } from '../../../src/io/rawLayout.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { readAll } from '../../support/files.js';
import { bigEndian16, count, joined } from './headers.js';

const shape = [2, 3, 4];
const open = (name, bytes, layout) =>
  openImageData(bytesSource(name, joined(bytes)), { shape, type: 'int16', ...layout });
const array = { shape, values: count(24) };

test.each(RAW_TYPES)('%s', async (type) => {
  const Values = globalThis[`${type[0].toUpperCase()}${type.slice(1)}Array`];
  expect(await readAll(open('p.raw', Values.from(count(24)), { type }))).toEqual({ array });
});

test('big-endian, after a header that belongs to another format', async () => {
  const bytes = joined('II*\0', bigEndian16(count(24)));
  expect(await readAll(open('p.tif', bytes, { bigEndian: true, offset: 4 }))).toEqual({ array });
});

test.each([
  [/"p.raw" has 96 bytes, but 2 × 3 × 4 values of int16 take 48/, new Float32Array(24), {}],
  [/has 48 bytes.* after a header of 8 bytes take 56/, new Int16Array(24), { offset: 8 }],
  [/has 47 bytes.* take 48/, 'x'.repeat(47), {}],
  [/has 0 bytes.* take 48/, '', {}],
])('%s', (message, bytes, layout) => expect(open('p.raw', bytes, layout)).rejects.toThrow(message));
