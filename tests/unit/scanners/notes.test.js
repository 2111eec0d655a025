/** Each scanner's keys, in this project's conventions. */
import { describe, expect, test } from 'vitest';
import { pathSource } from '../../../src/io/pathSource.ts';
import { findScannerNotes } from '../../../src/scan/scanners/table.ts';
import { hasShared, sharedPath } from '../../support/shared.js';
import { file, images, metadataOf, pca, range, skyscanLog, xtekct } from './folders.js';

const nikon = (changes, ...more) =>
  metadataOf([file('part.xtekct', xtekct(changes)), ...images('part_', range(4, 1)), ...more]);
const skyscan = (changes) =>
  metadataOf([file('bone_.log', skyscanLog(changes)), ...images('bone_', range(4))]);
const waygate = (changes, ...more) =>
  metadataOf([file('part.pca', pca(changes)), ...images('part', range(4, 1)), ...more]);
const CONE = { sourceOrigin: 60, sourceDetector: 240, binSize: 0.5, values: 'counts', said: '' };

describe('Nikon', () => {
  test('turns against this project, and zeros are no centre', async () => {
    const found = await nikon({ InitialAngle: 10, CentreOfRotationTop: 0, ObjectOffsetX: 0 });
    const angles = [-10, -100, -190, -280];
    expect(found).toMatchObject({ ...CONE, rowSize: 0.25, whiteLevel: 60000, angles });
    expect(found).not.toHaveProperty('centre');
  });

  test.each([
    [{ CentreOfRotationTop: 1, CentreOfRotationBottom: 1 }, { centre: 25.5 }],
    [{ ObjectOffsetX: -0.25 }, { centre: 21.5 }],
    [{ ObjectOffsetX: 0.25, DetectorOffsetX: 2 }, { centre: 21.5 }],
    [{ DetectorOffsetY: 0.25 }, { centreRow: 2.5 }],
    [
      { Units: 'cm', ObjectOffsetX: 0.25 },
      { sourceOrigin: 600, binSize: 5, centre: 25.5 },
    ],
  ])('%o gives %o', async (changes, expected) =>
    expect(await nikon(changes)).toMatchObject(expected),
  );

  test('takes the axis that a reconstruction found', async () => {
    const copy = file('part_recon.xtekct', xtekct({ Name: 'part_recon', ObjectOffsetX: 0.25 }));
    expect(await nikon({}, copy)).toMatchObject({ centre: 25.5, said: '' });
  });

  const CTDATA = 'Projections\tFrames\n4\t1\nProjection\tAngle(deg)\tTime(s)\n';
  test.each([
    ['part.ang', 'Proj\tAngle(deg)\n1:\t005.0\n2:\t-085.0\n3:\t-176.5\n4:\t-265\n', 5],
    ['PART.ANG', '1: 5,0\r\n2: -85,0\r\n3: -176,5\r\n4: -265\r\n5: -355', 5],
    ['_ctdata.txt', `${CTDATA}1\t0\t0\n2\t90\t1\n3\t181.5\t2\n4\t270\t3\n`, -10],
    ['part_ctdata.txt', `${CTDATA}1\t10\t0\n2\t100\t1\n3\t191.5\t2\n4\t280\t3\n`, -10],
  ])('takes the angles of %s', async (name, table, first) => {
    const { angles, said } = await nikon({ InitialAngle: 10 }, file(name, table));
    expect([angles, said]).toEqual([[0, -90, -181.5, -270].map((a) => a + first), '']);
  });

  test.each([
    ['1: 0\n2: -90\n', /lists 2 of the 4 views/],
    ['1: 0\n2: x\n3: 1\n4: 2', /line 2, "2: x"/],
    ['1: 0\n3: 1\n4: 2\n5: 3', /line 2/],
    ['1: 0\n2: 0\n3: 0\n4: 0', /no rotation/],
  ])('falls back on the step beside the table %j', async (table, said) => {
    const found = await nikon({}, file('part.ang', table));
    expect(found.angles).toEqual([0, -90, -180, -270]);
    expect(found.said).toMatch(said);
  });
});

