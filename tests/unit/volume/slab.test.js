import { expect, test } from 'vitest';
import { relativeError } from '../../../src/core/vector.ts';
import { rowOfScan, sourceOfScan } from '../../../src/core/volume/source.ts';
import { padVolume } from '../../../src/reconstruction/volume/grid.ts';
import { readSlab, slabOf } from '../../../src/reconstruction/volume/slab.ts';
import { BALLS, coneGeometry } from '../../support/balls.js';
import { noise, square } from '../../support/geometries.js';
import { ballScan, slicesOf, volumeOf } from './support.js';

test('a slab has its rows’ masks, weights and open beam', async () => {
  const geometry = coneGeometry(3, { depth: 60, rows: 80, centreRow: 40 });
  const sinogram = noise(3 * 80 * geometry.bins);
  const scan = {
    geometry,
    sinogram,
    mask: Uint8Array.from(sinogram, (value) => value > 0.2),
    rayWeights: sinogram.map(Math.abs),
    exposure: { attenuation: 2, openBeam: noise(80 * geometry.bins).map(Math.exp) },
  };
  const slab = slabOf(geometry, [30, 32]);
  const [first, end] = slab.rows;
  expect(first).toBeGreaterThan(0);
  const read = await readSlab(sourceOfScan(scan), slab, async () => {});
  for (let row = first; row < end; row++)
    expect(rowOfScan(read, row - first)).toEqual(rowOfScan(scan, row));
});

test('the overlap carries TV across a slab’s faces', async () => {
  const geometry = { ...square(12, 6), beam: 'stack', depth: 30 };
  const scan = { geometry, sinogram: noise(6 * 30 * 12).map((value) => 3 + value) };
  const settings = { lambda: 2, tolerance: 1e-5 };
  const whole = await volumeOf(scan, settings);
  const slab = await volumeOf(scan, settings, { slices: [14, 16] });
  expect(relativeError(slab.image, slicesOf(whole.image, geometry, [14, 16]))).toBeLessThan(0.01);
});

test.each([
  [0, [false, false]],
  [7, [true, false]],
  [-7, [false, true]],
])('the grid grows only where the object leaves it: a ball at z = %d', (z, grows) => {
  const geometry = coneGeometry(4, { centreSlice: 13.5 });
  const { scan } = ballScan(geometry, [{ ...BALLS[0], z, radius: 3, stretch: 1 }], 1e-3);
  const { depth, centreSlice } = padVolume(scan, { noise: 1e-3, range: 0.02 }).scan.geometry;
  expect([centreSlice > 13.5, depth - 1 - centreSlice > 13.5]).toEqual(grows);
});
