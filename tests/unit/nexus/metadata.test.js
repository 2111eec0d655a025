import { describe, expect, test } from 'vitest';
import { openFile } from '../../../src/io/open.ts';
import { readMetadata } from '../../../src/scan/files/metadata.ts';
import { pickDataset } from '../../../src/scan/files/pickDataset.ts';
import { load } from '../scan/scans.js';
import { hdf5, stack } from './support.js';

const ANGLES = [0, 0, 45, 90, 135];
const SHAPE = [5, 3, 64];
const DETECTOR = 'entry/instrument/detector';

const withUnit = (path, value, unit) => ({ [path]: value, [`${path}@units`]: unit });
const nxtomo = (entry = 'entry') => ({
  [`${entry}@NX_class`]: 'NXentry',
  [`${entry}/definition`]: 'NXtomo',
  [`${entry}/instrument/detector/data`]: stack(SHAPE),
  [`${entry}/instrument/detector/image_key`]: [1, 0, 0, 0, 0],
  ...withUnit(`${entry}/sample/rotation_angle`, ANGLES, 'degree'),
});

async function read(tree, options = {}) {
  const file = await openFile(await hdf5(tree));
  try {
    const [data, , ofChoice] = pickDataset(file, options);
    return { name: data.name, ofChoice, ...(await readMetadata(file, data)) };
  } finally {
    file.close();
  }
}
const readTomo = (...parts) => read(Object.assign(nxtomo(), ...parts));
const near = (values) => values.map((value) => expect.closeTo(value, 9));

describe('entries', () => {
  const two = {
    ...nxtomo('a'),
    ...withUnit('a/sample/x_pixel_size', 2, 'mm'),
    'a/instrument/detector/x_flipped': 1,
    ...nxtomo('b'),
    'b/instrument/detector/data': stack([5, 2, 8]),
    'b/sample/rotation_angle': [0, 0, 1, 2, 3],
  };

  test('the default is taken though it is smaller, with a note and nothing of the other', async () => {
    const found = await read({ ...two, '@default': 'b' });
    expect(found.name).toBe('/b/instrument/detector/data');
    expect(found.angles.values).toEqual([0, 0, 1, 2, 3]);
    expect([found.binSize, found.mirrored]).toEqual([undefined, undefined]);
    const options = { dataset: '/a/instrument/detector/data' };
    expect(found.ofChoice).toMatchObject([{ severity: 'note', fix: { options } }]);
    expect(await read(two, options)).toMatchObject({ binSize: { value: 2 }, ofChoice: [] });
  });

  test.each([undefined, 'nowhere'])('with the default %s the choice is in doubt', async (name) =>
    expect(await read({ ...two, '@default': name })).toMatchObject({
      name: '/a/instrument/detector/data',
      ofChoice: [{ severity: 'doubt', text: expect.stringContaining('2 scans') }],
    }),
  );

  test('angles and flats are not borrowed from another entry', async () => {
    const source = await hdf5({
      'exchange/data': stack([5, 2, 8]),
      'exchange_1/theta': ANGLES,
      'exchange_1/data_white': stack([1, 2, 9]),
    });
    expect((await load(source)).findings.angles.origin).not.toBe('file');
  });

  test('the default signal is taken, but not for NXtomo’s frames', async () => {
    const plot = {
      '@default': 'entry',
      'entry@default': 'plot',
      'entry/plot@signal': 'counts',
      'entry/plot/counts': stack([4, 2, 8]),
    };
    expect((await readTomo(plot)).name).toBe(`/${DETECTOR}/data`);
    expect((await readTomo(plot, { 'entry/definition': undefined })).name).toBe(
      '/entry/plot/counts',
    );
  });

  test('of equal arrays the first wins', () => {
    const datasets = ['b', 'a', 'c'].map((name) => ({ name, shape: SHAPE, attributes: {} }));
    expect(pickDataset({ name: 'f', datasets, text: {} }, {})[0]).toBe(datasets[0]);
  });
});

