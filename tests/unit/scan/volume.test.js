import { describe, expect, it } from 'vitest';
import { rowOfScan } from '../../../src/core/volume/source.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { openScan } from '../../../src/scan/importScan.ts';
import { ballProjections, coneGeometry } from '../../support/balls.js';
import { optionsOf, randomBalls, rolledProjections, turn } from './rolledScans.js';
import {
  inspect,
  largestGap,
  load,
  npy,
  openVolume,
  permute,
  readRows,
  said,
  text,
} from './scans.js';

const geometry = coneGeometry(24);
const SHAPE = [24, geometry.rows, geometry.bins];
const projections = ballProjections(geometry);
const file = npy('p.npy', projections, SHAPE);
const stored = (row, sinogram = projections) => rowOfScan({ geometry, sinogram }, row).sinogram;
const { sourceOrigin, sourceDetector, binSize, rowSize, centre, centreRow } = geometry;
const RAYS = { angles: geometry.anglesDeg, sourceOrigin, sourceDetector, binSize, centre, roll: 0 };
const CONE = { ...RAYS, rowSize, centreRow };

describe('a cone as a whole geometry', () => {
  it('keeps its grid and its line integrals, from an option or a file', async () => {
    const beside = text('geometry.json', JSON.stringify(geometry));
    for (const volume of [await openVolume(file, { geometry }), await openVolume([file, beside])]) {
      expect(volume.source).toMatchObject({ geometry, truncated: false, negative: false });
      expect(volume).toMatchObject({ slices: [0, 28], spacing: [0.5, 0.5, 0.5], warnings: [] });
      expect(volume.unit).toBeUndefined();
      const rows = await readRows(volume);
      expect(rows).toHaveLength(40);
      rows.forEach((row, i) => expect(row).toEqual({ sinogram: stored(i) }));
    }
  });

  it('takes the first axis for the views when there are as many rows', async () => {
    const square = coneGeometry(12, { rows: 12, centreRow: 5.5 });
    const volume = await openVolume(npy('p.npy', ballProjections(square), [12, 12, 52]), {
      geometry: square,
    });
    expect(volume.findings.stack.value).toBe('projections');
    expect(said(volume)).not.toMatch(/ambiguous/);
  });

  it('folds one long vector', async () => {
    const volume = await openVolume(npy('b.npy', projections), { geometry });
    expect((await readRows(volume, [17, 18]))[0].sinogram).toEqual(stored(17));
  });

  it('scales its depth with the size', async () => {
    const { source } = await openVolume(file, { geometry, size: 20 });
    expect(source.geometry).toMatchObject({ width: 20, height: 17, depth: 14, pixelSize: 1 });
  });

  it('refuses another number of rows', async () => {
    await expect(openVolume(file, { geometry: { ...geometry, rows: 41 } })).rejects.toThrow(
      /41 rows, but .* has 40/,
    );
  });
});

