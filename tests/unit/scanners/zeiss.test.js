import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { extent, total } from '../../../src/core/vector.ts';
import { openFile } from '../../../src/io/open.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { containerMetadata } from '../../../src/scan/scanners/table.ts';
import { openBytes, openPath, readAll } from '../../support/files.js';
import { hasShared, sharedPath } from '../../support/shared.js';
import { inspect } from '../scan/scans.js';
import { plainly, range } from './folders.js';
import { compoundFile, floats, int, rampFixture, txrm } from './zeissFiles.js';

const ramps = (count, length) => {
  const ramp = new Uint16Array(length + 7 * count).map((_, i) => i);
  return range(count).map((k) => ramp.slice(7 * k, 7 * k + length));
};
const small = (streams) => txrm(ramps(3, 24), [4, 6], streams);
const metadataIn = async (file) => plainly(await containerMetadata(file, file.datasets[0]));
const CONE = {
  'ImageInfo/Angles': floats(-180, 0, 180),
  'ImageInfo/StoRADistance': floats(-20, -20, -20),
  'ImageInfo/DtoRADistance': floats(60, 60, 60),
  'ImageInfo/PixelSize': floats(2),
  'ImageInfo/XrayGeometry': int(1),
};
const cone = async (changes) => metadataIn(await openBytes(small({ ...CONE, ...changes })));

describe('the container', () => {
  test('among the fixtures is the one that this folder writes', () => {
    const stored = readFileSync(new URL('../io/fixtures/stack.txrm', import.meta.url));
    expect(stored.equals(rampFixture())).toBe(true);
  });

  test('holds its images in folders of 100', async () => {
    const frames = ramps(103, 6);
    const { projections } = await readAll(openBytes(txrm(frames, [2, 3])));
    expect(projections).toEqual({ shape: [103, 2, 3], values: frames.flatMap((f) => [...f]) });
  });

  test('of 8 MiB, whose header cannot list all its tables, is read a row at a time', async () => {
    const frames = ramps(16, 512 * 512);
    const whole = bytesSource('big.txrm', txrm(frames, [512, 512]));
    let bytes = 0;
    const read = (at, length) => ((bytes += length), whole.read(at, length));
    const [data] = (await openFile({ ...whole, read })).datasets;
    const rows = frames.flatMap((frame) => [...frame.subarray(511 * 512)]);
    expect([...(await data.read([undefined, [511, 512]]))]).toEqual(rows);
    expect(bytes).toBeLessThan(whole.size / 50);
  });

  test('follows a chain whose sectors are out of order', async () => {
    const [frame] = ramps(1, 64 * 64);
    const bytes = Buffer.from(txrm([frame], [64, 64]));
    const start = bytes.indexOf(Buffer.from(frame.buffer));
    const [a, table] = [start / 512 - 1, 512 * (bytes.readUInt32LE(76) + 1)];
    const second = Buffer.from(bytes.subarray(start + 512, start + 1024));
    bytes.copy(bytes, start + 512, start + 1024, start + 1536);
    second.copy(bytes, start + 1024);
    [2, 3, 1].forEach((next, i) => bytes.writeUInt32LE(a + next, table + 4 * (a + i)));
    expect((await readAll(openBytes(bytes))).projections.values).toEqual([...frame]);
    bytes.writeUInt32LE(a, table + 4 * (a + 1));
    await expect(readAll(openBytes(bytes))).rejects.toThrow(/chain of sectors is broken/);
  });

  test('gives one reference or several as the flat, in their own type', async () => {
    const flat = floats(...range(24).map((i) => i + 0.5));
    const one = { 'ReferenceData/Image': flat, 'ReferenceData/DataType': int(10) };
    expect((await readAll(openBytes(small(one)))).flat).toEqual({
      shape: [4, 6],
      values: [...flat],
    });
    const [a, b] = ramps(2, 24);
    const two = { 'MultiReferenceData/Image1': a, 'MultiReferenceData/Image2': b };
    expect((await readAll(openBytes(small(two)))).flat.values).toEqual([...a, ...b]);
    const odd = await openBytes(small({ 'ReferenceData/Image': new Uint16Array(6) }));
    expect(odd.warnings.join()).toMatch(/reference image differs in size/);
  });

  test('of a scan that stopped gives the images that were taken', async () => {
    const streams = { 'ImageInfo/NoOfImages': int(5), 'ImageInfo/Angles': floats(0, 1, 2, 0, 0) };
    const file = await openBytes(small(streams));
    expect(file.warnings.join()).toMatch(/3 of its 5 images/);
    expect((await metadataIn(file)).angles).toEqual([0, -1, -2]);
  });

  test.each([
    [compoundFile({ Workbook: int(1) }), /Excel workbook.*Save the sheet as CSV/],
    [compoundFile({ WordDocument: int(1) }), /holds no Zeiss images/],
    [small({ 'ImageInfo/DataType': int(77) }), /DataType is 77/],
    [small({ 'ImageInfo/ImageWidth': int(5) }), /image 1 is not 4 × 5 pixels/],
    [small().slice(0, 1500), /truncated or damaged/],
  ])('is refused with its cause (%#)', (bytes, message) =>
    expect(readAll(openBytes(bytes))).rejects.toThrow(message),
  );

  test.each([
    ['a.txm', {}],
    ['renamed.txrm', { 'ImageInfo/AcquisitionMode': int(1) }],
  ])('%s is a volume, and no scan', async (name, streams) => {
    expect((await readAll(openBytes(small(streams), name))).volume.shape).toEqual([3, 4, 6]);
    expect((await inspect(bytesSource(name, small(streams)))).problem).toMatch(/finished volume/);
  });
});

