import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { slicePath } from '../../../src/cli/stack/sliceFiles.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { CLI, cli, report } from '../../support/cli.js';
import { scratchFolder } from '../../support/files.js';
import { command } from '../../support/inProcess.js';
import { phantomScan } from '../../support/scans.js';
import { readFloat32Npy } from '../../support/shared.js';

const folder = scratchFolder();
const [VIEWS, SLICES, BINS] = [40, 8, 96];
const stack = join(folder, 'stack.npy');
const job = ['reconstruct', stack, '--angles', '0:180', '--stack', 'projections'];
const into = (name) => ['--out', join(folder, name, 'slice.npy')];
const names = (name) =>
  readdirSync(join(folder, name))
    .filter((file) => !file.startsWith('.'))
    .toSorted();
const volume = (name) => names(name).map((file) => readFloat32Npy(join(folder, name, file)));

let whole;
beforeAll(() => {
  const { sinogram } = phantomScan(BINS, VIEWS, { centre: 46 });
  const values = new Float32Array(VIEWS * SLICES * BINS).map((_, i) => {
    const row = Math.floor(i / BINS);
    return (1 + (row % SLICES)) * sinogram[Math.floor(row / SLICES) * BINS + (i % BINS)];
  });
  writeFileSync(stack, encodeNpy(values, [VIEWS, SLICES, BINS]));
  whole = report(job, '--slices', `0:${SLICES}`, into('whole'));
});

test('each slice of a range is the slice that --slice gives with its weights', () => {
  expect(names('whole')).toEqual(Array.from({ length: SLICES }, (_, i) => `slice_000${i}.npy`));
  const { lambda, epsilon } = whole.slices[0];
  report(job, '--slice', 5, '--lambda', lambda, '--epsilon', epsilon, into('one'));
  expect(volume('one')[0]).toEqual(volume('whole')[5]);
});

test('a killed run leaves only whole slices, and resumes without redoing them', async () => {
  const args = [...job, '--slices', `0:${SLICES}`, ...into('killed')];
  const child = spawn(process.execPath, [CLI, ...args, '--threads', '1']);
  child.stderr.on('data', (text) => /\[\d+\//.test(text) && child.kill('SIGKILL'));
  await once(child, 'exit');
  const done = volume('killed');
  expect(done.length).toBeLessThan(SLICES);
  expect(done).toEqual(volume('whole').slice(0, done.length));
  const written = () => statSync(join(folder, 'killed/slice_0000.npy')).mtimeMs;
  const before = written();
  expect(report(args).skipped).toBeGreaterThan(0);
  expect(written()).toBe(before);
  expect(volume('killed')).toEqual(volume('whole'));
});

test('other settings do not resume from old slices', () => {
  report(job, '--slices', '0:2', into('changed'));
  expect(report(job, '--slices', '0:2', '--method', 'fbp', into('changed')).skipped).toBe(0);
  expect(volume('changed')[0]).not.toEqual(volume('whole')[0]);
});

// As release 0.1.0 recorded them for this file and these options.
test.each([
  ['', 'ae3166f1acdb3368ab029eb830dcf60353d41796365c18dc661356b014911228'],
  [
    '--method sirt --backprojector line --iterations 3 --centre 7 --values line-integrals --no-nonnegative',
    '2c4c6663735d68a50e7c04eaf63d9711ccc42e24df0547ad128281072616e88c',
  ],
])(
  'a slice of the first release is skipped until the model or a file changes: %s',
  async (flags, fingerprint) => {
    const ones = join(folder, 'ones.npy');
    writeFileSync(ones, encodeNpy(new Float32Array(8 * 2 * 16).fill(1), [8, 2, 16]));
    utimesSync(ones, 1.7e9, 1.7e9);
    const recorded = { status: 'limit', iterations: 3, objective: 1, slice: 0, warnings: [] };
    mkdirSync(join(folder, 'old/.adjoint-studio'), { recursive: true });
    const slice = join(folder, 'old/slice_0000.npy');
    const record = join(folder, 'old/.adjoint-studio/slice_0000.npy.json');
    const finish = () => {
      writeFileSync(slice, '');
      writeFileSync(record, JSON.stringify({ fingerprint, report: recorded }));
    };
    finish();
    const args = ['reconstruct', ones, '--angles', '0:180', '--slices', '0:1', ...into('old')];
    args.push(...flags.split(' ').filter(Boolean));
    expect(await command(...args)).toMatchObject({
      skipped: 1,
      slices: [{ ...recorded, regulariser: 'tv' }],
      warnings: [expect.stringContaining('An earlier release made 1 of the slices')],
    });
    expect((await command(...args, '--projector', 'joseph')).skipped).toBe(0);
    for (const changed of [slice, ones]) {
      finish();
      // Until the clock of the disk has moved on.
      while (statSync(changed).ctimeMs <= statSync(record).mtimeMs)
        utimesSync(changed, 1.7e9, 1.7e9);
      expect((await command(...args)).skipped).toBe(0);
    }
  },
);

test('ray weights count for resume, and a bad one fails its slice as bad input', () => {
  const weights = join(folder, 'w.npy');
  const write = (values, seconds) => {
    writeFileSync(weights, encodeNpy(values, [VIEWS, SLICES, BINS]));
    utimesSync(weights, seconds, seconds);
  };
  const ones = new Float32Array(VIEWS * SLICES * BINS).fill(1);
  const args = [
    ...job,
    '--ray-weights',
    weights,
    '--iterations',
    2,
    '--slices',
    '0:2',
    ...into('weighted'),
  ];
  write(ones, 1000);
  expect([report(args).skipped, report(args).skipped]).toEqual([0, 2]);
  write(ones.with(BINS + 5, -1), 2000);
  expect(cli(args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/error: 1 of 2 slices failed.* -1 in slice 1, view 0, column 5/),
  });
});

const hasParallel = /GNU/.test(spawnSync('parallel', ['--version']).stdout);

test.skipIf(!hasParallel)(
  'ranges shared out by GNU parallel give the volume of a single run',
  () => {
    const command = [
      process.execPath,
      CLI,
      ...job,
      '--threads',
      '1',
      ...into('shared'),
      '--slices',
      '{}',
    ];
    expect(spawnSync('parallel', ['--quote', ...command, ':::', '0:3', '3:4', '4:8']).status).toBe(
      0,
    );
    expect(volume('shared')).toEqual(volume('whole'));
  },
);

test('a range past the end is refused before any work', () => {
  expect(cli(job, '--slices', '4:99', into('none'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('slices 0:8'),
  });
});

test('slice files are named after --out', () => {
  expect(['a/s.tif', 'a/%03d.png', 'a'].map((out) => slicePath(out, 12))).toEqual([
    'a/s_0012.tif',
    'a/012.png',
    join('a', 'slice_0012.npy'),
  ]);
});
