/** The notes against the files that are really there. */
import { describe, expect, test } from 'vitest';
import { centreOf } from '../../../src/core/geometry.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { findScannerNotes } from '../../../src/scan/scanners/table.ts';
import { projectDiscs } from '../fbp/discs.js';
import { inspect, load } from '../scan/scans.js';
import {
  fanViews,
  file,
  images,
  metadataOf,
  pca,
  picture,
  range,
  skyscanLog,
  xtekct,
} from './folders.js';
import { floats, int, txrm } from './zeissFiles.js';

const nikon = (numbers, shape = [4, 48], dtype = undefined) =>
  metadataOf(
    [file('part.xtekct', xtekct({ ObjectOffsetX: 0.25 })), ...images('part_', numbers)],
    [numbers.length, ...shape],
    dtype,
  );

describe('a whole folder gives the rays that were measured', () => {
  const [along, against] = [fanViews(36, 1), fanViews(36, -1)];
  const series = (prefix, first, views) =>
    images(prefix, range(views.length, first), (i) => picture(views[i]));
  const other = picture(along[0].map(() => 100));
  const FOLDERS = {
    Nikon: [
      file('part.xtekct', xtekct({ Projections: 36, AngularStep: 10 })),
      ...series('part_', 1, against),
      file('Shading Corrections/white.tif', other),
      ...images('part_recon/part_', range(50), () => other),
    ],
    SkyScan: [
      file('bone_.log', skyscanLog({ 'Number Of Files': 37, 'Rotation Step (deg)': 10 })),
      file('Rec/bone__rec.log', skyscanLog({ 'Number Of Files': 37, 'Rotation Step (deg)': 10 })),
      ...series('bone_', 0, along),
      ...['bone__arc.tif', 'bone__spr.tif', 'bone__pp1.tif'].map((name) => file(name, other)),
      ...images('bone__rec', range(50), () => other),
    ],
    Waygate: [
      file('part.pca', pca({ CT: { NumberImages: 36 } })),
      ...series('part', 1, [...along, along[0]]),
      file('part_bright_60kV_170uA_3000ms_1Det.tif', other),
      file('part_Dark_3000.tif', other),
    ],
    Zeiss: [
      file(
        'part.txrm',
        txrm(against, [4, 48], {
          'ImageInfo/Angles': floats(...range(36).map((i) => 10 * i)),
          'ImageInfo/StoRADistance': floats(-60),
          'ImageInfo/DtoRADistance': floats(180),
          'ImageInfo/PixelSize': floats(125),
          'ImageInfo/XrayGeometry': int(1),
          'ReferenceData/Image': along[0].map(() => 12000),
        }),
      ),
      file(
        'part_recon.txm',
        txrm([...along, ...along], [4, 48], { 'ImageInfo/AcquisitionMode': int(1) }),
      ),
    ],
  };

  test.each(Object.keys(FOLDERS))('%s', async (vendor) => {
    const { scan, warnings } = await load(FOLDERS[vendor]);
    const { geometry, sinogram } = scan;
    expect(geometry).toMatchObject({ sourceOrigin: 60, sourceDetector: 240, binSize: 0.5 });
    expect(geometry.anglesDeg).toHaveLength(36);
    expect(centreOf(geometry)).toBeCloseTo(23.5, 0);
    const expected = projectDiscs({ ...geometry, centre: 23.5 }, 2.6).map((p) => p / 4);
    expect(relativeError(sinogram, expected)).toBeLessThan(1e-4);
    expect(warnings.join()).not.toMatch(/other way|revers/);
  });
});

describe('with more or fewer images than the notes list', () => {
  test('the one that closes the turn is left out', async () =>
    expect(await nikon(range(5, 1))).toMatchObject({
      keys: [0, 0, 0, 0, 3],
      said: expect.stringMatching(/^note: .*closes the scan/),
    }));

  test('several more are left out with a doubt', async () =>
    expect(await nikon(range(6, 1))).toMatchObject({
      keys: [0, 0, 0, 0, 3, 3],
      said: expect.stringMatching(/^doubt: .*last 2 images/),
    }));

  test('a lost one does not shift the others', async () =>
    expect((await nikon([1, 3, 4])).angles).toEqual([0, -180, -270]));

  test.each([0, 101])('a whole series may be numbered from %i', async (first) =>
    expect(await nikon(range(4, first))).toMatchObject({ angles: [0, -90, -180, -270], said: '' }),
  );

  test('the first few may be a scan that stopped, or one that was thinned out', async () => {
    const { angles, warnings } = await nikon([1, 2, 3]);
    expect(angles).toEqual([0, -90, -180]);
    expect(warnings).toMatchObject([
      { fix: { options: { angles: { start: 0, end: -360 } } }, answeredBy: ['angles'] },
    ]);
  });
});

