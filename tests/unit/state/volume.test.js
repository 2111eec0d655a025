import { expect, test } from 'vitest';
import { encodeNpy } from '../../../src/io/npy.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { previewImport } from '../../../src/live/importPreview.ts';
import { estimateOf, helps, offersFor } from '../../../src/live/volume/estimate.ts';
import { makeVolume } from '../../../src/live/volume/make.ts';
import { loadRegion } from '../../../src/live/volume/order.ts';
import { outlineOf } from '../../../src/live/volume/outline.ts';
import { WHOLE_REGION } from '../../../src/live/volume/region.ts';
import { openScan } from '../../../src/scan/importScan.ts';
import { ballProjections, coneGeometry } from '../../support/balls.js';

const geometry = coneGeometry(16);
const { rows, bins, binSize, rowSize, centre, centreRow, sourceOrigin, sourceDetector } = geometry;
const cone = { binSize, rowSize, centre, centreRow, sourceOrigin, sourceDetector };
// Each column has an offset of its own, which makes rings.
const data = ballProjections(geometry).map((value, i) => value + 2e-4 * Math.sin((i % bins) ** 2));
const reader = await openScan([bytesSource('scan.npy', encodeNpy(data, [16, rows, bins]))]);
const options = {
  ...cone,
  angles: geometry.anglesDeg,
  stack: 'projections',
  values: 'line-integrals',
  roll: 0,
};
const FDK = { method: 'fbp' };
const browser = { threads: 1, memory: 2 ** 32, writesFiles: false };

/** What the page would hold, as a function of slice, row and column. */
async function made(region, means) {
  const events = [];
  const volume = await loadRegion(reader, { options, region });
  await makeVolume(volume, FDK, { ...browser, ...means }, (event) => events.push(event));
  const [{ header, ...start }] = events;
  const [depth, height, width] = header.shape;
  const values = new Float32Array(depth * height * width).fill(NaN);
  for (const event of events.filter(({ kind }) => kind === 'slices'))
    values.set(event.values, event.at * height * width);
  const sample = (count, place) =>
    Float32Array.from({ length: count[0] * count[1] * count[2] }, (_, i) => {
      const voxel = [i / count[2] / count[1], (i / count[2]) % count[1], i % count[2]];
      const [z, y, x] = voxel.map((index, axis) => place(Math.floor(index), axis));
      return values[(z * height + y) * width + x];
    });
  return { ...start, ...header, values, sample };
}

test('a region is that part of the whole volume, with the same voxels', async () => {
  const whole = await made(WHOLE_REGION);
  const [depth, , width] = whole.shape;
  const part = await made({ top: 9 / depth, bottom: 30 / depth, width: 20 / width });
  expect(part).toMatchObject({
    shape: [21, 20, 20],
    slab: { first: 9, of: depth },
    spacing: whole.spacing,
  });
  const expected = whole.sample(part.shape, (i, axis) => i + (axis ? (width - 20) / 2 : 9));
  expect(Math.max(...expected)).toBeGreaterThan(0.03);
  expect(Math.max(...part.values.map((value, i) => Math.abs(value - expected[i])))).toBeLessThan(
    1e-5,
  );
});

test('a file gets every slice, and the page a thinned copy', async () => {
  const region = { ...WHOLE_REGION, top: 0.07 };
  const whole = await made(region);
  const written = [];
  const file = new WritableStream({
    write: (values) => void written.push(values),
    close: () => void written.push('end'),
  });
  const thin = await made(region, { file });
  expect(written.pop()).toBe('end');
  expect(
    Buffer.from(await new Blob(written).arrayBuffer()).equals(Buffer.from(whole.values.buffer)),
  ).toBe(true);
  expect(thin.shape).toEqual(whole.shape.map((count) => Math.ceil(count / 2)));
  expect(thin.values).toEqual(whole.sample(thin.shape, (i) => 2 * i));
});