describe('SkyScan', () => {
  test('turns as this project does, unless it says CW', async () => {
    const found = await skyscan({ 'Optical Axis (line)': 1, 'Reference Intensity': 58000 });
    const angles = [0, 90, 180, 270];
    expect(found).toMatchObject({ ...CONE, centreRow: 1, whiteLevel: 58000, angles });
    const other = await skyscan({ 'Rotation Direction': 'CW', 'Scanning Start Angle': 5 });
    expect(other.angles).toEqual([-5, -95, -185, -275]);
  });

  test.each([
    [130, 0.52],
    [125.004, 0.5],
    [undefined, 0.5],
  ])('with an image pixel of %s µm has bins of %s mm', async (pixel, binSize) =>
    expect((await skyscan({ 'Image Pixel Size (um)': pixel })).binSize).toBeCloseTo(binSize, 9),
  );

  test('has no white level without its own flat', async () =>
    expect(
      await skyscan({ 'Reference Intensity': 58000, 'Flat Field Correction': 'OFF' }),
    ).not.toHaveProperty('whiteLevel'));

  test.each(['Copied 4 files\n', '[System]\nName=x\n[Acquisition]\nExposure=1'])(
    'is not read into the log %j',
    async (log) =>
      expect(
        await findScannerNotes([file('a.log', log), ...images('a', range(4))]),
      ).toBeUndefined(),
  );
});

describe('Waygate', () => {
  test('turns as this project does, and the middle is no centre', async () => {
    const found = await waygate();
    expect(found).toMatchObject({ ...CONE, whiteLevel: 12000, angles: [0, 90, 180, 270] });
    expect(found).not.toHaveProperty('centre');
  });

  test('takes the pixel from the voxel, and the centre with its calibration', async () => {
    const Geometry = { VoxelSizeX: 0.25, cx: 25, cy: 1.5, CalibValue: -0.5 };
    const found = await waygate({ Geometry, Detector: { Binning: 1 } });
    expect(found).toMatchObject({ binSize: 1, centre: 24.5, centreRow: 1.5, said: '' });
  });

  test('takes the angles of its .pcp', async () => {
    const table = `datos|x\nImgNr\tU\tRotPos\n${range(5, 1).map((n) => `${n}\t80\t${91 * n}\n`)}`;
    const found = await waygate({}, file('part.pcp', table.replaceAll(',', '')));
    expect(found.angles).toEqual([91, 182, 273, 364]);
  });
});

describe('SerialEM', () => {
  const mdoc = (tilts, axis = 0.1) =>
    `PixelSpacing = 2.5\nImageFile = old.mrc\nImageSize = 48 4\n\n[T =  Tilt axis angle = ${axis}, binning = 1]\n\n` +
    tilts.map(([z, tilt]) => `[ZValue = ${z}]\nTiltAngle = ${tilt}\n\n`).join('');
  const TILTS = [0, 3, -3, 6].map((tilt, z) => [z, tilt]);
  const read = (text, more = [], shape = undefined) =>
    metadataOf([file('ts.mrc.mdoc', text), file('ts.mrc'), ...more], shape);

  test('gives the tilts in the order of the stack, and the pixel in mm', async () => {
    const found = await read(mdoc([...TILTS.toReversed(), [2, -3.5]]));
    expect(found).toMatchObject({ angles: [0, 3, -3.5, 6], binSize: 2.5 * 1e-7, said: '' });
    expect(found).not.toHaveProperty('values');
  });

  test('leaves the angles to a list of tilts', async () =>
    expect(await read(mdoc(TILTS), [file('ts.tlt')])).toMatchObject({
      angles: undefined,
      binSize: 2.5 * 1e-7,
    }));

  test('offers its own order beside a list that was sorted', async () => {
    const { warnings } = await read(mdoc(TILTS), [file('ts.rawtlt', '-3\n0\n3\n6\n')]);
    expect(warnings).toMatchObject([{ fix: { options: { angles: [0, 3, -3, 6] } } }]);
    expect((await read(mdoc(TILTS), [file('ts.tlt', '1\n4\n-2\n7\n')])).said).toBe('');
  });

  test('does not guess which tilt was removed from the stack', async () => {
    const { angles, said } = await read(mdoc(TILTS), [], [3, 4, 48]);
    expect(angles).toBeUndefined();
    expect(said).toMatch(/lists 4 views, which no axis/);
  });

  test('names a missing tilt', async () =>
    expect((await read(mdoc(TILTS.with(1, [1, ''])))).said).toMatch(/no TiltAngle for ZValue 1/));

  test('warns of an axis that is not upright', async () => {
    const { said, warnings } = await read(mdoc(TILTS, 85.3));
    expect(said).toMatch(/fault: The rotation axis leans by 4.7°/);
    expect(warnings.at(-1).fix.options.stack).toBe('sinograms-last');
  });

  test('passes over the notes of single images', async () =>
    expect(
      await findScannerNotes([file('a1.mrc.mdoc', mdoc([[0, 3]])), file('a1.mrc')]),
    ).toBeUndefined());
});

