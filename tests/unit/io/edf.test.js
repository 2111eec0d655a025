import { deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openBytes, readAll } from '../../support/files.js';
import { bigEndian16, count, edfHeader, joined, openAmong } from './headers.js';

const FIELDS = { ByteOrder: 'LowByteFirst', DataType: 'SignedShort', Dim_1: 3, Dim_2: 2 };
const [first, second] = [0, 6].map((from) => joined(Int16Array.from(count(6, from))));
const frame = (values, fields, end) =>
  joined(edfHeader({ ...FIELDS, Size: values.length, ...fields }, end), values);
const both = (make) => joined(make(first), make(second));
const image = { shape: [2, 2, 3], values: count(12) };
const shorts = (bytes) => [...new Int16Array(Uint8Array.from(bytes).buffer)];

test.each([
  ['high bytes first', both((v) => frame(bigEndian16(shorts(v)), { ByteOrder: 'HighByteFirst' }))],
  ['zlib', both((v) => frame(deflateSync(v), { Compression: 'ZCompression' }))],
  ['gzip', both((v) => frame(gzipSync(v), { Compression: 'GzipCompression' }))],
  ['gzip around the file', gzipSync(both(frame))],
  ['gzip around each', both((v) => gzipSync(frame(v)))],
  ['padded values', both((v) => frame(joined(v, 'padding'), { Compression: 'None' }))],
  ['a third axis', frame(joined(first, second), { Dim_3: 2 })],
  ['no Size', both((v) => joined(edfHeader(FIELDS), v))],
  ['Windows line ends', both((v) => joined('\r\n', frame(v, {}, '}\r\n')))],
  ['a newline at the end', joined(both(frame), '\n')],
  [
    'longs of 64 bits',
    both((v) => frame(joined(BigInt64Array.from(shorts(v), BigInt)), { DataType: 'SignedLong' })),
  ],
  [
    'a general header',
    joined(
      edfHeader({ EDF_DataFormatVersion: '2.40', ...FIELDS }),
      both((v) => joined(edfHeader({ EDF_DataBlockID: '1.Image.Psd', EDF_BinarySize: 12 }), v)),
    ),
  ],
])('two frames with %s', async (_, bytes) => {
  const file = await openBytes(bytes);
  expect(file.warnings).toEqual([]);
  expect(await readAll(file)).toEqual({ image });
});

test('values in another file are read and reported', async () => {
  const header = edfHeader({ ...FIELDS, EDF_BinaryFileName: 'v.bin', EDF_BinaryFilePosition: 2 });
  const file = await openAmong({ 'v.ehf': header, 'v.bin': joined('..', first) });
  expect(file.linked.map(({ name }) => name)).toEqual(['v.bin']);
  expect((await readAll(file)).image.values).toEqual(count(6));
});

test.each([
  [/needs 1048 bytes but has 1047/, both(frame).subarray(0, -1)],
  [/header has no end/, both(frame).subarray(0, 600)],
  [/gives dim_2 as "two"/, frame(first, { Dim_2: 'two' })],
  [/type "QuadrupleValue"/, frame(first, { DataType: 'QuadrupleValue' })],
  [/compression "BYTE_OFFSET"/, frame(first, { Compression: 'BYTE_OFFSET' })],
  [/byte order is "Middle"/, frame(first, { ByteOrder: 'Middle' })],
  [/fail their checksum/, gzipSync(frame(first), { level: 0 }).with(-9, 77)],
])('%s', (message, bytes) => expect(openBytes(bytes)).rejects.toThrow(message));

test.each([
  [/no byte order/, joined(edfHeader({ DataType: 'SignedShort', Dim_1: 6 }), first)],
  [/DataValueOffset is not added/, frame(first, { DataValueOffset: 100 })],
  [/600 bytes after the last frame/, joined(frame(first), 'x'.repeat(600))],
])('warns: %s', async (message, bytes) =>
  expect((await openBytes(bytes)).warnings).toEqual([expect.stringMatching(message)]),
);
