import { expect, test } from 'vitest';
import { bytesSource } from '../../../src/io/source.ts';
import { openScan } from '../../../src/scan/importScan.ts';
import { openBytes, readAll } from '../../support/files.js';
import { bigEndian16, count, joined, oldMrc } from './headers.js';

const shape = [2, 3, 4];
const stack = (changes) =>
  oldMrc({ shape, mode: 1, values: Int16Array.from(count(24)), ...changes });
const image = { shape, values: count(24) };
const AXES = { 64: ['Int32', 1, 2, 3] };

test('a file with no stamp is read in either byte order', async () => {
  expect(await readAll(openBytes(stack()))).toEqual({ image });
  const big = stack({ little: false, values: bigEndian16(count(24)) });
  expect(await readAll(openBytes(big))).toEqual({ image });
});

test.each([
  ['IMOD’s flag', { 152: ['Int32', 1146047817, 1] }, -56],
  [
    'IMOD’s flag, against the version',
    { 108: ['Int32', 20140], 152: ['Int32', 1146047817, 0] },
    200,
  ],
  ['a negative minimum', { 76: ['Float32', -56, 1] }, -56],
  [
    'a maximum above 127, against the version',
    { 76: ['Float32', 1, 200], 108: ['Int32', 20140] },
    200,
  ],
  ['the version', { 108: ['Int32', 20141] }, -56],
  ['nothing, with a warning', {}, 200, [expect.stringMatching(/whether its bytes are signed/)]],
])('the sign of bytes is told by %s', async (...[, words, value, warnings = []]) => {
  for (const little of [true, false]) {
    const values = Uint8Array.of(1, 200);
    const file = await openBytes(oldMrc({ shape: [1, 1, 2], mode: 0, values, words, little }));
    expect([...(await file.datasets[0].read())]).toEqual([1, value]);
    expect(file.warnings).toEqual(warnings);
  }
});

test.each(['213', '132', '231', '312', '321'])('axes stored as %s become Z, Y, X', async (map) => {
  const axes = [...map].map(Number);
  const lengths = axes.map((axis) => shape[3 - axis]);
  const steps = axes.map((axis) => [1, 4, 12][axis - 1]);
  const values = Int16Array.from(
    count(lengths[2]).flatMap((section) =>
      count(lengths[1]).flatMap((row) =>
        count(lengths[0]).map((column) => column * steps[0] + row * steps[1] + section * steps[2]),
      ),
    ),
  );
  const file = await openBytes(
    stack({ shape: lengths.toReversed(), values, words: { 64: ['Int32', ...axes] } }),
  );
  expect(file.warnings).toEqual([expect.stringMatching(/read as Z, Y, X/)]);
  expect([...(await file.datasets[0].read([undefined, [1, 2], [1, 3]]))]).toEqual([5, 6, 17, 18]);
  expect(await readAll(file)).toEqual({ image });
});

const oldFei = new Float32Array(1024 * 32);
[oldFei[0], oldFei[11], oldFei[32]] = [-60.5, 2 ** -30, 30];
const serialEm = (bytes, flags) => ({
  words: { 128: ['Int16', bytes, flags] },
  extended: Int16Array.of(-6050, 7, 7, 3000, 7, 7),
});
const angles = { shape: [2], values: [-60.5, 30] };
const pixel = (nanometres) => ({ shape: [], values: [nanometres] });

test.each([
  ['SerialEM’s tilts', serialEm(6, 0b101), { angles }],
  ['no tilts in SerialEM’s montage', serialEm(6, 0b10), {}],
  ['no tilts that are all zero', { ...serialEm(2, 1), extended: new Int16Array(2) }, {}],
  ['no tilts in too few records', { ...serialEm(2, 1), extended: Int16Array.of(5) }, {}],
  ['no tilts in a table of symmetries', { extended: 'X,Y,Z'.padEnd(80) }, {}],
  [
    'the tilts after Agard’s integers',
    { words: { 128: ['Int16', 1, 2] }, extended: Float32Array.of(7, -60.5, 7, 7, 30, 7) },
    { angles },
  ],
  [
    'FEI’s tilts and pixel',
    { words: { 28: ['Int32', 4], 40: ['Float32', 4], 128: ['Int16', 0, 32] }, extended: oldFei },
    { angles, x_pixel_size: pixel(1e9 * 2 ** -30) },
  ],
  [
    'the cell’s pixel before FEI’s',
    { words: { 28: ['Int32', 4], 40: ['Float32', 80] }, extended: oldFei },
    { angles, x_pixel_size: pixel(2) },
  ],
])('finds %s', async (_, changes, stated) =>
  expect(await readAll(openBytes(stack(changes)))).toEqual({ image, ...stated }),
);

test('the tilts and the pixel become the scan’s geometry', async () => {
  const words = { 28: ['Int32', 4], 40: ['Float32', 80], 128: ['Int16', 2, 1] };
  const bytes = stack({ words, extended: Int16Array.of(-150, 300) });
  const reader = await openScan([bytesSource('series.st', bytes)]);
  const { findings } = await reader.describe({ values: 'line-integrals' });
  reader.close();
  expect(findings.angles.value).toEqual({ count: 2, minDeg: -1.5, maxDeg: 3 });
  expect(findings.binSize.value).toBeCloseTo(2e-6, 12);
});

test('a wrong length is named', async () => {
  const bytes = stack({ words: AXES });
  await expect(openBytes(bytes.subarray(0, -1))).rejects.toThrow(/needs 1072 bytes but has 1071/);
  const { warnings } = await openBytes(joined(bytes, 'more'));
  expect(warnings).toEqual([expect.stringMatching(/has 1076 bytes.* accounts for 1072/)]);
});

test('a mode that cannot be read is named', () =>
  expect(openBytes(stack({ mode: 101, words: AXES }))).rejects.toThrow(/mode 101 \(4-bit/));