test('the page’s own copy counts: an FDK that it cannot hold goes to a file, or is refused', async () => {
  const volume = await loadRegion(reader, { options, region: WHOLE_REGION });
  const { bytes } = estimateOf(volume, FDK, browser);
  const within = (memory, writesFiles) =>
    estimateOf(volume, FDK, { ...browser, memory, writesFiles });
  expect(within(bytes, true)).toMatchObject({ toFile: false, refusal: undefined });
  expect(within(bytes - 1, true)).toMatchObject({ toFile: true, refusal: undefined });
  expect(within(bytes - 1, false).refusal).toMatch(/needs about \d+ MB.*reconstruct --volume/);
  const tight = { ...browser, memory: bytes - 1 };
  await expect(makeVolume(volume, FDK, tight, expect.unreachable)).rejects.toThrow(
    'cannot be made here',
  );
});

test.each([{}, { size: 30, pixelSize: 0.6 }])(
  'what is offered fits, on the grid %o',
  async (grid) => {
    const order = {
      options: { ...options, ...grid },
      region: WHOLE_REGION,
      settings: { method: 'tv' },
    };
    const { bytes, header } = estimateOf(await loadRegion(reader, order), order.settings, browser);
    const [slab, binned] = await offersFor(reader, order, { ...browser, memory: bytes - 1 });
    expect(slab.header.shape[0]).toBeLessThanOrEqual(header.shape[0] / 2 + 1);
    expect(binned.header.shape[2]).toBe(header.shape[2] / 2);
    expect(binned.header.spacing[2]).toBeCloseTo(2 * header.spacing[2], 9);
    for (const offer of [slab, binned]) expect(offer.bytes).toBeLessThan(bytes);
    expect(await offersFor(reader, order, { ...browser, memory: 1e6 })).toEqual([]);
  },
);

test('a slab that saves next to nothing is not offered, unless the whole cannot be made', () => {
  const whole = { seconds: 120, bytes: 357, toFile: false };
  const slab = { seconds: 110, bytes: 354 };
  expect(helps(slab, whole)).toBe(false);
  expect(helps({ ...slab, seconds: 30 }, whole)).toBe(true);
  expect(helps({ ...slab, bytes: 200 }, whole)).toBe(true);
  expect(helps(slab, { ...whole, refusal: 'Too large.' })).toBe(true);
  expect(helps(slab, { ...whole, toFile: true })).toBe(true);
});

test('an empty slice is black, in the preview and in the volume’s window', async () => {
  const { picture, window } = (await previewImport(reader, { ...options, slice: 0 })).slice;
  const outline = await outlineOf(await reader.volume(options));
  const brightest = Math.max(...picture.values);
  expect(brightest).toBeGreaterThan(0);
  for (const [low, high] of [window, outline.window]) {
    expect(low).toBe(0);
    expect(high).toBeGreaterThan(20 * brightest);
    expect(high).toBeLessThan(0.06);
  }
});

test('in a narrow cone, the first slices come before the last rows are read', async () => {
  const far = { ...options, sourceOrigin: 600, sourceDetector: 1100 };
  const volume = await loadRegion(reader, { options: far, region: WHOLE_REGION });
  const log = [];
  const rowsOf = (span) => (log.push('rows'), volume.source.rows(span));
  const logged = { ...volume, source: { ...volume.source, rows: rowsOf } };
  await makeVolume(logged, FDK, browser, ({ kind }) => log.push(kind));
  expect(log.indexOf('slices')).toBeGreaterThan(0);
  expect(log.indexOf('slices')).toBeLessThan(log.lastIndexOf('rows'));
});

test('a volume tells what was repaired in any of its rows', async () => {
  const holed = ballProjections(geometry).with(3 * rows * bins + 30 * bins + 20, NaN);
  const scan = await openScan([bytesSource('scan.npy', encodeNpy(holed, [16, rows, bins]))]);
  const volume = await loadRegion(scan, { options, region: WHOLE_REGION });
  const { warnings } = await makeVolume(volume, FDK, browser, () => {});
  expect(warnings.join()).toMatch(/Filled in 1 bad value in 1 of the/);
});

test('an iterate tells the automatic λ, so a cancelled volume can name it', async () => {
  const volume = await loadRegion(reader, { options, region: { top: 0.5, bottom: 0.5, width: 1 } });
  const lambdaOf = async (lambda) => {
    const events = [];
    await makeVolume(volume, { lambda, iterations: 2 }, browser, (event) => events.push(event));
    return events.find(({ kind }) => kind === 'iterate').lambda;
  };
  expect(await lambdaOf('auto')).toBeGreaterThan(0);
  expect(await lambdaOf(0.0123)).toBe(0.0123);
});
