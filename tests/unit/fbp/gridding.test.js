import { describe, expect, test } from 'vitest';
import { suitsGridding } from '../../../src/backends/wasm/fbp/fbp.ts';
import { filterViews as fastFilter } from '../../../src/backends/wasm/fbp/filter.ts';
import { griddedFbp, griddingLengths } from '../../../src/backends/wasm/fbp/gridding.ts';
import { singleUseProjector, wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { fbp, FBP_WINDOWS } from '../../../src/core/fbp/fbp.ts';
import { filterViews } from '../../../src/core/fbp/filterViews.ts';
import { weightedViews } from '../../../src/core/fbp/weightedViews.ts';
import { equispacedAngles, goldenAngles } from '../../../src/core/geometry.ts';
import { PixelInView } from '../../../src/core/projectors/pixelInView.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { noise, square } from '../../support/geometries.js';
import { errorToDiscs, projectDiscs } from './discs.js';

const noiseViews = (geometry, window = 'ram-lak', clearCorners = true) =>
  weightedViews(noise(geometry.bins * geometry.anglesDeg.length), geometry, window, clearCorners);

/** What gridding approximates: every term of every view's series, summed at every pixel. */
function summedSeries(views) {
  const { geometry } = views;
  const { width, height, bins, centre, anglesDeg } = geometry;
  const filtered = filterViews(views);
  const { period } = griddingLengths(geometry);
  const first = Math.round(centre) - period / 2;
  const image = new Float64Array(width * height);
  for (const view of anglesDeg.keys()) {
    const pixel = new PixelInView(geometry, view);
    const positions = image.map((_, i) => {
      pixel.moveTo(Math.floor(i / width), i % width);
      return pixel.position;
    });
    for (let k = 0; k < period; k++) {
      const turn = (2 * Math.PI * k) / period;
      const gain = (k === 0 ? 1 : 2 * (Math.sin(turn / 2) / (turn / 2)) ** 2) / period;
      let [even, odd] = [0, 0];
      for (let bin = Math.max(0, first); bin < Math.min(bins, first + period); bin++) {
        even += filtered[view * bins + bin] * Math.cos(turn * bin);
        odd += filtered[view * bins + bin] * Math.sin(turn * bin);
      }
      positions.forEach((s, i) => {
        image[i] += gain * (even * Math.cos(turn * s) + odd * Math.sin(turn * s));
      });
    }
  }
  return image;
}

test.each([
  ['a square', square(16, 11)],
  ['odd sides and uneven views', square(21, 1, { height: 13, anglesDeg: goldenAngles(19, 360) })],
  ['a tall image, off centre', square(10, 9, { height: 33, bins: 30, centre: 11.3 })],
  ['views along the grid', square(16, 1, { anglesDeg: [0, 90, 180, 270, -45, 405] })],
  ['pixels of 3.7 bins', square(12, 8, { pixelSize: 3.7, bins: 45 })],
  ['pixels of 0.3 bins', square(24, 8, { pixelSize: 0.3, bins: 9 })],
  ['a small part of the field', square(14, 8, { bins: 90 })],
  ['a narrow detector', square(30, 8, { bins: 4 })],
  ['the axis beside the detector', square(20, 8, { bins: 10, centre: -4.5 })],
  ['one row', square(20, 3, { height: 1 })],
  ['one pixel', square(1, 2, { bins: 5 })],
])('gridding sums the series of noise: %s', (_, geometry) => {
  for (const clearCorners of [true, false]) {
    const views = noiseViews(geometry, 'ram-lak', clearCorners);
    expect(relativeError(griddedFbp(views), summedSeries(views))).toBeLessThan(2e-4);
  }
});

test('an image that no ray crosses is zero', () => {
  const image = griddedFbp(noiseViews(square(8, 5, { bins: 6, centre: 300 })));
  expect(image).toEqual(new Float32Array(64));
});

describe('gridding gives the direct image', () => {
  const scan = (anglesDeg, rest) => square(96, 1, { anglesDeg, centre: 49.2, ...rest });
  const halfTurn = scan(equispacedAngles(150));
  function bothImages(geometry, window, discs) {
    const sinogram = projectDiscs(geometry, 48, discs);
    return [
      griddedFbp(weightedViews(sinogram, geometry, window, true)),
      fbp({ geometry, sinogram }, singleUseProjector, window),
    ];
  }

  test.each([
    ...FBP_WINDOWS.map((window) => [window, halfTurn, window]),
    ['golden angles', scan(goldenAngles(233, 360)), 'ram-lak'],
    ['an offset axis', scan(equispacedAngles(300, 0, 360), { bins: 60, centre: 9.3 }), 'ram-lak'],
  ])('and is as near to the object: %s', (_, geometry, window) => {
    const [gridded, direct] = bothImages(geometry, window);
    expect(relativeError(gridded, direct)).toBeLessThan(0.01);
    expect(errorToDiscs(gridded, geometry, 48)).toBeLessThan(
      1.02 * errorToDiscs(direct, geometry, 48),
    );
  });

  test('far more closely where the views are smooth, and so have weak aliases', () => {
    const sinogram = Float32Array.from({ length: 150 * 96 }, (_, i) => {
      const bump = 49.2 + 9 * Math.cos((Math.PI * Math.floor(i / 96)) / 150 - 1);
      return Math.exp(-((((i % 96) - bump) / 12) ** 2));
    });
    const gridded = griddedFbp(weightedViews(sinogram, halfTurn, 'ram-lak', true));
    const direct = fbp({ geometry: halfTurn, sinogram }, singleUseProjector);
    expect(relativeError(gridded, direct)).toBeLessThan(3e-4);
  });

  test.each([
    ['a limited range', scan(equispacedAngles(70, 20, 90))],
    ['a truncated object', halfTurn, [[1, 0.1, 0, 1.6]]],
    ['a part of the object', { ...halfTurn, width: 41, height: 30 }],
  ])('of %s', (_, geometry, discs) => {
    expect(relativeError(...bothImages(geometry, 'ram-lak', discs))).toBeLessThan(0.01);
  });
});

test('gridding is for large parallel scans, where it is faster', () => {
  const fan = { beam: 'fan', sourceOrigin: 9000, sourceDetector: 9000 };
  expect(suitsGridding(square(2048, 1500))).toBe(true);
  expect(suitsGridding(square(512, 1500, { bins: 2048, pixelSize: 4 }))).toBe(true);
  expect(suitsGridding(square(2048, 1500, fan))).toBe(false);
  expect(suitsGridding(square(640, 181))).toBe(false);
  expect(suitsGridding(square(4096, 20))).toBe(false);
  expect(suitsGridding(square(8192, 1000, { pixelSize: 20 }))).toBe(false);
});

test('a large FBP is gridded, with its masked values filled in', () => {
  const geometry = square(512, 400);
  const sinogram = projectDiscs(geometry, 256);
  const mask = new Uint8Array(sinogram.length).fill(1);
  const spoilt = sinogram.slice();
  for (let i = 200; i < mask.length; i += 512) [mask[i], spoilt[i]] = [0, NaN];
  const gridded = griddedFbp(weightedViews(sinogram, geometry, 'ram-lak', true));
  expect(relativeError(fbp({ geometry, sinogram }, wasmProjector), gridded)).toBe(0);
  expect(
    relativeError(fbp({ geometry, sinogram: spoilt, mask }, wasmProjector), gridded),
  ).toBeLessThan(0.01);
});

test.each([
  square(1, 1),
  square(37, 19, { centre: 11.4 }),
  square(70, 8),
  square(20, 13, { beam: 'fan', sourceOrigin: 40, sourceDetector: 70 }),
])('the fast filter is the plain one: $bins bins, $beam', (geometry) => {
  for (const window of FBP_WINDOWS) {
    const views = noiseViews(geometry, window);
    expect(relativeError(fastFilter(views), filterViews(views))).toBeLessThan(2e-6);
  }
});
