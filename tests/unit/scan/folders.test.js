import { describe, expect, test } from 'vitest';
import { bytesSource } from '../../../src/io/source.ts';
import { layoutOfFrames } from '../../../src/scan/files/bareNumbers.ts';
import { openInputs } from '../../../src/scan/files/inputs.ts';
import { anglesInNames, groupSeries } from '../../../src/scan/files/numbering.ts';
import { openedFiles } from '../../../src/scan/files/opened.ts';
import { makePlan } from '../../../src/scan/files/plan.ts';
import { ranked } from '../../../src/scan/warnings.ts';
import { inspect, npy, text } from './scans.js';

const count = (n, make) => Array.from({ length: n }, (_, i) => make(i));
const pad = (i) => String(i).padStart(4, '0');
/** A picture of one value, by which it can be told from the others. */
const picture = (name, value = 1, shape = [4, 6]) =>
  npy(name, Array(shape.reduce((a, b) => a * b)).fill(value), shape);
const series = (stem, n = 12, first = 0, shape = undefined) =>
  count(n, (i) => picture(`${stem}${pad(i)}.npy`, first + i, shape));
const ANGLES = count(12, (i) => 15 * i);
const list = (name, angles = ANGLES) => text(name, angles.join('\n'));

/** What is read, without the search for the centre. `links` maps a file to those that it links to. */
async function plan(sources, options = {}, links = {}) {
  const files = openedFiles(sources);
  const inputs = await openInputs(files.sources, options, async (source) => {
    const file = await files.open(source, options.raw);
    const names = links[source.name];
    return names ? { ...file, linked: await Promise.all(names.map(source.beside)) } : file;
  });
  const made = await makePlan(inputs, options);
  const firsts = async (cube) => [...(await cube.read(0))].filter((_, i) => i % cube.columns === 0);
  const levels = async (all) => (await Promise.all(all.map(({ cube }) => firsts(cube)))).flat();
  return {
    file: inputs.finding.value,
    views: await firsts(made.cube),
    flat: await levels(made.flat),
    dark: await levels(made.dark),
    angles: made.anglesDeg,
    ...ranked(made.warnings),
  };
}
const VIEWS = count(12, (i) => i);
const RANGE = { angles: { start: 0, end: 180 } };

describe('files of the same name', () => {
  const files = [
    ...series('scan/proj/img_'),
    ...series('scan/a/img_', 2, 100),
    ...series('scan/b/img_', 1, 50),
  ];

  test.each([
    ['folders', { flat: 'a', dark: './b/' }],
    ['paths', { flat: ['a/img_0000.npy', 'a\\img_0001.npy', 'a'], dark: 'scan/b/img_0000.npy' }],
  ])('are named by their %s', async (_, options) => {
    const expected = { views: VIEWS, flat: [100, 101], dark: [50], warnings: [] };
    expect(await plan(files, { ...RANGE, ...options })).toMatchObject(expected);
  });

  test('are described by names that the options take', async () => {
    const names = (await inspect(files, { flat: 'none' })).files.map(({ name }) => name);
    expect(names.slice(11)).toEqual(
      ['proj/img_0011', 'a/img_0000', 'a/img_0001', 'b/img_0000'].map((name) => `${name}.npy`),
    );
    expect((await plan(files, { file: names[3], flat: names[13] })).flat).toEqual([101]);
  });

  test('make a bare name an error only where it fits several', async () => {
    await expect(plan(files, { flat: 'img_0001.npy' })).rejects.toThrow(
      /"img_0001.npy" could be any of “proj\/img_0001.npy”, “a\/img_0001.npy”/,
    );
    await expect(plan(files, { rayWeights: 'a' })).rejects.toThrow(/which holds the ray weights/);
    expect((await plan(files, { file: 'img_0005.npy' })).views).toEqual(VIEWS);
  });

  test('of two scans keep to their own flats and angles', async () => {
    const scan = (name, level, step) => [
      ...series(`${name}/p`, 12, level),
      picture(`${name}/flat.npy`, 2 * level),
      list(
        `${name}/angles.txt`,
        count(12, (i) => step * i),
      ),
    ];
    const both = [...scan('one', 100, 15), ...scan('two', 200, 30)];
    const first = await plan(both);
    expect(first).toMatchObject({ file: 'one/p0000.npy', flat: [200], angles: ANGLES });
    for (const options of [first.fixes[0].options, { file: 'two' }]) {
      const { views, flat, angles } = await plan(both, options);
      expect([views[0], flat, angles[1]]).toEqual([200, [400], 30]);
    }
  });
});

test.each([
  ['the top folder', 'dark_chocolate/p', 'dark_chocolate/', []],
  ['its folder, among others', 'all/white_oak/p', 'all/white_oak/', [text('all/notes.txt', 'Oak')]],
  [
    'its name',
    'dark_chocolate_',
    'dark_chocolate_',
    [picture('thumbnail.npy'), ...series('rec/s', 20, 0, [6, 6])],
  ],
])('a word in %s gives the scan no role', async (_, stem, start, more) => {
  const others = [picture(`${start}flat.npy`, 99), picture(`${start}dark.npy`, 7)];
  const read = await plan([...series(stem), ...others, list(`${start}angles.txt`), ...more]);
  expect(read).toMatchObject({ views: VIEWS, flat: [99], dark: [7], angles: ANGLES });
});