describe('a cone from its distances', () => {
  it('has a voxel for each pixel of a centred detector', async () => {
    const { source, findings } = await openVolume(file, RAYS);
    expect(source.geometry).toMatchObject({
      beam: 'cone',
      width: 52,
      height: 52,
      depth: 40,
      rowSize: binSize,
      centreRow: 19.5,
    });
    expect(findings).toMatchObject({ beam: { value: 'cone' }, rowSize: { origin: 'assumed' } });
  });

  it('is deep enough for the further end of the detector, and crops by slices', async () => {
    const volume = await openVolume(file, { ...CONE, rows: { start: 10, end: 19 } });
    // 21.2 rows lie below the source's plane, and a row is 8/9 of a voxel.
    expect(volume.source.geometry).toMatchObject({ depth: 38, rows: 40, centreRow });
    expect(volume.source.geometry.centreSlice).toBeUndefined();
    expect(volume.slices).toEqual([11, 19]);
    expect((await readRows(volume, [3, 4]))[0].sinogram).toEqual(stored(3));
  });

  it('refuses flat fans, and a missing distance', async () => {
    await expect(openVolume(file, { ...RAYS, beam: 'fan' })).rejects.toThrow(
      /as a cone; or else .* one by one/,
    );
    await expect(openVolume(file, { beam: 'cone', sourceOrigin })).rejects.toThrow(
      /cone beam needs .* the detector/,
    );
  });

  it('loads the row of the source’s plane as a fan, and warns of any other', async () => {
    const options = { ...CONE, centreRow: 12.2 };
    const inPlane = await load(file, options);
    expect(inPlane.scan).toMatchObject({ geometry: { beam: 'fan' }, sinogram: stored(12) });
    expect(inPlane.findings).toMatchObject({ beam: { value: 'cone' }, slice: { value: 12 } });
    expect((await inspect(file, options)).findings.slice.value).toBe(12);
    expect(said(inPlane)).not.toMatch(/flat fan/);
    expect(said(await load(file, { ...options, slice: 20 }))).toMatch(/flat fan/);
    expect((await load(file, { ...options, beam: 'fan' })).findings.slice.value).toBe(20);
  });

  it('bins rows and columns, and keeps some views', async () => {
    const volume = await openVolume(file, { ...CONE, binning: 3, every: 2 });
    const binned = volume.source.geometry;
    expect(binned).toMatchObject({ rows: 13, bins: 17, anglesDeg: { length: 12 } });
    expect([binned.rowSize, binned.centreRow]).toEqual([3 * rowSize, (centreRow - 1) / 3]);
    const expected = new Float32Array(12 * 17).map((_, i) => {
      const at = (2 * Math.floor(i / 17) * 40 + 18) * 52 + 3 * (i % 17);
      return [0, 1, 2, 52, 53, 54, 104, 105, 106].reduce(
        (sum, k) => sum + projections[at + k] / 9,
        0,
      );
    });
    expect(largestGap((await readRows(volume, [6, 7]))[0].sinogram, expected)).toBeLessThan(1e-6);
  });

  it('names a typical row that is among the densest', async () => {
    const high = ballProjections(geometry, [{ x: 1, y: 0, z: 5, radius: 2, value: 0.1 }]);
    const { source } = await openVolume(npy('p.npy', high, SHAPE), CONE);
    expect(await source.typicalRow()).toBe(Math.round(centreRow - (5 * 110) / 60 / rowSize));
  });
});

it('a scanner’s notes give a cone, with its rows', async () => {
  const notes = `[Geometry]\nFDD=110\nFOD=60\ncy=18.3\n[CT]\nNumberImages=24\nRotationSector=360
[Image]\nDimX=52\nDimY=40\n[Detector]\nPixelsizeX=0.9\nPixelsizeY=0.8`;
  const files = [file, text('p.pca', notes)];
  const volume = await openVolume(files);
  expect(volume).toMatchObject({
    unit: 'mm',
    source: { geometry: { beam: 'cone', rowSize, centreRow } },
  });
  expect(volume.findings.centre.value).toBeCloseTo(centre, 1);
  expect((await load(files)).findings).toMatchObject({
    beam: { value: 'cone' },
    slice: { value: 18 },
  });
});

