import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openPath, readAll } from '../../support/files.js';
import { hasShared, sharedPath } from '../../support/shared.js';
import { bigEndian16, count, joined, openAmong } from './headers.js';

function header(data, fields) {
  const all = { NDims: 3, DimSize: '4 3 2', ElementType: 'MET_SHORT', ...fields };
  const lines = Object.entries({ ...all, ElementDataFile: data });
  return lines.map(([key, value]) => `${key} = ${value}\n`).join('');
}
const values = Int16Array.from(count(24));
const halves = [values.subarray(0, 12), values.subarray(12)];
const image = { shape: [2, 3, 4], values: count(24) };
const pair = (fields, data = values) => ({ 'p.mhd': header('p.raw', fields), 'p.raw': data });
const ZLIB = { CompressedData: 'True' };

test.each([
  ['values after the header', { 'p.mha': joined(header('LOCAL'), values) }],
  ['Windows line ends', { 'p.mha': joined(header('Local').replaceAll('\n', '\r\n'), values) }],
  ['zlib after the header', { 'p.mha': joined(header('LOCAL', ZLIB), deflateSync(values)) }],
  ['a file of values', pair({ ElementSpacing: '1 1 1' })],
  ['zlib in that file', pair(ZLIB, deflateSync(values))],
  ['high bytes first', pair({ BinaryDataByteOrderMSB: 'True' }, bigEndian16(values))],
  ['the older name for that', pair({ ElementByteOrderMSB: 'true' }, bigEndian16(values))],
  ['bytes to skip', pair({ HeaderSize: 3 }, joined('abc', values))],
  ['values that end their file', pair({ HeaderSize: -1 }, joined('abcde', values))],
  [
    'a header in UTF-16',
    { ...pair(), 'p.mhd': Buffer.from(`\ufeff${header('p.raw')}`, 'utf16le') },
  ],
  ['a path from elsewhere', { 'p.mhd': header('D:\\scans\\my ä.raw'), 'my ä.raw': values }],
  ['a list', { 'p.mhd': header('LIST\nb\na'), b: halves[0], a: halves[1] }],
  ['a list of volumes', { 'p.mhd': header('LIST 3D\np.raw'), 'p.raw': values }],
  [
    'a pattern',
    { 'p.mhd': header('s %02d.raw 8 10 2'), 's 08.raw': halves[0], 's 10.raw': halves[1] },
  ],
  ['a bare pattern', { 'p.mhd': header('s.%d'), 's.1': halves[0], 's.2': halves[1] }],
])('%s', async (_, files) => {
  const file = await openAmong(files);
  expect(file.warnings).toEqual([]);
  expect((file.linked ?? []).map(({ name }) => name)).toEqual(Object.keys(files).slice(1));
  expect([...(await file.datasets[0].read([undefined, [1, 2], [1, 3]]))]).toEqual([5, 6, 17, 18]);
  expect(await readAll(file)).toEqual({ image });
});

test('a spacing is the pixel size in mm', async () => {
  const { datasets } = await openAmong(pair({ ElementSpacing: '0.25 2 3' }));
  expect(datasets[1]).toMatchObject({ name: 'x_pixel_size', attributes: { units: 'mm' } });
  expect([...(await datasets[1].read())]).toEqual([0.25]);
});

test('channels are datasets, unless they are colours', async () => {
  const file = await openAmong(pair({ DimSize: '2 3 2', ElementNumberOfChannels: 2 }));
  expect(file.warnings).toEqual([expect.stringMatching(/2 channels/)]);
  const channel = (c) => ({ shape: [2, 3, 2], values: count(12).map((i) => 2 * i + c) });
  expect(await readAll(file)).toEqual({ channel0: channel(0), channel1: channel(1) });

  const rgb = {
    NDims: 2,
    DimSize: '4 2',
    ElementNumberOfChannels: 3,
    ElementType: 'MET_UCHAR_ARRAY',
  };
  const [picture] = (await openAmong(pair(rgb, Uint8Array.from(values)))).datasets;
  expect(picture).toMatchObject({ shape: [2, 4, 3], colour: true });
  expect([...(await picture.read())]).toEqual(count(24));
});

test.each([
  [/"p.mhd" keeps its values in "p.raw", which was not found/, { 'p.mhd': header('p.raw') }],
  [/"p.raw" is truncated.* needs 48 bytes but has 24/, pair({}, halves[0])],
  [/needs 48 bytes but has 24/, pair({ HeaderSize: -1 }, halves[0])],
  [/should hold 48 bytes but hold 24/, pair(ZLIB, deflateSync(halves[0]))],
  [
    /needs 2 files of values for its DimSize, but names 1/,
    { 'p.mhd': header('LIST\na'), a: values },
  ],
  [/DimSize as "4 3"/, pair({ DimSize: '4 3' })],
  [/ElementSpacing as "0,5 0,5 1"/, pair({ ElementSpacing: '0,5 0,5 1' })],
  [/CompressedData as "maybe"/, pair({ CompressedData: 'maybe' })],
  [/type "MET_STRING"/, pair({ ElementType: 'MET_STRING' })],
  [/ObjectType as "Tube"/, pair({ ObjectType: 'Tube' })],
  [/values are text/, pair({ BinaryData: 'False' })],
  [/has no ElementDataFile/, { 'p.mhd': header('') }],
])('%s', (message, files) => expect(readAll(openAmong(files))).rejects.toThrow(message));

test.each([
  [/has 48 bytes, but the header accounts for 24/, { ElementType: 'MET_CHAR' }],
  [/TransformMatrix is not applied/, { TransformMatrix: '-1 0 0 0 1 0 0 0 1' }],
])('warns: %s', async (message, fields) =>
  expect((await openAmong(pair(fields))).warnings).toEqual([expect.stringMatching(message)]),
);

test.skipIf(!hasShared)('VTK’s head has its published values', async () => {
  const found = await readAll(openPath(sharedPath('data/vendors/head.mha')));
  expect(found.image.shape).toEqual([93, 64, 64]);
  expect(found.image.values.reduce((sum, value) => sum + value)).toBe(193392317);
  expect(found.x_pixel_size.values[0]).toBeCloseTo(3.2, 6);
});