describe('numbers in names', () => {
  const read = (names) => {
    const groups = groupSeries(names.toReversed().map((name) => ({ name })));
    expect(groups.map((group) => group.map(({ name }) => name))).toEqual([names]);
    return anglesInNames(groups[0])?.values;
  };
  const fill = (pattern, numbers) => numbers.split(' ').map((n) => pattern.replace('#', n));

  test.each([
    ['tilt_#.tif', '-60 -8 0 10', [-60, -8, 0, 10]],
    ['tilt_#.tif', '-60 -8 -2', [-60, -8, -2]],
    ['tilt#.tif', '-60 -8 +0 +10', [-60, -8, 0, 10]],
    ['scan-#.tif', '-60 -8 0 10', [-60, -8, 0, 10]],
    ['ts[#].tif', '-20.5 -20.25 0.00 9.5 20', [-20.5, -20.25, 0, 9.5, 20]],
    ['p_#.tif', '0,5 0,75 90,0', [0.5, 0.75, 90]],
    ['p-#deg.tif', '000 001 002', [0, 1, 2]],
    ['angle_#.tif', '0 2 4 10', [0, 2, 4, 10]],
    ['toy_#.tif', '0.0000_000 42.4922_002 111.2461_001', [0, 42.4922, 111.2461]],
    ['ts_#.tif', '001_0.0 002_30.0 003_-30.0', [0, 30, -30]],
  ])('%s holds the angles %s', (pattern, numbers, angles) => {
    expect(read(fill(pattern, numbers))).toEqual(angles);
  });

  test.each([
    ['scan-#.tif', '001 002 100'],
    ['tilt_#.tif', '1 2 4 5'],
    ['carrot_#.tif', '0 2 4'],
    ['p_#_degraded.tif', '1 2 3'],
    ['p_#.tif', '0 10 20 170'],
    ['p_#s.tif', '0.5 20.5 40.5'],
    ['scan1.#.tif', '2 9 10 100'],
    ['1.2.840.#.dcm', '7.9 7.10 7.100'],
  ])('%s holds none in %s', (pattern, numbers) => {
    expect(read(fill(pattern, numbers))).toBeUndefined();
  });

  const tilts = [0, 20, -20, 40, -40];
  const files = tilts.map((angle, i) => picture(`ts_${i}_${angle}.npy`, i));

  test('are the angles where nothing else gives them, or only a sorted list', async () => {
    for (const more of [[], [list('ts.tlt', [-40, -20, 0, 20, 40])]]) {
      const { angles, warnings } = await plan([...files, ...more]);
      expect(angles).toEqual(tilts);
      expect(warnings).toEqual([expect.stringMatching(/taken from the names/)]);
    }
  });

  test('give way to a range, with a warning whose fix takes them', async () => {
    const { angles, fixes } = await plan(files, { angles: { start: -40, end: 60 } });
    expect(angles).toEqual([-40, -20, 0, 20, 40]);
    expect(await plan(files, fixes[0].options)).toMatchObject({ angles: tilts, warnings: [] });
  });
});

describe('finished slices', () => {
  const slices = (stem, shape = [6, 6]) => series(stem, 20, 500, shape);

  test.each(['rec/s', 'Recon/s', 'slices/', 'p_rec', 'scan_Rec/s', 'out/s'])(
    'in %s are not the projections',
    async (stem) => {
      expect((await plan([...slices(stem), ...series('p')])).views).toEqual(VIEWS);
    },
  );

  test('are told by name alone, and from a scan in one file', async () => {
    expect((await plan([...slices('rec/s'), ...series('p', 12, 0, [6, 6])])).views).toEqual(VIEWS);
    expect((await plan([...slices('rec/s'), picture('s.npy', 1, [12, 6])])).file).toBe('s.npy');
  });

  test('are not square projections beside their sinograms or a few photographs', async () => {
    for (const others of [series('s/', 8, 0, [20, 8]), series('photo', 3, 0, [5, 8])])
      expect((await plan([...slices('p', [8, 8]), ...others])).file).toBe('p0000.npy');
  });

  test('alone are read, with a warning', async () => {
    expect((await plan(slices('p_rec'), RANGE)).warnings[0]).toMatch(/are finished slices/);
  });
});

