import { expect, test } from 'vitest';
import { bytesSource } from '../../../src/io/source.ts';
import { encodeFloatTiff } from '../../../src/io/tiffWriter.ts';
import { roleByName } from '../../../src/scan/files/names.ts';
import { HALF_TURN, inspect, largestGap, load, npy, npz, said, simulate, text } from './scans.js';

const { values, shape, source, geometry } = simulate();
const angles = geometry.anglesDeg;

/** Three detector rows, of which row k sees k times the object. */
const frame = (level) =>
  Float32Array.from({ length: 3 * 91 }, (_, i) => level(Math.floor(i / 91), i % 91));
const tiff = (name, pixels) => bytesSource(name, encodeFloatTiff(pixels, 91, pixels.length / 91));
const frames = angles.map((_, view) =>
  frame((row, j) => 10 + (500 + j) * Math.exp(-row * values[view * 91 + j])),
);
const [flat, dark] = [frame((_, j) => 510 + j), frame(() => 10)];
const series = (stem) => frames.map((pixels, view) => tiff(`${stem}${view + 1}.tif`, pixels));
const inFolder = (folder, file) => ({
  ...file,
  blob: { webkitRelativePath: `${folder}/${file.name}` },
});

async function expectObject(sources, options = HALF_TURN) {
  const result = await load(sources, options);
  expect(largestGap(result.scan.sinogram, values)).toBeLessThan(1e-4);
  return result;
}

test.each([
  [
    'flat',
    [
      'flat_001.tif',
      'FlatField.tif',
      'scanWhite3.tif',
      'io000001.tif',
      'OB_1.tif',
      'refHST0000.tif',
    ],
  ],
  ['dark', ['dark.tif', 'di000000.tif', 'darkend0001.tif', 'sample_darks.h5']],
  ['data', ['inflated_01.tif', 'radio_1.tif', 'coffee.tif', 'object.npy', 'reference.npy']],
  ['ignored', ['.DS_Store', '._p1.tif', 'LICENSE', 'Readme.txt', 'scan.log', 'Thumbs.db']],
])('names that mean %s', (role, names) => {
  for (const name of names) expect([name, roleByName({ name })]).toEqual([name, role]);
});

test('a folder is sorted by number, with its flat, dark and angles, and the rest is passed over', async () => {
  const others = [
    tiff('flat.tif', flat),
    tiff('dark.tif', dark),
    text('positions.txt', angles.join('\n')),
    text('LICENSE', 'Use it freely.'),
    text('notes.json', '{"operator": "x"}'),
    npz('same.npz', { sinogram: [values.map(() => 1), shape], theta: [angles] }),
  ];
  const sources = [...others, ...series('p').toReversed()];
  expect((await expectObject(sources, {})).warnings).toEqual([
    'Passed over 3 files: “LICENSE”, “notes.json”, “same.npz”.',
  ]);
  const { files, format, slices } = await inspect(sources);
  expect(files.slice(0, 7).map(({ role }) => role)).toEqual([
    'flat',
    'dark',
    'angles',
    'ignored',
    'ignored',
    'ignored',
    'data',
  ]);
  expect([format, slices]).toEqual(['60 TIFF files', 3]);
  expect((await load(sources, { file: 'same.npz', flat: [], dark: [] })).slices).toBe(1);
});

test('flats and darks can be named, or told by their folder', async () => {
  await expectObject([...series('p'), tiff('a.tif', flat), tiff('b.tif', dark)], {
    ...HALF_TURN,
    flat: 'a.tif',
    dark: 'b.tif',
  });
  await expectObject([
    ...series('').map((file) => inFolder('tomo', file)),
    inFolder('flats', tiff('1.tif', flat)),
    inFolder('darks', tiff('1.tif', dark)),
  ]);
});

test('a scan may have a name or a folder like those of a dark', async () => {
  const references = [tiff('flat.tif', flat), tiff('dark.tif', dark)];
  await expectObject([...series('dark_chocolate_'), ...references]);
  await expectObject(npy('flat_plate.npy', values, shape));
  await expectObject(
    [source, text('t.txt', angles.join(' '))].map((file) => inFolder('ref', file)),
    {},
  );
});

test('image keys pick the projections, flats and darks out of one array', async () => {
  const stack = [dark, flat, ...frames.slice(0, 30), frame(() => 1), ...frames.slice(30), flat];
  const keys = [2, 1, ...Array(30).fill(0), 3, ...Array(30).fill(0), 1];
  const file = npz('scan.npz', {
    data: [stack.flatMap((pixels) => [...pixels]), [64, 3, 91]],
    image_key: [keys],
    rotation_angle: [[0, 0, ...angles.slice(0, 30), 0, ...angles.slice(30), 177]],
  });
  expect((await expectObject(file, {})).scan.geometry.anglesDeg).toEqual(angles);
  await expectObject(file, { angles });
});

test('the Helsinki parameters give the fan, with the bin size after binning', async () => {
  const file = npz('scan.npz', {
    sinogram: [values, shape],
    angles: [angles],
    distanceSourceOrigin: [[400]],
    distanceSourceDetector: [[500]],
    pixelSize: [[0.0625]],
    pixelSizePost: [[0.25]],
  });
  expect((await load(file)).scan.geometry).toMatchObject({
    beam: 'fan',
    sourceOrigin: 400,
    sourceDetector: 500,
    binSize: 0.25,
    pixelSize: 0.2,
  });
});

test('faults in a set of files are named', async () => {
  const all = series('p');
  expect(said(await load(all.toSpliced(20, 1), HALF_TURN))).toMatch(/numbering.*"p22.tif"/);
  const refusals = [
    [all.with(9, tiff('p10.tif', flat.subarray(91))), {}, /"p10.tif" holds 2 × 91.*3 × 91/],
    [[...all, tiff('flat.tif', flat.subarray(91))], {}, /"flat.tif" has 2 × 91.*3 × 91/],
    [all, { flat: 'white.tif' }, /"white.tif" is neither/],
    [all, { angles: { file: 'theta.txt' } }, /no file "theta.txt"/],
    [[text('README', 'Hello'), text('LICENSE', 'None')], {}, /None of the files holds a scan/],
    [[source, text('g.json', '{"binSize": 1')], {}, /"g.json" is not a valid geometry/],
    [npy('list.npy', angles), {}, /shape 60, but a scan is a 2-D or 3-D/],
    [npy('long.npy', new Float32Array(2 * 30000), [2, 30000]), {}, /30000 columns; the limits/],
  ];
  for (const [sources, options, message] of refusals) {
    await expect(load(sources, options)).rejects.toThrow(message);
    expect((await inspect(sources, options)).problem).toMatch(message);
  }
});
