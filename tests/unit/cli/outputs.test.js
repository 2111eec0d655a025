import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { filesAt } from '../../../src/cli/files.ts';
import { clearDrafts, writeAtomically } from '../../../src/cli/outputs/drafts.ts';
import { writeRecorded } from '../../../src/cli/outputs/records.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { scratchFolder } from '../../support/files.js';
import { command } from '../../support/inProcess.js';
import {
  BINS,
  FBP,
  geometry,
  put,
  sinogramNpy,
  SLICES,
  stackNpy,
  stackValues,
  VIEWS,
} from '../../support/smallStack.js';

// A format that links: any file called master.npy draws on frames/sinogram.npy.
vi.mock('../../../src/io/open.ts', async (original) => {
  const real = await original();
  async function openImageData(source, raw) {
    const file = await real.openImageData(source, raw);
    if (!source.name.endsWith('master.npy')) return file;
    return { ...file, linked: [await source.beside('frames/sinogram.npy')] };
  }
  return { ...real, openImageData };
});

const root = scratchFolder();
function newFolder() {
  const folder = fs.mkdtempSync(join(root, 'case'));
  return (name = '') => join(folder, name);
}
const contentsOf = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.statSync(join(folder, name)).isFile())
    .map((name) => [name, fs.readFileSync(join(folder, name), 'base64')]);
const listed = async (folder) => (await filesAt(folder)).map((path) => basename(path));

function experimentOn(name) {
  const saved = JSON.parse(fs.readFileSync(new URL('../../saved/v1.json', import.meta.url)));
  const source = {
    kind: 'measured',
    files: [{ name, size: sinogramNpy().length }],
    options: { angles: { start: 0, end: 180, inclusive: false }, centre: 7.5 },
  };
  const sides = saved.sides.map((side) => ({ ...side, method: 'fbp' }));
  return JSON.stringify({ ...saved, source, sides });
}

describe('no command overwrites an input', () => {
  const at = newFolder();
  const scan = put(at('sinogram.npy'), sinogramNpy());
  const master = put(at('linked/master.npy'), sinogramNpy());
  const frames = put(at('linked/frames/sinogram.npy'), sinogramNpy());
  const stack = put(at('stack_0001.npy'), stackNpy());
  const shape = put(at('shape_0000.npy'), JSON.stringify(geometry));
  const experiment = put(at('report.json'), experimentOn('sinogram.npy'));
  put(at('copy/sinogram.npy'), sinogramNpy());
  fs.symlinkSync(scan, at('soft.npy'));
  fs.linkSync(scan, at('hard.npy'));
  fs.symlinkSync(at(), join(root, 'alias'));
  const elsewhere = put(at('saved/experiment.json'), experimentOn('sinogram.npy'));

  test.each([
    ['a symbolic link', 'reconstruct', scan, '--out', at('soft.npy')],
    ['the target of a link', 'reconstruct', at('soft.npy'), '--out', scan],
    ['a hard link', 'reconstruct', scan, '--out', at('hard.npy')],
    ['a linked folder', 'reconstruct', scan, '--out', join(root, 'alias/sinogram.npy')],
    ['a folder yet to be made', 'reconstruct', scan, '--out', `${at('new')}/../sinogram.npy`],
    ['the geometry', 'reconstruct', scan, '--geometry', shape, '--out', shape],
    ['a linked file', 'reconstruct', master, '--out', frames],
    ['a later slice', 'reconstruct', stack, FBP, '--slices', '0:2', '--out', at('stack.npy')],
    [
      'the geometry of slices',
      'reconstruct',
      stack,
      '--geometry',
      shape,
      '--slices',
      '0:1',
      '--out',
      at('shape.npy'),
    ],
    ['the geometry', 'backproject', scan, '--geometry', shape, '--out', shape],
    ['a linked file', 'backproject', master, '--geometry', shape, '--out', frames],
    ['the data', 'run', elsewhere, '--data', at('copy'), '--out', at('copy')],
    [
      'the experiment',
      'run',
      put(at('own/report.json'), experimentOn('sinogram.npy')),
      '--data',
      at('copy'),
      '--out',
      at('own'),
    ],
    [
      'the original of a copy',
      'run',
      experiment,
      '--data',
      at('linked/frames'),
      '--out',
      at('copy'),
    ],
    [
      'a linked file',
      'run',
      put(at('linked/e.json'), experimentOn('master.npy')),
      '--out',
      at('linked/frames'),
    ],
  ])('%s, in %s', async (_, ...args) => {
    const before = contentsOf(at());
    await expect(command(...args)).rejects.toThrow('is one of the input files');
    expect(contentsOf(at())).toEqual(before);
  });
});