test.each([
  [nikon, { SrcToObject: undefined }, /fault: "part.xtekct" has no SrcToObject/, 'sourceOrigin'],
  [nikon, { SrcToDetector: 24 }, /fault: .*SrcToDetector is less than SrcToObject/, 'sourceOrigin'],
  [nikon, { DetectorPixelSizeX: -1 }, /fault: .*impossible DetectorPixelSizeX "-1"/, 'binSize'],
  [nikon, { AngularStep: 0 }, /fault: .*impossible AngularStep "0"/, 'angles'],
  [nikon, { WhiteLevel: 'NaN' }, /doubt: .*impossible WhiteLevel/, 'whiteLevel'],
  [nikon, { ObjectOffsetX: 50 }, /doubt: The centre 423.5 is off the .*ObjectOffsetX/, 'centre'],
  [skyscan, { 'Rotation Step (deg)': '' }, /fault: .*no Rotation Step \(deg\)/, 'angles'],
  [waygate, { Geometry: { FOD: 'far' } }, /fault: .*impossible FOD "far"/, 'sourceOrigin'],
  [waygate, { CT: { NumberImages: undefined } }, /fault: .*no NumberImages/, 'angles'],
])(
  'a value that is missing or absurd is named and not used (%#)',
  async (read, keys, said, lost) => {
    const found = await read(keys);
    expect(found.said).toMatch(said);
    expect(found[lost]).toBeUndefined();
  },
);

test.each([
  [nikon, { ObjectTilt: 30 }, /fault: .*leans by 30° \(ObjectTilt/],
  [nikon, { CentreOfRotationTop: 0.1, CentreOfRotationBottom: -0.1 }, /leans by 11.31°/],
  [nikon, { Units: 'ell' }, /unknown Units "ell"/],
  [skyscan, { 'Scanning Trajectory': 'SPIRAL' }, /fault: .*"SPIRAL". Helical/],
  [skyscan, { 'Rotation Direction': 'up' }, /unknown Rotation Direction/],
  [waygate, { Trajectory: { Active: 1 } }, /fault: .*Helical/],
  [waygate, { Detector: { Binning: 1 } }, /Binning but no VoxelSizeX/],
  [(keys) => metadataOf([file('a.xtekhelixct', xtekct(keys)), file('b.npy')]), {}, /Helical/],
])('what is not handled or not known is said (%#)', async (read, keys, said) =>
  expect((await read(keys)).said).toMatch(said),
);

test.each(
  Object.entries({
    'a byte-order mark': (text) => `\uFEFF${text}`,
    'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'Latin-1': (text) => Buffer.from(text.replaceAll('(um)', '(µm)'), 'latin1'),
    'carriage returns': (text) => text.replaceAll('\r\n', '\r'),
    'decimal commas': (text) => text.replaceAll('.', ','),
    quotes: (text) => text.replaceAll(/=(.*)/g, '="$1"'),
    comments: (text) => text.replaceAll(/=\d+$/gm, '$& ; checked'),
    'capitals and spaces': (text) => text.toUpperCase().replaceAll('=', ' = '),
  }),
)('notes with %s say the same', async (_, change) => {
  const log = change(skyscanLog({ 'Rotation Step (deg)': '1.500' }));
  const found = await metadataOf([file('renamed.log', log), ...images('bone_', range(4))]);
  expect(found).toMatchObject({ ...CONE, angles: [0, 1.5, 3, 4.5] });
  expect(found.order.stack).toBe('projections');
});

describe.skipIf(!hasShared)('real notes', () => {
  const read = async (name, prefix, numbers, shape) =>
    metadataOf(
      [await pathSource(sharedPath(`data/vendors/${name}`)), ...images(prefix, numbers)],
      [numbers.length, ...shape],
    );

  test('of Nikon', async () => {
    const prefix = 'SNO20160626_R20_00_025Cu_';
    const found = await read('radiogram.xtekct', prefix, range(3142, 1), [2000, 1500]);
    expect(found).toMatchObject({ sourceDetector: 1127.464, binSize: 0.2, whiteLevel: 60000 });
    expect(found.sourceOrigin).toBeCloseTo(76.751, 3);
    expect(found.angles[0]).toBeCloseTo(-3.365, 6);
    expect(found.angles.at(-1)).toBeCloseTo(-3.365 - 360 + 0.11458, 4);
    expect(found.said).toBe('');
  });

  test.each([3978, 3979])('of SkyScan, with %i images', async (count) => {
    const found = await read('Control01.log', 'Control01', range(count), [2672, 4000]);
    expect(found).toMatchObject({ sourceOrigin: 40.03, sourceDetector: 212.399, centreRow: 1486 });
    // NRecon's own figure for the cone, from the same log.
    const coneDeg = (360 / Math.PI) * Math.atan((2000 * found.binSize) / found.sourceDetector);
    expect(coneDeg).toBeCloseTo(9.476846, 2);
    expect([found.angles[1], found.angles.length, found.said]).toEqual([0.05, count, '']);
  });
});
