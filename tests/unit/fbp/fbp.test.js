import { describe, expect, test } from 'vitest';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { fbp, FBP_WINDOWS } from '../../../src/core/fbp/fbp.ts';
import { equispacedAngles, goldenAngles } from '../../../src/core/geometry.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { distance, norm, relativeError } from '../../../src/core/vector.ts';
import { noise, square } from '../../support/geometries.js';
import { hasShared, sharedArray, sharedJson } from '../../support/shared.js';
import { errorToDiscs, meanOf, pixelsOf, projectDiscs } from './discs.js';

const reconstruct = (geometry, unit, discs, ...rest) =>
  fbp({ geometry, sinogram: projectDiscs(geometry, unit, discs) }, wasmProjector, ...rest);
const parallel = (anglesDeg, rest) => square(96, 1, { anglesDeg, ...rest });
const fan = (anglesDeg, rest) =>
  parallel(anglesDeg, {
    beam: 'fan',
    bins: 112,
    binSize: 2,
    sourceOrigin: 130,
    sourceDetector: 260,
    ...rest,
  });

describe('parallel beam', () => {
  test.each(FBP_WINDOWS)('a unit disc is 1 inside and 0 outside, in any unit: %s', (name) => {
    const geometry = square(256, 360, { pixelSize: 2 / 256, binSize: 0.009 });
    const pixels = pixelsOf(reconstruct(geometry, 1, [[1, 0, 0, 1]], name), geometry);
    expect(meanOf(pixels.filter(({ r }) => r < 0.9))).toBeCloseTo(1, 3);
    expect(meanOf(pixels.filter(({ r }) => r > 1.05 && r < 1.14))).toBeCloseTo(0, 2);
    expect(meanOf(pixels.filter(({ r }) => r > 1.17))).toBeCloseTo(0, 2);
  });

  test('a disc that just fits the detector is not taken for a truncated one', () => {
    const geometry = parallel(equispacedAngles(150));
    const pixels = pixelsOf(reconstruct(geometry, 48, [[1, 0, 0, 1]]), geometry, 48);
    expect(meanOf(pixels.filter(({ r }) => r > 0.8 && r < 0.93))).toBeCloseTo(1, 2);
  });

  test.each([
    ['a half turn', equispacedAngles(150)],
    ['a half turn with its end repeated', equispacedAngles(151, 0, 180, true)],
    ['a full turn', equispacedAngles(300, 0, 360)],
    ['a full turn with its end repeated', equispacedAngles(300, 0, 360, true)],
    ['250°, backwards', equispacedAngles(210, 100, -150)],
    ['golden angles', goldenAngles(233, 360)],
    [
      'one half four times as dense',
      [...equispacedAngles(300, 0, 90), ...equispacedAngles(75, 90, 180)],
    ],
  ])('%s gives the object', (_, angles) => {
    const geometry = parallel(angles, { centre: 49.2 });
    expect(errorToDiscs(reconstruct(geometry, 48), geometry, 48)).toBeLessThan(0.015);
  });

  test('the order of the views does not matter', () => {
    const angles = goldenAngles(61);
    const [shuffled, sorted] = [angles, angles.toSorted((a, b) => a - b)].map((a) =>
      reconstruct(parallel(a), 48),
    );
    expect(relativeError(shuffled, sorted)).toBeLessThan(1e-5);
  });

  test('the images of two limited ranges add up to that of the half turn', () => {
    const [first, second, whole] = [
      [60, 0, 60],
      [120, 60, 180],
      [180, 0, 180],
    ].map((range) => reconstruct(parallel(equispacedAngles(...range)), 48));
    expect(
      relativeError(
        first.map((value, i) => value + second[i]),
        whole,
      ),
    ).toBeLessThan(1e-5);
  });

  test('a full turn with the axis near one end covers twice the detector', () => {
    const geometry = parallel(equispacedAngles(300, 0, 360), { bins: 60, centre: 9.3 });
    expect(errorToDiscs(reconstruct(geometry, 48), geometry, 48)).toBeLessThan(0.015);
  });

  test.each([1.1, 1.5, 2])('a disc %f times as wide as the detector has no rim', (ratio) => {
    const geometry = parallel(equispacedAngles(150));
    const pixels = pixelsOf(reconstruct(geometry, 48, [[1, 0, 0, ratio]]), geometry, 48);
    expect(Math.max(...pixels.map(({ value }) => value))).toBeLessThan(1.15);
    expect(Math.min(...pixels.filter(({ r }) => r < 1).map(({ value }) => value))).toBeGreaterThan(
      0.85,
    );
  });

  test('pixels much wider than bins hold the mean of a fine image', () => {
    const fine = square(256, 200);
    const clean = projectDiscs(fine, 128);
    const sinogram = noise(clean.length).map((value, i) => clean[i] + 4 * value);
    const sharp = fbp({ geometry: fine, sinogram }, wasmProjector);
    const means = new Float32Array(32 * 32);
    sharp.forEach((value, i) => (means[(i >> 11) * 32 + ((i & 255) >> 3)] += value / 64));
    const geometry = { ...fine, width: 32, height: 32, pixelSize: 8 };
    expect(relativeError(fbp({ geometry, sinogram }, wasmProjector), means)).toBeLessThan(0.03);
  });

  test('each window passes less noise than the one before', () => {
    const scan = { geometry: square(64, 60), sinogram: noise(64 * 60) };
    const levels = FBP_WINDOWS.map((name) => norm(fbp(scan, wasmProjector, name)));
    levels.slice(1).forEach((level, i) => expect(level).toBeLessThan(levels[i]));
  });

  test.skipIf(!hasShared)("Ram-Lak has the known error on the paper's case", () => {
    const geometry = sharedJson('reference/paper/geometry.json');
    const image = fbp(
      { geometry, sinogram: sharedArray('reference/paper/sinogram.npy') },
      wasmProjector,
    );
    expect(
      Math.abs(relativeError(image, sharedArray('reference/paper/phantom.npy')) - 0.53),
    ).toBeLessThan(0.01);
  });
});