describe('results are not read as data', () => {
  function projections() {
    const at = newFolder();
    const values = stackValues();
    const size = SLICES * BINS;
    for (let view = 0; view < VIEWS; view++)
      put(
        at(`p_${view}.npy`),
        encodeNpy(values.slice(view * size, (view + 1) * size), [SLICES, BINS]),
      );
    return at;
  }

  test('one slice, unless it is named or other data has taken its name', async () => {
    const at = projections();
    const out = at('p_99.npy');
    await command('reconstruct', at(), FBP, '--out', out);
    expect((await command('reconstruct', at(), FBP, '--out', out)).views).toBe(VIEWS);
    expect(await filesAt(out)).toEqual([out]);
    fs.cpSync(at(), join(root, 'copied'), { recursive: true });
    expect(await listed(join(root, 'copied'))).toHaveLength(VIEWS);
    put(out, fs.readFileSync(at('p_0.npy')));
    expect(await listed(at())).toContain('p_99.npy');
  });

  test('a slice outside the input leaves no record', async () => {
    const [at, other] = [projections(), newFolder()];
    await command('reconstruct', at(), FBP, '--out', other('slice.npy'));
    expect(fs.readdirSync(other())).toEqual(['slice.npy']);
  });

  test('slices, even spoilt ones, until their scan is gone', async () => {
    const at = projections();
    const args = [at(), FBP, '--slices', '0:3', '--out', at('rec/s.npy')];
    await command('reconstruct', ...args);
    await expect(filesAt(at('rec'))).rejects.toThrow('holds only results');
    put(at('rec/s_0001.npy'), sinogramNpy());
    expect(await listed(at())).toHaveLength(VIEWS);
    expect(await listed(at('rec'))).toEqual(['s_0001.npy']);
    expect((await command('reconstruct', ...args)).skipped).toBe(2);
  });

  test('a run can be repeated, and its sinogram never stands in for the data', async () => {
    const at = newFolder();
    const scan = put(at('sinogram.npy'), sinogramNpy());
    const experiment = put(at('experiment.json'), experimentOn('sinogram.npy'));
    const first = await command('run', experiment, '--out', at('results'));
    const second = await command('run', experiment, '--out', at('results'));
    expect(second.runs[0].residual).toBe(first.runs[0].residual);
    expect(fs.statSync(at('results/sinogram.npy')).size).toBe(fs.statSync(scan).size);
    fs.rmSync(scan);
    for (const saved of [experiment, at('results/left.png')])
      await expect(command('run', saved, '--out', at('other'))).rejects.toThrow('with --data');
  });

  test('an experiment that names a result reads it', async () => {
    const at = newFolder();
    put(at('raw.npy'), sinogramNpy());
    await command('run', put(at('first.json'), experimentOn('raw.npy')), '--out', at('results'));
    const png = at('results/slice.png');
    const { residual } = await command(
      'reconstruct',
      at('results/sinogram.npy'),
      FBP,
      '--out',
      png,
    );
    expect((await command('run', png, '--out', at('again'))).runs[0].residual).toBe(residual);
  });

  test('a result is not listed while it is being written', async () => {
    const at = newFolder();
    put(at('scan.npy'), 'data');
    let done = false;
    const writing = writeRecorded(at('slice.npy'), 'result').finally(() => (done = true));
    while (!done) expect(await listed(at())).toEqual(['scan.npy']);
    await writing;
  });
});

describe('drafts', () => {
  test('one that is being written survives the start of another run', async () => {
    const path = newFolder()('slice.npy');
    await writeAtomically(path, 'whole', () => clearDrafts([path]));
    expect(fs.readFileSync(path, 'utf8')).toBe('whole');
  });

  test('those of ended processes and old ones are cleared, and no others', async () => {
    const at = newFolder();
    let own;
    await writeAtomically(at('s.npy'), '', async () => ([own] = fs.readdirSync(at())));
    const ended = own.replace(`-${process.pid}-`, `-${spawnSync('true').pid}-`);
    const [remote, oldRemote] = ['00000000', '11111111'].map((machine) =>
      ended.replace(/part-\w+/, `part-${machine}`),
    );
    const [release, oldRelease, oldNotes] = [
      '.s.npy.part-0123abcd',
      '.s.npy.part-4567abcd',
      '.s.npy.part-notes',
    ];
    for (const name of [own, ended, remote, oldRemote, release, oldRelease, oldNotes])
      put(at(name), '');
    for (const name of [oldRemote, oldRelease, oldNotes]) fs.utimesSync(at(name), 1e9, 1e9);
    await clearDrafts([at('s.npy')]);
    expect(new Set(fs.readdirSync(at()))).toEqual(
      new Set(['s.npy', own, remote, release, oldNotes]),
    );
  });
});