describe('a file beside the scan', () => {
  const scan = picture('s.npy', 1, [12, 6]);
  const table = (header, row) => text('t.csv', header + ANGLES.map(row).join('\n'));
  const geometry = { beam: 'parallel', width: 6, height: 6, pixelSize: 1, bins: 6, binSize: 1 };
  const json = JSON.stringify({ ...geometry, anglesDeg: ANGLES });

  test.each([
    ['angle,index', table('angle,index\n', (a, i) => `${a},${i}`)],
    ['index,angle', table('index,angle\n', (a, i) => `${i},${a}`)],
    ['a row of units', table('angle,index\ndeg,-\n', (a, i) => `${a},${i}`)],
    ['no header', table('', (a, i) => `${a} ${i + 1}`)],
    ['no header, index first', table('', (a, i) => `${i};${a}`)],
    ['rows out of order', table('angle,n\n', (_, i) => `${15 * ((5 * i) % 12)},${(5 * i) % 12}`)],
    ['UTF-16', bytesSource('g.json', Buffer.from(`\ufeff${json}`, 'utf16le'))],
  ])('gives the angles: %s', async (_, file) => {
    expect(await plan([scan, file])).toMatchObject({ angles: ANGLES, warnings: [] });
  });

  test('that cannot be read is named with its fault', async () => {
    const broken = table('angle,index\n', (a, i) => `${i === 3 ? 'x' : a},${i}`);
    expect((await plan([scan, broken])).warnings.join()).toMatch(/not used. "t.csv".*line 5/);
  });

  test('whose columns both count is read by its header', async () => {
    const file = table('angle (deg),frame\n', (_, i) => `${i},${i + 1}`);
    expect((await plan([scan, file])).angles).toEqual(VIEWS);
  });

  test('of tilts is in degrees, and is that of the same series', async () => {
    const small = count(12, (i) => i / 2);
    const files = [picture('ts_1.npy', 1, [12, 6]), picture('ts_10.npy', 1, [12, 5])];
    const lists = [list('ts_1.rawtlt'), list('ts_1.tlt', small), list('ts_10.rawtlt')];
    const { angles, warnings } = await plan([...files, ...lists]);
    expect(angles).toEqual(small);
    expect(warnings.join()).toMatch(/taken from "ts_1.tlt", not from "ts_1.rawtlt"/);
    expect((await plan([...files, ...lists], { file: 'ts_10.npy' })).angles).toEqual(ANGLES);
    const without = await plan([...files, lists[1]], { file: 'ts_10.npy' });
    expect(without.warnings.join()).toMatch(/No angles were found/);
    const cut = [files[0], lists[0], list('ts_1.tlt', small.slice(2))];
    expect((await plan(cut)).angles).toEqual(ANGLES);
  });

  test('that is a vector of the wrong length is told both lengths', async () => {
    const vector = npy('b.npy', Array(70).fill(1));
    const message = /"b.npy" holds a list of 70 values, but the geometry has 72 rays/;
    await expect(plan([vector, text('g.json', json)])).rejects.toThrow(message);
    await expect(plan([vector], { geometry: JSON.parse(json) })).rejects.toThrow(message);
  });
});

describe('linked files', () => {
  const master = picture('master.npy', 1, [12, 2, 6]);

  test('are no rivals, no faults and not passed over', async () => {
    const frames = [...series('frames_', 3), bytesSource('p.raw', new Uint8Array(9000))];
    const links = { 'master.npy': frames.map(({ name }) => `/elsewhere/${name}`) };
    const read = await plan([...frames, master], RANGE, links);
    expect(read).toMatchObject({ file: 'master.npy', warnings: [] });
  });

  test('are found by their path, and then by their name', async () => {
    const paths = ['a/p.mhd', 'a/p.raw', 'b/p.mhd', 'b/p.raw', 'c/p.mhd', 'x/f.h5', 'y/f.h5'];
    const { sources } = openedFiles(paths.map((path) => text(path, '')));
    const found = async (from, link) => (await sources[from].beside(link))?.name;
    expect(await found(2, 'p.raw')).toBe('b/p.raw');
    expect(await found(2, '../a/p.raw')).toBe('a/p.raw');
    expect(await found(2, 'D:\\old\\p.raw')).toBe('b/p.raw');
    expect(await found(2, '/old/y/f.h5')).toBe('y/f.h5');
    expect(await found(4, 'p.raw')).toBeUndefined();
    await expect(found(0, 'f.h5')).rejects.toThrow(/may be "x\/f.h5" or "y\/f.h5"/);
  });
});

test('a given shape and type leave the files of a known format alone', async () => {
  const files = openedFiles([list('angles.txt'), list('angles.dat'), picture('flat.npy')]);
  const raw = { shape: [4, 6], type: 'uint8' };
  const opened = await Promise.all(files.sources.map((source) => files.open(source, raw)));
  expect(opened.map(({ format }) => format)).toEqual(['CSV', 'CSV', 'NPY']);
});

test('a raw flat has as many of the scan’s frames as fit its size', () => {
  const raw = { shape: [12, 4, 6], type: 'uint16', offset: 10 };
  const shapeOf = (size) => layoutOfFrames({ size }, raw, raw.shape).shape;
  expect([shapeOf(10 + 3 * 48), shapeOf(11 + 3 * 48)]).toEqual([[3, 4, 6], raw.shape]);
});
