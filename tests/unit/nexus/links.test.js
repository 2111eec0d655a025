import { rmSync, symlinkSync, truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openFile } from '../../../src/io/open.ts';
import { pathSource } from '../../../src/io/pathSource.ts';
import { openPath, readAll, scratchFolder } from '../../support/files.js';
import { load } from '../scan/scans.js';
import { fixture, hdf5, inMemory, layOut, stack } from './support.js';

const scratch = scratchFolder();
const BOTH = [1, 2, 3, 4, 5, 6];
const PARTS = ['scan_data_000001.h5', 'scan_data_000002.h5'];

/** A source that finds others by the names that links give them, as in the page. */
const among = (source, others) => ({ ...source, beside: async (path) => others[path] });

async function read(opening, name) {
  const file = await opening;
  try {
    return [...(await file.datasets.find((dataset) => dataset.name === name).read())];
  } finally {
    file.close();
  }
}
const readVirtual = (name, files) =>
  read(openPath(layOut(scratch, { 'here/v.h5': 'virtual.h5', ...files })('here/v.h5')), name);

describe('a virtual dataset', () => {
  test.each([
    ['/moved', { 'here/a.h5': 'a.h5', 'here/b.h5': 'b.h5' }, BOTH],
    ['/twins', { 'here/one/frames.h5': 'a.h5', 'here/two/frames.h5': 'b.h5' }, BOTH],
    ['/nested', { 'raw/a.h5': 'a.h5', 'raw/other.h5': 'b.h5', 'here/other.h5': 'a.h5' }, [4, 5, 6]],
    ['/blocks', { 'here/block0.h5': 'a.h5', 'here/block1.h5': 'b.h5' }, BOTH],
  ])('%s is read from its sources', async (name, files, values) =>
    expect(await readVirtual(name, files)).toEqual(values),
  );

  test.each([
    ['/moved', { 'here/a.h5': 'a.h5' }, '"b.h5" is missing'],
    ['/moved', { 'here/b.h5': 'b.h5' }, '"/beamline/visit/a.h5" is missing'],
    ['/twins', { 'here/frames.h5': 'a.h5' }, 'cannot be told from "/beamline/one/frames.h5"'],
    ['/nested', { 'raw/a.h5': 'a.h5' }, '"other.h5" is missing'],
    ['/gone', { 'here/b.h5': 'b.h5' }, '"nothing" in "b.h5", which is not there'],
  ])('%s gives no fill values with %j', (name, files, message) =>
    expect(readVirtual(name, files)).rejects.toThrow(message),
  );

  test('is read from sources that have no path, which are reported', async () => {
    const [a, b] = ['a.h5', 'b.h5'].map(inMemory);
    const file = await openFile(among(inMemory('virtual.h5'), { 'a.h5': a, 'b.h5': b }));
    expect(new Set(file.linked)).toEqual(new Set([a, b]));
    expect(await read(file, '/moved')).toEqual(BOTH);
  });

  test('warns when its sources are shorter than it, and only then', async () => {
    const [a, b] = ['a.h5', 'b.h5'].map(inMemory);
    const file = await openFile(
      among(inMemory('virtual.h5'), { 'a.h5': a, 'b.h5': b, 'block0.h5': a, 'block1.h5': b }),
    );
    file.close();
    expect(file.warnings.filter((text) => text.includes('hold only'))).toEqual([
      expect.stringMatching(/short.* of 6 values, but its sources hold only 3/),
    ]);
  });

  test('is read through a symbolic link to its file', async () => {
    const at = layOut(scratch, {
      'raw/v.h5': 'virtual.h5',
      'raw/a.h5': 'a.h5',
      'raw/b.h5': 'b.h5',
    });
    symlinkSync(at('raw/v.h5'), at('link.h5'));
    expect(await read(openPath(at('link.h5')), '/moved')).toEqual(BOTH);
  });

  test('names a source that is cut short', async () => {
    const at = layOut(scratch, { 'v.h5': 'virtual.h5', 'a.h5': 'a.h5', 'b.h5': 'b.h5' });
    const opened = await openPath(at('v.h5'));
    truncateSync(at('b.h5'), 300);
    await expect(read(opened, '/moved')).rejects.toThrow(/"b.h5" failed .*shorter/);
    await expect(read(openPath(at('v.h5')), '/moved')).rejects.toThrow('"b.h5" is truncated');
  });

  test('names a source that is deleted after it was checked', async () => {
    const at = layOut(scratch, { 'v.h5': 'virtual.h5', 'a.h5': 'a.h5', 'b.h5': 'b.h5' });
    const opened = await openPath(at('v.h5'));
    rmSync(at('b.h5'));
    await expect(read(opened, '/moved')).rejects.toThrow(/"b.h5" failed .*ENOENT/);
  });
});

