import fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { scratchFolder } from '../../support/files.js';
import { command } from '../../support/inProcess.js';
import { FBP, put, stackNpy } from '../../support/smallStack.js';

const seen = vi.hoisted(() => ({ loaded: [] }));

// A format that links: master.npy takes its values from the frames.npy beside it.
vi.mock('../../../src/io/open.ts', async (original) => {
  const real = await original();
  async function openImageData(source, raw) {
    if (!source.name.endsWith('master.npy')) return real.openImageData(source, raw);
    const frames = await source.beside('frames.npy');
    return { ...(await real.openImageData(frames)), linked: [frames] };
  }
  return { ...real, openImageData };
});
vi.mock('../../../src/scan/loadSlice.ts', async (original) => {
  const real = await original();
  function loadSlice(stack, options, ...rest) {
    if (options.slice !== undefined) seen.loaded.push(options.slice);
    return real.loadSlice(stack, options, ...rest);
  }
  return { ...real, loadSlice };
});

const root = scratchFolder();
let folder;
const at = (name) => join(folder, name);
beforeEach(() => void (folder = fs.mkdtempSync(join(root, 'case'))));

/** Always with the same size and time. */
function scanAt(name, gains) {
  fs.utimesSync(put(at(name), stackNpy(gains)), 1.7e9, 1.7e9);
  return at(name);
}
const slices = (scan, out = 'v') =>
  command(
    'reconstruct',
    scan,
    FBP,
    '--stack',
    'projections',
    '--slices',
    '0:4',
    '--out',
    at(`${out}/s.npy`),
  );
const volume = (out) => [0, 1, 2, 3].map((k) => fs.readFileSync(at(`${out}/s_000${k}.npy`)));

async function expectResumed(scan, skipped) {
  expect((await slices(scan)).skipped).toBe(skipped);
  await slices(scan, 'fresh');
  expect(volume('v')).toEqual(volume('fresh'));
}

// The middle slice, which every run reads, stays the same.
const CHANGED = [5, 2, 3, 6];

test('a twin in another folder keeps only the slices that it shares', async () => {
  const twin = scanAt('b/scan.npy', CHANGED);
  await slices(scanAt('a/scan.npy'));
  await expectResumed(twin, 2);
});

test('so do other bytes at the same path, with the time put back', async () => {
  await slices(scanAt('scan.npy'));
  await expectResumed(scanAt('scan.npy', CHANGED), 2);
});

test('so does a changed linked file', async () => {
  const master = scanAt('master.npy');
  scanAt('frames.npy');
  await slices(master);
  scanAt('frames.npy', CHANGED);
  await expectResumed(master, 2);
});

test('a slice that was emptied, replaced or removed is redone', async () => {
  const scan = scanAt('scan.npy');
  await slices(scan);
  put(at('v/s_0000.npy'), '');
  const { atime, mtime } = fs.statSync(at('v/s_0001.npy'));
  fs.utimesSync(put(at('v/s_0001.npy'), volume('v')[3]), atime, mtime);
  fs.rmSync(at('v/s_0002.npy'));
  await expectResumed(scan, 1);
});

test('copies of the scan and the slices are kept, and untouched input is not read again', async () => {
  await slices(scanAt('a/scan.npy'), 'original');
  fs.cpSync(at('original'), at('v'), { recursive: true });
  const copy = scanAt('b/scan.npy');
  for (const loaded of [[0, 1, 2, 3], []]) {
    seen.loaded = [];
    expect((await slices(copy)).skipped).toBe(4);
    expect(seen.loaded).toEqual(loaded);
  }
});

test('the first failed write stops the run', async () => {
  put(at('v/.adjoint-studio'), 'in the way of the records');
  seen.loaded = [];
  await expect(slices(scanAt('scan.npy'))).rejects.toThrow(/cannot be written.*0 of 4 slices done/);
  expect(seen.loaded).toEqual([0]);
  expect(fs.readdirSync(at('v'))).toEqual(['.adjoint-studio']);
});
