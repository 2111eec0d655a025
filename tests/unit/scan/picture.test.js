import { expect, test } from 'vitest';
import { pathSource } from '../../../src/io/pathSource.ts';
import { encodePng } from '../../../src/io/pngWriter.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { readPicture } from '../../../src/scan/picture.ts';
import { hasShared, sharedPath } from '../../support/shared.js';
import { largestGap, npy, said } from './scans.js';

const marked = (width, height) =>
  Float32Array.from({ length: width * height }, (_, i) =>
    i % width >= (width * 3) / 4 && i < (width * height) / 4 ? 1 : 0,
  );

test.each([48, 24, 96])(
  'a 48 × 32 picture at %d keeps its proportions and its corner mark',
  async (side) => {
    const data = Uint8Array.from(marked(48, 32), (value) => 255 * value);
    const { width, height, values } = await readPicture(
      bytesSource('a.png', encodePng({ width: 48, height: 32, data, channels: 1 })),
      side,
    );
    expect([width, height]).toEqual([side, (side * 2) / 3]);
    expect(values.map(Math.round)).toEqual(marked(width, height));
  },
);

test('shrinking takes the mean over each new pixel', async () => {
  const { values } = await readPicture(npy('a.npy', [3, 0, 0, 3, 0, 0, 3, 0, 0], [3, 3]), 2);
  expect(largestGap(values, [2 / 3, 0, 2 / 3, 0])).toBeLessThan(1e-6);
});

test('colour becomes luminance, over black', async () => {
  const data = Uint8Array.of(255, 255, 255, 255, 0, 255, 0, 255, 255, 255, 255, 51, 255, 0, 0, 0);
  const { values } = await readPicture(
    bytesSource('a.png', encodePng({ width: 2, height: 2, data, channels: 4 })),
    2,
  );
  expect(largestGap(values, [1, 0.7152, 0.2, 0])).toBeLessThan(1e-6);
});

test('a stack gives its middle frame, scaled to 1, with NaN as black', async () => {
  const picture = await readPicture(
    npy('a.npy', [9, 9, 9, 9, 0.002, 0.001, NaN, 0, 9, 9, 9, 9], [3, 2, 2]),
    2,
  );
  expect([...picture.values]).toEqual([1, 0.5, 0, 0]);
  expect(said(picture)).toMatch(/frame 1[^]*1 non-finite/);
});

test('a list of numbers is refused', async () => {
  await expect(readPicture(npy('a.npy', [1, 2, 3]), 8)).rejects.toThrow(/no 2-D array/);
});

test.skipIf(!hasShared)(
  'in a CT slice air and padding are black, and water is in scale',
  async () => {
    const { values } = await readPicture(
      await pathSource(sharedPath('data/formats/dicom/693_UNCR.dcm')),
      512,
    );
    expect(values[0]).toBe(0);
    // The brightest pixel is 1468 HU, and brain is a little above 0 HU.
    const tissue = values.filter((value) => Math.abs(value - 1030 / 2468) < 0.02);
    expect(tissue.length).toBeGreaterThan(0.1 * values.length);
  },
);