describe('counts', () => {
  const flat = Float32Array.from({ length: 40 * 52 }, (_, i) => 900 + 3 * (i % 52) + 0.1 * i);
  const counts = projections.map((value, i) => flat[i % flat.length] * Math.exp(-value));
  const flatFile = npy('flat.npy', flat, [40, 52]);

  it('carry their flat, weights and masks through binning, with one warning for all rows', async () => {
    const damaged = counts.slice();
    for (const row of [4, 5, 30]) damaged.fill(NaN, row * 52 + 8, row * 52 + 10);
    const weights = npy(
      'w.npy',
      counts.map((_, i) => (Math.floor(i / 52) % 2 ? 1 : 3)),
      SHAPE,
    );
    const files = [npy('p.npy', damaged, SHAPE), flatFile, weights];
    const volume = await openVolume(files, { ...CONE, binning: 2, rayWeights: 'w.npy' });
    const rows = await readRows(volume);
    await readRows(volume, [1, 4]);
    expect(rows.flatMap(({ mask }, row) => (mask ? [[row, mask.indexOf(0)]] : []))).toEqual([
      [2, 4],
    ]);
    expect(rows[7].rayWeights[40]).toBeCloseTo(1.5, 5);
    expect(rows[7].exposure.openBeam[0]).toBeCloseTo(901.5 + 0.1 * (14.5 * 52 + 0.5), 2);
    expect(volume.warnings).toEqual([expect.stringMatching(/6 bad values in 3 of the 40 rows/)]);
  });

  it.each([
    ['projections', [0, 1, 2]],
    ['sinograms', [1, 0, 2]],
    ['sinograms-last', [0, 2, 1]],
  ])('stored as %s give a radiograph that matches the rows', async (stack, order) => {
    const data = npy('p.npy', ...permute(projections, SHAPE, order));
    const files = stack === 'projections' ? [npy('p.npy', counts, SHAPE), flatFile] : data;
    const options = {
      ...CONE,
      stack,
      roll: 1.5,
      binning: 2,
      every: 3,
      columns: { start: 3, end: 50 },
    };
    const volume = await openVolume(files, options);
    const { width, height, values } = await volume.radiograph(5);
    expect([width, height]).toEqual([23, 20]);
    const lines = (await readRows(volume)).flatMap(({ sinogram }) => [
      ...sinogram.subarray(5 * 23, 6 * 23),
    ]);
    expect(largestGap(values, lines)).toBeLessThan(3e-3);
    await expect(volume.radiograph(8)).rejects.toThrow(/from 0 to 7/);
  });

  it('with no flat take the air of other rows where the object fills a row', async () => {
    const scan = { rows: 40, bins: 48, anglesDeg: turn(20), distance: 150 };
    const holder = { x: 1, y: 0, z: -15, radius: 30, stretch: 0.12, value: 0.02 };
    const exact = rolledProjections(scan, [...randomBalls(1, 12), holder]);
    const data = npy(
      'p.npy',
      exact.map((value) => 5000 * Math.exp(-value)),
      [20, 40, 48],
    );
    const volume = await openVolume(data, { ...optionsOf(scan), centre: 23.5, roll: 0 });
    expect(volume.source.truncated).toBe(true);
    expect(said(volume)).toMatch(/wider than the detector/);
    const [{ sinogram }] = await readRows(volume, [34, 35]);
    expect(exact[34 * 48]).toBeGreaterThan(0.3);
    expect(sinogram[0]).toBeCloseTo(exact[34 * 48], 4);
  });
});

describe('a parallel stack', () => {
  it('has the slices that are loaded one by one, and their true spacing', async () => {
    const scan = { rows: 9, bins: 40, anglesDeg: turn(30, 180), distance: 1e5, centre: 21.3 };
    const data = npy('p.npy', rolledProjections(scan, randomBalls(2, 15)), [30, 9, 40]);
    const options = { ...optionsOf(scan), rowSize: 3, size: 20, removeRings: true };
    const volume = await openVolume(data, { ...options, rows: { start: 2, end: 7 } });
    expect(volume).toMatchObject({ slices: [2, 7], spacing: [3, 2, 2] });
    const { geometry: plane, sinogram } = (await load(data, { ...options, slice: 6 })).scan;
    expect(volume.source.geometry).toEqual({ ...plane, beam: 'stack', depth: 9 });
    expect((await readRows(volume, [6, 7]))[0].sinogram).toEqual(sinogram);
  });
});

describe('the rows', () => {
  it('are the same in any span and room, and refuse a span beyond them', async () => {
    const options = { ...CONE, roll: -2 };
    const all = await readRows(await openVolume(file, options));
    const volume = await openVolume(file, options, { bytes: 0 });
    const spans = [
      [30, 40],
      [0, 3],
      [28, 33],
    ];
    const parts = await Promise.all(spans.map((span) => readRows(volume, span)));
    spans.forEach((span, i) => expect(parts[i]).toEqual(all.slice(...span)));
    await expect(readRows(volume, [38, 41])).rejects.toThrow(/38 up to 41/);
  });

  it('of a large stack are read only for their span, and once', async () => {
    const large = coneGeometry(16, { bins: 256, rows: 1040, centre: 127.5, centreRow: 519.5 });
    const frame = Float32Array.from({ length: 256 }, (_, j) =>
      Math.max(0, 1 - ((j - 127.5) / 90) ** 2),
    );
    const values = new Float32Array(16 * 1040 * 256);
    for (let line = 0; line < 16 * 1040; line++) values.set(frame, line * 256);
    const whole = bytesSource('p.npy', encodeNpy(values, [16, 1040, 256]));
    let bytes = 0;
    const counting = {
      ...whole,
      read: (at, length) => ((bytes += length), whole.read(at, length)),
    };
    const volume = await (await openScan([counting])).volume({ geometry: large });
    bytes = 0;
    expect(await readRows(volume, [100, 140])).toHaveLength(40);
    expect(bytes).toBe(40 * 16 * 256 * 4);
  });
});