describe('with images of another size or type', () => {
  test('binned ones get a wider pixel, and the fix for cropping', async () => {
    const found = await nikon(range(4, 1), [2, 24]);
    expect(found).toMatchObject({ binSize: 1, rowSize: 0.5, centre: 12.5 });
    expect(found).not.toHaveProperty('whiteLevel');
    expect(found.said).toMatch(/48 × 4 pixels, but these have 24 × 2/);
    expect(found.warnings[0].fix.options).toEqual({ binSize: 0.5 });
  });

  test.each([
    [24, 1],
    [40, 0.6],
    [96, 0.25],
  ])('those of %i columns keep the pixel and lose the centre', async (columns, resized) => {
    const found = await nikon(range(4, 1), [4, columns]);
    expect([found.binSize, found.centre]).toEqual([0.5, undefined]);
    expect(found.warnings).toMatchObject([
      { severity: 'doubt', fix: { options: { binSize: resized } } },
    ]);
  });

  test('a few of the rows keep the centre', async () =>
    expect(await nikon(range(4, 1), [1, 48])).toMatchObject({ binSize: 0.5, centre: 25.5 }));

  test.each(['float32', 'uint8'])('those of %s have no white level', async (dtype) =>
    expect(await nikon(range(4, 1), [4, 48], dtype)).not.toHaveProperty('whiteLevel'),
  );
});

describe('with images that the notes do not name', () => {
  const sources = [file('part.xtekct', xtekct({ DetectorPixelsY: 6 })), file('stack.npy')];

  test.each([[[4, 6, 48]], [[6, 4, 48]], [[48, 4]]])('an array of %j fits', async (shape) =>
    expect(await metadataOf(sources, shape)).toMatchObject({
      angles: [0, -90, -180, -270],
      binSize: 0.5,
      said: '',
    }),
  );

  test('an array of another scan gets nothing from them', async () =>
    expect(await metadataOf(sources, [90, 64])).toEqual({
      warnings: [expect.anything()],
      said: expect.stringMatching(/so it is not used/),
    }));

  test('of several notes none is guessed', async () => {
    const found = await metadataOf([...sources, file('b.xtekct', xtekct({ Name: 'b' }))]);
    expect(found.sourceOrigin).toBeUndefined();
    expect(found.said).toMatch(/describe different scans/);
  });

  test.each([
    [[file('part.xtekct', xtekct())]],
    [[file('bone__rec.log', skyscanLog()), ...images('bone__rec', range(4))]],
  ])('notes with no projections ask for them (%#)', async (alone) =>
    expect((await inspect(alone)).problem).toMatch(/only describes a scan. Open the folder/),
  );
});

describe('with several scans', () => {
  const [first, second] = [images('part', range(4, 1)), images('part2', range(5, 1))];
  const both = [
    ...first,
    ...second,
    file('part.pca', pca()),
    file('part2.pca', pca({ Geometry: { FOD: 80 }, CT: { NumberImages: 5 } })),
  ];

  test('the largest is taken, and the other offered', async () => {
    const { sourceOrigin, warnings } = await metadataOf(both, [5, 4, 48]);
    expect(sourceOrigin).toBe(80);
    expect(warnings).toMatchObject([{ fix: { options: { file: 'part0001.tif' } } }]);
  });

  test('a chosen image brings its own notes, and another file none', async () => {
    const notes = await findScannerNotes(both, first[2]);
    expect(both.filter(notes.isProjection)).toEqual(first);
    expect(notes.sources.map(({ name }) => name)).toEqual(['part.pca']);
    const other = file('sinogram.npy');
    expect(await findScannerNotes([...both, other], other)).toBeUndefined();
  });

  test('scans of one name are told apart by their folders', async () => {
    const [a, b] = ['a', 'b'].map((name) => [
      file(`${name}/part.pca`, pca()),
      ...images(`${name}/part`, range(4, 1)),
    ]);
    const notes = await findScannerNotes([...a, ...b], b[1]);
    expect([...notes.sources, ...[...a, ...b].filter(notes.isProjection)]).toEqual(b);
  });
});