describe('angles', () => {
  const plot = (shape, rest) => ({
    'entry/p/counts': stack(shape),
    'entry/p@signal': 'counts',
    'entry/big': stack([99, 99]),
    ...rest,
  });
  const motor = withUnit('entry/p/m1', ANGLES, 'deg');

  test('are the sample’s before any other', async () => {
    const others = {
      [`${DETECTOR}/rotation_angle`]: [1, 2, 3, 4, 5],
      'entry/instrument/theta': [6, 7, 8, 9, 10],
    };
    expect((await readTomo(others)).angles).toMatchObject({ values: ANGLES, unit: 'degrees' });
  });

  test.each([
    ['axes', SHAPE, { 'entry/p@axes': ['m1', '.', '.'] }, 'projections', 'views-bins'],
    [
      'axes, in the middle',
      [3, 5, 64],
      { 'entry/p@axes': ['.', 'm1', '.'] },
      'sinograms',
      'views-bins',
    ],
    [
      'indices',
      [3, 64, 5],
      { 'entry/p@axes': 'm1', 'entry/p@m1_indices': 2 },
      'sinograms',
      'bins-views',
    ],
    [
      'the array’s axes',
      [5, 64, 3],
      { 'entry/p/counts@axes': 'm1:x:y' },
      'sinograms-last',
      'views-bins',
    ],
    ['its own axis', [64, 5], { 'entry/p/m1@axis': 2 }, undefined, 'bins-views'],
  ])('are named by %s', async (_, shape, named, kind, layout) => {
    const { angles, order } = await read(
      plot(shape, { ...motor, ...named, ...(shape.length < 3 && { 'entry/big': undefined }) }),
    );
    expect([angles.values, order.stack, order.layout]).toEqual([ANGLES, kind, layout]);
  });

  test('an axis of times or of frame numbers is none, and an unknown one is in doubt', async () => {
    const first = (name, values, unit) =>
      read(plot(SHAPE, { ...withUnit(`entry/p/${name}`, values, unit), 'entry/p@axes': name }));
    expect((await first('m1', ANGLES, 's')).angles).toBeUndefined();
    expect((await first('m1', [1, 2, 3, 4, 5])).angles).toBeUndefined();
    expect(await first('m1', ANGLES)).toMatchObject({
      angles: { values: ANGLES },
      warnings: [{ severity: 'doubt' }],
    });
  });

  test('a rotation that stands still gives way to the axis that turns', async () => {
    const still = { 'entry/sample/rotation_angle': [0, 0, 0, 0, 0], 'entry/p@axes': 'm1' };
    const linked = { 'entry/p@signal': 'data', 'entry/p/data': { link: `/${DETECTOR}/data` } };
    expect((await readTomo(still, linked, motor)).angles.from).toContain('m1');
  });
});

describe('the pixel', () => {
  const pixel = withUnit(`${DETECTOR}/x_pixel_size`, 6.5, 'um');
  const distances = (source, detector) => ({
    ...withUnit('entry/instrument/source/distance', source, 'm'),
    ...withUnit(`${DETECTOR}/distance`, detector, 'mm'),
  });

  test.each([
    ['the detector', {}, 6.5e-3],
    ['the sample', withUnit('entry/sample/x_pixel_size', 650, 'nm'), 6.5e-4],
    ['a lens', { 'entry/instrument/optics/magnification': 5 }, 1.3e-3],
    ['a far source', distances(-40, 10_000), 5.2e-3],
    [
      'both, which agree',
      { ...distances(-40, 10_000), [`${DETECTOR}/magnification`]: 1.25 },
      5.2e-3,
    ],
  ])('of parallel NXtomo, from %s', async (_, more, size) => {
    const { binSize, sourceOrigin } = await readTomo(pixel, more);
    expect([binSize.value, sourceOrigin]).toEqual([...near([size]), undefined]);
  });

  test.each([
    withUnit(`${DETECTOR}/x_pixel_size`, 1, 'mm'),
    withUnit('entry/sample/x_pixel_size', 0.25, 'mm'),
  ])('of a fan is on the detector, from %j', async (size) => {
    const { binSize, sourceOrigin, sourceDetector } = await readTomo(size, distances(-0.06, 180));
    expect([binSize.value, sourceOrigin.value, sourceDetector.value]).toEqual(near([1, 60, 240]));
  });

  const camera = 'measurement/instrument/detector';
  const physical = {
    ...withUnit(`${camera}/pixel_size_x`, 6.5e-6, 'm'),
    [`${camera}/objective/magnification`]: 10,
  };
  test.each([
    [{ ...physical, ...withUnit(`${camera}/actual_pixel_size_x`, 7e-7, 'm') }, 7e-4],
    [physical, 6.5e-4],
    [
      { ...physical, [`${camera}/objective/magnification`]: '5x', [`${camera}/binning_x`]: 2 },
      2.6e-3,
    ],
    [withUnit(`${camera}/actual_pixel_size_x`, '2.04', 'microns'), 2.04e-3],
    [{ [`${camera}/actual_pixel_size_x`]: 1.2e-6 }, 1.2e-3],
    [{ 'measurement/instrument/detection_system/objective/resolution': 0.69 }, 6.9e-4],
  ])('of DataExchange, case %#', async (more, size) =>
    expect((await read({ 'exchange/data': stack(SHAPE), ...more })).binSize.value).toBeCloseTo(
      size,
      9,
    ),
  );

  test('of any file, by name and with a unit', async () => {
    const sized = (unit) => read({ image: stack(SHAPE), ...withUnit('x_pixel_size', 20, unit) });
    expect((await sized('Å')).binSize.value).toBeCloseTo(2e-6, 12);
    expect((await sized()).binSize).toBeUndefined();
  });
});

