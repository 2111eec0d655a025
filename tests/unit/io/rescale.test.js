import { expect, test } from 'vitest';
import { rescaled } from '../../../src/io/dicom/rescale.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { openBytes } from '../../support/files.js';
import { HALF_TURN, load } from '../scan/scans.js';
import { count, joined } from './headers.js';

/** In the implicit syntax, where an item or a sequence is written as any other element. */
function element(tag, ...parts) {
  const value = joined(...parts);
  const even = value.length % 2 ? joined(value, ' ') : value;
  return joined(Uint16Array.of(tag >>> 16, tag), Uint32Array.of(even.length), even);
}
const item = (...parts) => element(0xfffee000, ...parts);
const scale = (slope, intercept) =>
  joined(element(0x00281052, `${intercept}`), element(0x00281053, `${slope}`));
const group = (...numbers) => item(element(0x00289145, item(scale(...numbers))));

/** Frames of 2 × 2 pixels that count up from 0. */
const dicomBytes = (frames, ...elements) =>
  joined(
    element(0x00080016, '1.2.840.10008.5.1.4.1.1.2.1'.padEnd(100)),
    element(0x00280008, `${frames}`),
    ...[0x10, 0x11].map((tag) => element(0x00280000 + tag, Uint16Array.of(2))),
    element(0x00280100, Uint16Array.of(16)),
    ...elements,
    element(0x7fe00010, Uint16Array.from(count(4 * frames))),
  );

async function dicom(...parts) {
  const { datasets, warnings } = await openBytes(dicomBytes(...parts));
  expect(warnings).toEqual([]);
  return datasets[0];
}
const valuesOf = async (dataset, spans) => [...(await dataset.read(spans))];

test('a file is rescaled once, and still gives its stored values', async () => {
  const stored = await dicom(1, scale(0.5, -10));
  const measured = rescaled(stored);
  expect(measured.dtype).toBe('float32');
  expect(await valuesOf(measured)).toEqual([-10, -9.5, -9, -8.5]);
  expect(await valuesOf(measured, [[1, 2]])).toEqual([-9, -8.5]);
  expect(rescaled(measured)).toBe(measured);
  expect(await valuesOf(stored)).toEqual(count(4));
});

test('each frame has its own scale, or else the shared one', async () => {
  const shared = element(0x52009229, group(3, 0));
  const measured = rescaled(
    await dicom(3, shared, element(0x52009230, group(1, 0), group(2, 100), item(scale(9, 9)))),
  );
  expect(await valuesOf(measured)).toEqual([0, 1, 2, 3, 108, 110, 112, 114, 24, 27, 30, 33]);
  expect(
    await valuesOf(measured, [
      [1, 3],
      [1, 2],
    ]),
  ).toEqual([112, 114, 30, 33]);
});

test('what needs no rescaling stays as it is', async () => {
  const neutral = await dicom(2, scale(1, 0));
  const foreign = { ...neutral, attributes: { rescaleSlope: 2 } };
  for (const dataset of [neutral, foreign, await dicom(1)]) expect(rescaled(dataset)).toBe(dataset);
});

test('in a scan each file of a series has its own scale', async () => {
  const files = [1, 2, 3].map((n) => bytesSource(`p_${n}.dcm`, dicomBytes(1, scale(n, 10 * n))));
  const { scan } = await load(files, {
    ...HALF_TURN,
    slice: 1,
    values: 'line-integrals',
    offset: 0,
  });
  expect([...scan.sinogram]).toEqual([12, 13, 24, 26, 36, 39]);
});
