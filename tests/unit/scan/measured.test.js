import { readdirSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { fbp } from '../../../src/core/fbp/fbp.ts';
import { dot } from '../../../src/core/vector.ts';
import { openFile } from '../../../src/io/open.ts';
import { pathSource } from '../../../src/io/pathSource.ts';
import { hasShared, sharedArray, sharedJson, sharedPath } from '../../support/shared.js';
import { largestGap, load, openVolume, readRows, said } from './scans.js';

function sourcesAt(name) {
  const path = sharedPath(name);
  const paths = statSync(path).isFile()
    ? [path]
    : readdirSync(path, { recursive: true }).map((entry) => `${path}/${entry}`);
  return Promise.all(paths.filter((p) => statSync(p).isFile()).map(pathSource));
}
const loadPath = async (name, options) => load(await sourcesAt(name), options);

const offBy = ({ findings }, centre) => Math.abs(findings.centre.value - centre);

function correlation(a, b) {
  const [x, y] = [a, b].map((values) => {
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    return values.map((value) => value - mean);
  });
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

describe.skipIf(!hasShared)('cones', () => {
  test.each(['nikon_xtekct', 'nikon_ang', 'skyscan_log', 'ge_pca'])(
    '%s needs no options',
    async (name) => {
      const volume = await openVolume(await sourcesAt(`cases/${name}`));
      const cone = { beam: 'cone', depth: 3, rows: 3, rowSize: 1, centreRow: 1, pixelSize: 0.25 };
      expect(volume).toMatchObject({ unit: 'mm', source: { geometry: cone } });
      expect(offBy(volume, 50)).toBeLessThan(0.1);
    },
  );

  test('the pepper needs only its distances, pixel and angles', async () => {
    const volume = await openVolume(await sourcesAt('data/pepper'), {
      angles: { start: 0, end: 360, inclusive: true },
      sourceOrigin: 210.66,
      sourceDetector: 553.74,
      binSize: 0.8,
    });
    expect(volume.source.geometry).toMatchObject({ depth: 148, width: 140, centre: 69.5 });
    expect(volume.findings).toMatchObject({
      values: { value: 'counts' },
      roll: { value: 0, origin: 'inferred' },
    });
    const [{ sinogram: air }] = await readRows(volume, [2, 3]);
    expect(Math.abs(air.reduce((sum, value) => sum + value) / air.length)).toBeLessThan(0.005);
  });
});

describe.skipIf(!hasShared)('public scans', () => {
  test('the tooth needs no options, in any of its formats', async () => {
    const raw = await loadPath('data/tooth/tooth.h5', { slice: 0 });
    expect(raw.warnings).toEqual([]);
    for (const format of ['npz', 'csv']) {
      const row = await loadPath(`data/tooth/tooth_row0.${format}`);
      expect(largestGap(row.scan.sinogram, raw.scan.sinogram)).toBeLessThan(1e-4);
      expect(offBy(row, 295.5)).toBeLessThan(0.5);
    }
    expect(offBy(raw, 295.5)).toBeLessThan(0.5);
  });

  test('no public scan raises an alarm about its reading, and the pepper’s fan is found', async () => {
    const angles = { start: 0, end: 360, inclusive: true };
    for (const [name, options] of [
      ['tooth/tooth.h5'],
      ['neutron-360/sarepy_neutron360_16bit.png', { angles }],
      ['htc2022/htc2022_ta_full.mat'],
      ['htc2022/htc2022_ta_sparse_example.mat'],
      ['htc2022/ta_subsample73.mat'],
      ['projection-stack'],
      ['pepper', { angles, sourceOrigin: 210.66, sourceDetector: 553.74, binSize: 0.8 }],
    ]) {
      expect(said(await loadPath(`data/${name}`, options)), name).not.toMatch(
        /probably wrong|read that way/,
      );
    }
    const { geometry } = (await loadPath('data/pepper')).scan;
    expect(Math.abs(geometry.sourceDetector / (553.74 / 0.8) - 1)).toBeLessThan(0.05);
  });

  test('the neutron sinogram needs no options', async () => {
    const options = { angles: { start: 0, end: 360, inclusive: true } };
    const tiff = await loadPath('data/neutron-360/sinogram_360_neutron_image.tif');
    expect(offBy(tiff, 245)).toBeLessThan(0.5);
    expect(said(tiff)).toMatch(/2 dead columns \(314, 346\)/);
    expect((await loadPath('data/neutron-360/sarepy_neutron360_16bit.png', options)).scan).toEqual(
      tiff.scan,
    );
  });

  test('the folder of projections and its NXtomo file agree', async () => {
    const nexus = await loadPath('data/projection-stack/savu_nxtomo.nxs');
    expect(offBy(nexus, 86)).toBeLessThan(0.5);
    const folder = await loadPath('data/projection-stack');
    expect(said(folder)).toMatch(/111 angles.*91 views/);
    const ranged = await loadPath('data/projection-stack', {
      angles: { start: -88.2, end: 91.8, inclusive: true },
    });
    for (const result of [folder, ranged]) {
      expect(result.scan.sinogram).toEqual(nexus.scan.sinogram);
      expect(
        largestGap(result.scan.geometry.anglesDeg, nexus.scan.geometry.anglesDeg),
      ).toBeLessThan(1e-3);
      expect(offBy(result, 86)).toBeLessThan(0.5);
    }
  });

  test("the FBP of the Helsinki scan matches the organisers'", async () => {
    const pixelSize = 0.148322;
    const { scan, warnings } = await loadPath('data/htc2022/htc2022_ta_full.mat', {
      size: 512,
      pixelSize,
    });
    expect(warnings).toEqual([]);
    const file = await openFile(
      await pathSource(sharedPath('data/htc2022/htc2022_ta_full_recon_fbp.mat')),
    );
    const theirs = await file.datasets[0].read();
    const ours = fbp(scan, wasmProjector);
    expect(correlation(ours, theirs)).toBeGreaterThan(0.995);
    expect(Math.abs((pixelSize * dot(ours, theirs)) / dot(theirs, theirs) - 1)).toBeLessThan(0.03);
  });

  test.each([
    ['htc2022_ta_sparse_example.mat', 121],
    ['ta_subsample73.mat', 61],
  ])('%s has the same fan', async (name, views) => {
    const { geometry } = (await loadPath(`data/htc2022/${name}`)).scan;
    expect(geometry).toMatchObject({
      beam: 'fan',
      bins: 560,
      binSize: 0.2,
      centre: 279.5,
      sourceOrigin: 410.66,
    });
    expect(geometry.anglesDeg).toHaveLength(views);
  });

  test("the paper's sinogram is untouched, with its geometry or without", async () => {
    const geometry = sharedJson('reference/paper/geometry.json');
    for (const options of [{ geometry }, { angles: { start: 0, end: 180 } }]) {
      const { scan, warnings } = await loadPath('reference/paper/sinogram.npy', options);
      expect(scan).toEqual({
        geometry: { ...geometry, centre: 199.5 },
        sinogram: sharedArray('reference/paper/sinogram.npy'),
      });
      expect(warnings).toEqual([]);
    }
  });
});