describe('mirroring and the axis', () => {
  const turn = (name, vector, angle, unit = 'degree') => ({
    ...withUnit(`${DETECTOR}/transformations/${name}`, angle, unit),
    [`${DETECTOR}/transformations/${name}@transformation_type`]: 'rotation',
    [`${DETECTOR}/transformations/${name}@vector`]: vector,
  });
  const gravity = { [`${DETECTOR}/transformations/gravity`]: 9.8 };

  test.each([
    ['x_flipped', { [`${DETECTOR}/x_flipped`]: 1, [`${DETECTOR}/y_flipped`]: 0 }, true, false],
    ['y_flipped as text', { [`${DETECTOR}/y_flipped`]: 'True' }, false, true],
    ['a turn about y', { ...turn('ry', [0, 1, 0], 180), ...turn('rx', [1, 0, 0], 0) }, true, false],
    ['a turn about x', turn('rx', [1, 0, 0], Math.PI, 'rad'), false, true],
    ['a turn about the beam', turn('rz', [0, 0, 1], 180), true, true],
    [
      'a turn about an upright z',
      { ...gravity, ...turn('rz', [0, 0, 1], 180), ...turn('ry', [0, 1, 0], 0) },
      true,
      false,
    ],
  ])('by %s', async (_, more, columns, rows) =>
    expect((await readTomo(more)).mirrored).toEqual({ columns, rows }),
  );

  test('the axis is mirrored with the frames, and a placeholder is none', async () => {
    const axis = (at, flipped = 0) =>
      readTomo({
        [`${DETECTOR}/x_rotation_axis_pixel_position`]: at,
        [`${DETECTOR}/x_flipped`]: flipped,
      });
    expect((await axis(36)).centre).toMatchObject({ value: 36, origin: 'file' });
    expect((await axis(36, 1)).centre.value).toBe(27);
    for (const at of [0, NaN, 'NaN', -5, 64]) expect((await axis(at)).centre).toBeUndefined();
    expect((await axis(-5)).warnings).toMatchObject([{ severity: 'note' }]);
  });
});

describe('translations', () => {
  const pixel = withUnit('entry/sample/x_pixel_size', 0.5, 'mm');
  const moving = (axis, values, unit) => withUnit(`entry/sample/${axis}_translation`, values, unit);

  test('are in pixels, x towards higher columns and y towards lower rows, for projections only', async () => {
    const { shifts } = await readTomo(
      pixel,
      moving('x', [9e4, 0, 500, -1000, 250], 'um'),
      moving('y', [0, 0, 1, 2, 3], 'mm'),
    );
    expect(shifts).toEqual({ columns: near([0, 0, 1, -2, 0.5]), rows: near([0, 0, -2, -4, -6]) });
  });

  test('count from the middle where the motor’s zero is far away', async () =>
    expect((await readTomo(pixel, moving('x', [71, 70, 72, 71], 'mm'))).shifts.columns).toEqual(
      near([0, 0, -2, 2, 0]),
    ));

  test('are none where the sample moves only for the flat', async () => {
    const found = await readTomo(pixel, moving('x', [20, 3, 3, 3.001, 3], 'mm'));
    expect([found.shifts, found.warnings]).toEqual([undefined, []]);
  });

  test.each([
    [[0, 0, 1, 2, 3], undefined, 'unit'],
    [[0, 1, 2], 'mm', 'each frame'],
    [[0, 0, NaN, 2, 3], 'mm', 'not numbers'],
    [[0, 0, 1, 2, 3], 'm', 'more than the detector'],
  ])('%j in %s are left, with a warning', async (values, unit, words) => {
    const { shifts, warnings } = await readTomo(pixel, moving('x', values, unit));
    expect(shifts).toBeUndefined();
    expect(warnings).toMatchObject([{ severity: 'doubt', text: expect.stringContaining(words) }]);
  });
});