describe('fan beam', () => {
  test.each([
    ['a full turn', fan(equispacedAngles(300, 0, 360))],
    [
      'a full turn with its end repeated, off centre',
      fan(equispacedAngles(301, 0, 360, true), { centre: 58.7 }),
    ],
    ['the shortest scan', fan(equispacedAngles(230, 0, 228))],
    ['a short scan backwards through zero', fan(equispacedAngles(230, 70, -160))],
    ['a short scan off centre', fan(equispacedAngles(240, 30, 270), { centre: 52.4 })],
    ['300°', fan(equispacedAngles(300, 0, 300))],
    ['golden angles', fan(goldenAngles(377, 360))],
    ['an offset detector', fan(equispacedAngles(300, 0, 360), { bins: 70, centre: 57.6 })],
  ])('%s gives the object', (_, geometry) => {
    expect(errorToDiscs(reconstruct(geometry, 48), geometry, 48)).toBeLessThan(0.015);
  });

  test('clearing the corners changes nothing in the field of view', () => {
    const geometry = fan(equispacedAngles(300, 0, 360));
    const [grey, clear] = [false, true].map((clearCorners) =>
      pixelsOf(reconstruct(geometry, 48, undefined, 'ram-lak', { clearCorners }), geometry, 48),
    );
    const inside = (pixels) => pixels.filter(({ r }) => r < 1.05).map(({ value }) => value);
    expect(distance(inside(grey), inside(clear))).toBeLessThan(1e-2);
    expect(meanOf(clear.filter(({ r }) => r > 1.15))).toBeCloseTo(0, 2);
  });
});

test('the reference projector gives the same image, down to one view and one bin', () => {
  for (const geometry of [
    square(24, 15, { width: 17 }),
    fan([0, 100, 170], { width: 20, height: 20 }),
    square(1, 1),
  ]) {
    const scan = { geometry, sinogram: noise(geometry.bins * geometry.anglesDeg.length) };
    expect(relativeError(fbp(scan, wasmProjector), fbp(scan, referenceProjector))).toBeLessThan(
      1e-4,
    );
  }
});

test('a sinogram of the wrong length is refused with both counts', () => {
  expect(() =>
    fbp({ geometry: square(8, 4), sinogram: new Float32Array(30) }, wasmProjector),
  ).toThrow(/30 .* 32/);
});
