import { expect, test } from 'vitest';
import { spawnThread } from '../../../dist/node/node.js';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { fbp } from '../../../src/core/fbp/fbp.ts';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { rowOfScan, sourceOfScan } from '../../../src/core/volume/source.ts';
import { FDK_ROOM, planFdk, streamFbp } from '../../../src/reconstruction/volume/fdk.ts';
import { coneGeometry } from '../../support/balls.js';
import { noise, square } from '../../support/geometries.js';
import { ballScan, collector, slicesOf, volumeOf } from './support.js';

const FDK = { method: 'fbp' };

/** Kak and Slaney's, for a full turn: cosine weights, the ramp's taps, and bilinear interpolation. */
function textbookFdk({ geometry, sinogram }) {
  const { width, height, depth, pixelSize, bins, rows, binSize, rowSize, anglesDeg } = geometry;
  const { centre, centreRow, sourceOrigin, sourceDetector } = geometry;
  const tap = (n) => (n === 0 ? 1 / 4 : n % 2 ? -1 / (Math.PI * n) ** 2 : 0);
  const gain = (Math.PI / anglesDeg.length) * (sourceDetector / sourceOrigin / binSize);
  const volume = new Float32Array(width * height * depth);
  anglesDeg.forEach((angle, view) => {
    const filtered = new Float64Array(rows * bins);
    for (let i = 0; i < rows * bins; i++) {
      const [u, v] = [
        ((i % bins) - centre) * binSize,
        (Math.floor(i / bins) - centreRow) * rowSize,
      ];
      const value =
        (sinogram[view * rows * bins + i] * sourceDetector) / Math.hypot(sourceDetector, u, v);
      for (let j = 0; j < bins; j++) filtered[i - (i % bins) + j] += value * tap(j - (i % bins));
    }
    const at = (i, j) => (i >= 0 && i < rows && j >= 0 && j < bins ? filtered[i * bins + j] : 0);
    const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
    for (let voxel = 0; voxel < volume.length; voxel++) {
      const x = ((voxel % width) - (width - 1) / 2) * pixelSize;
      const y = ((height - 1) / 2 - (Math.floor(voxel / width) % height)) * pixelSize;
      const z = ((depth - 1) / 2 - Math.floor(voxel / width / height)) * pixelSize;
      const distance = sourceOrigin + y * cos - x * sin;
      const bin = centre + ((x * cos + y * sin) * sourceDetector) / distance / binSize;
      const row = centreRow - (z * sourceDetector) / distance / rowSize;
      const [i, j] = [Math.floor(row), Math.floor(bin)];
      const along = (k) => at(k, j) + (bin - j) * (at(k, j + 1) - at(k, j));
      volume[voxel] +=
        gain * (sourceOrigin / distance) ** 2 * (along(i) + (row - i) * (along(i + 1) - along(i)));
    }
  });
  return volume;
}

const full = ballScan(coneGeometry(60));

test('FDK is as good as a textbook one', async () => {
  const { image } = await volumeOf(full.scan, FDK);
  const textbook = relativeError(textbookFdk(full.scan), full.truth);
  expect(textbook).toBeLessThan(0.1);
  expect(relativeError(image, full.truth)).toBeLessThan(1.02 * textbook);
});

test('FDK is exact for a cylinder, also in a wide cone', async () => {
  const geometry = coneGeometry(40, {
    sourceOrigin: 20,
    sourceDetector: 30,
    rows: 60,
    centreRow: 30,
  });
  const { scan } = ballScan(geometry, [{ x: 0, y: 0, z: 0, radius: 5, value: 1, stretch: 1e4 }]);
  const { image } = await volumeOf(scan, FDK);
  for (const slice of [0, 14, 27]) expect(image[(slice * 34 + 17) * 40 + 20]).toBeCloseTo(1, 2);
});

test.each([
  ['a short scan', { anglesDeg: equispacedAngles(50, 20, 230) }, 0.12],
  ['a short scan backwards', { anglesDeg: equispacedAngles(50, 0, -210) }, 0.12],
  ['an offset detector', { bins: 32, centre: 6.3 }, 0.1],
])('FDK takes %s', async (_, changes, most) => {
  const { scan, truth } = ballScan(coneGeometry(60, changes));
  expect(relativeError((await volumeOf(scan, FDK)).image, truth)).toBeLessThan(most);
});