describe('a master file', () => {
  test('gives its parts as one stack, and reports them', async () => {
    const file = await openPath(fixture('scan_master.h5'));
    expect(file.linked.map(({ path }) => path)).toEqual(PARTS.map(fixture));
    const whole = file.datasets.find(({ name }) => name === '/entry/data/data');
    const across = [...(await whole.read([[13, 16]]))];
    const arrays = await readAll(file);
    const values = [1, 2].flatMap((n) => arrays[`/entry/data/data_00000${n}`].values);
    expect(arrays['/entry/data/data']).toEqual({ shape: [24, 2, 32], values });
    expect(across).toEqual(values.slice(13 * 64, 16 * 64));
  });

  test('is a scan, on disk and among files in memory', async () => {
    const onDisk = await load(await pathSource(fixture('scan_master.h5')));
    expect(onDisk.findings.dataset.value).toBe('/entry/data/data');
    expect(onDisk.findings.centre.value).toBeCloseTo(17, 0);
    // The middle of the disc: its detector's table of gains is no flat.
    expect(Math.max(...onDisk.scan.sinogram)).toBeCloseTo(0.7, 2);
    const dropped = await load(['scan_master.h5', ...PARTS].map(inMemory), {
      file: 'scan_master.h5',
    });
    expect(dropped.scan.sinogram).toEqual(onDisk.scan.sinogram);
  });

  test.each([
    [[PARTS[0]], PARTS[1]],
    [[], PARTS[0]],
  ])('with only %j names %s', (parts, missing) =>
    expect(
      load(['scan_master.h5', ...parts].map(inMemory), { file: 'scan_master.h5' }),
    ).rejects.toThrow(`"${missing}" is missing`),
  );

  test('may link to more files than are kept open', async () => {
    const numbers = Array.from({ length: 40 }, (_, i) => i);
    const [links, others] = [{}, {}];
    for (const i of numbers) {
      links[`entry/data/data_${`${i}`.padStart(6, '0')}`] = { file: `${i}.h5`, link: 'data' };
      others[`${i}.h5`] = await hdf5({ data: stack([1, 1, 1], i) });
    }
    expect(await read(openFile(among(await hdf5(links), others)), '/entry/data/data')).toEqual(
      numbers,
    );
  });
});

describe('an external link', () => {
  const lost = { file: '/data/visit/frames.h5', link: '/data' };

  test.each(['entry/instrument/detector/data', 'entry/instrument', 'exchange/data', 'projections'])(
    'that is lost at %s lets no other array stand in',
    async (path) => {
      const source = await hdf5({ [path]: lost, 'entry/mask': stack([8, 8]) });
      await expect(load(source)).rejects.toThrow('"/data/visit/frames.h5" is missing');
    },
  );

  test('to the flat is needed unless the flat is given', async () => {
    const source = await hdf5({ 'exchange/data': stack([9, 2, 8]), 'exchange/data_white': lost });
    await expect(load(source)).rejects.toThrow(/data_white.*frames.h5" is missing/);
    expect((await load(source, { flat: [] })).scan.geometry.bins).toBe(8);
  });

  test('is followed by soft links, from either file, and not round in circles', async () => {
    const other = await hdf5({
      'g/real': [7],
      'g/soft': { link: '/g/real' },
      'g/back': { file: 'm.h5', link: '/' },
    });
    const master = await hdf5({
      a: { link: '/z/soft' },
      z: { file: 'o.h5', link: '/g' },
      loop: { file: 'm.h5', link: 'loop' },
    });
    const files = {};
    Object.assign(files, { 'm.h5': among(master, files), 'o.h5': among(other, files) });
    const file = await openFile(files['m.h5']);
    expect(file.warnings).toEqual([expect.stringMatching(/loop.*circle/)]);
    const seven = { shape: [1], values: [7] };
    expect(await readAll(file)).toEqual({ '/a': seven, '/z/real': seven, '/z/soft': seven });
  });
});