describe('the metadata', () => {
  test('turn against this project, and give the pixel at the detector', async () =>
    expect(await cone()).toMatchObject({
      angles: [180, 0, -180],
      sourceOrigin: 20,
      sourceDetector: 80,
      binSize: 0.008,
      values: 'counts',
      said: '',
    }));

  test('give the motion that the stored shifts undo', async () =>
    expect(
      await cone({
        'Alignment/X-Shifts': floats(1, 0, -2),
        'Alignment/Y-Shifts': floats(0.5, 0, 0),
        'ReconSettings/CenterShift': floats(1),
      }),
    ).toMatchObject({ shifts: { columns: [-1, 0, 2], rows: [-0.5, 0, 0] }, centre: 1.5 }));

  const ones = { 'ImageInfo/StoRADistance': floats(1), 'ImageInfo/DtoRADistance': floats(1) };
  test.each([
    [{ ...ones, 'ImageInfo/XrayGeometry': undefined }, /^$/],
    [ones, /fault: .*placeholders/],
    [{ 'ImageInfo/StoRADistance': floats(0) }, /fault: .*StoRADistance/],
    [{ 'ImageInfo/XrayGeometry': int(2) }, /note: .*no cone beam/],
  ])('make no fan of placeholders (%#)', async (changes, said) => {
    const found = await cone(changes);
    expect([found.sourceOrigin, found.binSize]).toEqual([undefined, 0.002]);
    expect(found.said).toMatch(said);
  });

  test.each([
    [{ 'ImageInfo/YPosition': floats(0, 500, 1000) }, /fault: .*rises 1000 µm. Helical/],
    [{ 'ImageInfo/PixelSize': floats(0) }, /fault: .*no usable PixelSize/],
    [{ 'ImageInfo/Angles': floats(0, NaN, 2) }, /Angles in .* lacks a number/],
  ])('say what is wrong (%#)', async (changes, said) =>
    expect((await cone(changes)).said).toMatch(said),
  );
});

test.skipIf(!hasShared)('a real file, with sectors of 4 KiB, is a parallel scan', async () => {
  const file = await openPath(sharedPath('data/vendors/txrm_test_chip_tomo.txrm'));
  const [data] = file.datasets;
  const first = await data.read([[0, 1]]);
  expect([data.shape, data.dtype]).toEqual([[7, 256, 256], 'uint16']);
  expect([...extent(first), total([...first])]).toEqual([1, 434, 4280467]);
  const { angles, binSize, sourceOrigin, shifts, said } = await metadataIn(file);
  expect([angles[0], angles[6]]).toEqual([expect.closeTo(45.018, 3), expect.closeTo(-44.986, 3)]);
  expect(binSize * 1000).toBeCloseTo(0.15579, 5);
  expect([sourceOrigin, shifts.columns.length, said]).toEqual([undefined, 7, '']);
});