test('the streamed FDK equals the plain one, with a mask and a window', async () => {
  const geometry = coneGeometry(5, {
    width: 18,
    height: 11,
    depth: 19,
    bins: 20,
    centre: 9,
    rows: 21,
    centreRow: 8.6,
  });
  const sinogram = noise(5 * 21 * 20).map((value) => value + 3);
  const scan = { geometry, sinogram, mask: Uint8Array.from(sinogram, (value) => value < 5) };
  const { image } = await volumeOf(scan, { ...FDK, window: 'hann' });
  expect(relativeError(image, fbp(scan, referenceProjector, 'hann'))).toBeLessThan(1e-5);
  expect(relativeError(image, fbp(scan, wasmProjector, 'hann'))).toBeLessThan(1e-6);
});

test('any slab is the whole’s to the bit, in any room and on any threads', async () => {
  const { geometry } = full.scan;
  const room = { slab: 4 * 40 * 34 * 11, band: 4 * 60 * 60 * 7, part: 4e5 };
  const { slabs } = planFdk(geometry, [0, 28], room);
  expect(slabs.map(({ bands }) => bands.length > 1)).toEqual([true, true, true]);
  async function streamed(slices, within, options) {
    const { image, onSlices } = collector(geometry, slices);
    const threads = await streamFbp(
      sourceOfScan(full.scan),
      slices,
      'ram-lak',
      { onSlices, ...options },
      within,
    );
    expect(threads).toBe(options?.threads ?? 1);
    return image;
  }
  const whole = await streamed([0, 28], room);
  for (const slices of [
    [0, 1],
    [3, 20],
    [27, 28],
  ]) {
    expect(relativeError(await streamed(slices, room), slicesOf(whole, geometry, slices))).toBe(0);
  }
  const atOnce = await streamed([0, 28]);
  expect(relativeError(whole, atOnce)).toBeLessThan(1e-6);
  expect(
    relativeError(await streamed([0, 28], undefined, { threads: 2, spawn: spawnThread }), atOnce),
  ).toBe(0);
});

test('the progress goes on through a band’s backprojection, and parts change no bit', async () => {
  const source = sourceOfScan(full.scan);
  const shares = [];
  let whenRead;
  async function* rows(span) {
    for await (const row of source.rows(span)) {
      whenRead = shares.at(-1);
      yield row;
    }
  }
  const { image, onSlices } = collector(source.geometry);
  const options = { onSlices, onShare: (share) => shares.push(share) };
  await streamFbp({ ...source, rows }, [0, 28], 'ram-lak', options, { ...FDK_ROOM, part: 1e6 });
  expect(whenRead).toBeLessThan(0.8);
  const steps = shares.slice(1).map((share, i) => share - shares[i]);
  expect(Math.min(...steps)).toBeGreaterThanOrEqual(0);
  expect(Math.max(...steps)).toBeLessThan(0.1);
  expect(shares.at(-1)).toBe(1);
  expect(image).toEqual((await volumeOf(full.scan, FDK)).image);
});

test('slices that no row sees are zero, and a slab reads only its rows', async () => {
  const geometry = coneGeometry(8, { depth: 90 });
  const source = sourceOfScan(ballScan(geometry).scan);
  const asked = [];
  const rows = (span) => (asked.push(span), source.rows(span));
  const { image, onSlices } = collector(geometry);
  await streamFbp(
    { ...source, rows },
    [0, 90],
    'hann',
    { onSlices },
    { ...FDK_ROOM, slab: 4 * 40 * 34 * 10 },
  );
  expect(slicesOf(image, geometry, [80, 90]).every((value) => value === 0)).toBe(true);
  expect(Math.max(...asked.map(([first, end]) => end - first))).toBeLessThan(22);
});

test('a stack’s FBP is that of each slice', async () => {
  const plane = square(16, 9);
  const scan = { geometry: { ...plane, beam: 'stack', depth: 3 }, sinogram: noise(9 * 3 * 16) };
  const { image } = await volumeOf(scan, FDK, { slices: [1, 3] });
  expect(image.subarray(256)).toEqual(
    fbp({ ...rowOfScan(scan, 2), geometry: plane }, wasmProjector),
  );
  expect(image).toEqual(fbp(scan, wasmProjector).subarray(256));
});
