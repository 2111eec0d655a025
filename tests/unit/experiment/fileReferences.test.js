import { cpSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { experimentFiles } from '../../../src/cli/experimentFiles.ts';
import { savedPaths } from '../../../src/cli/savedPaths.ts';
import { openInput, resolveScanInput } from '../../../src/cli/scanInput.ts';
import { DEFAULT_EXPERIMENT } from '../../../src/experiment/defaults.ts';
import { parseExperiment } from '../../../src/experiment/experiment.ts';
import { findFiles, referenceTo } from '../../../src/experiment/fileReferences.ts';
import { experimentFromLink, experimentToLink } from '../../../src/experiment/link.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { createScanBuilder } from '../../../src/study/scanBuilder.ts';

const named = (paths) => paths.split(' ').map((name) => ({ name, size: 1 }));
const find = (saved, atHand) =>
  findFiles(named(saved).map(referenceTo), named(atHand))
    .map(({ name }) => name)
    .join(' ');

test.each([
  ['as they lay', 'proj/1 flat/1', 'dark/1 flat/1 proj/1', 'proj/1 flat/1'],
  ['beside a twin', 'b/1 b/flat/1', 'a/1 a/flat/1 b/1 b/flat/1', 'b/1 b/flat/1'],
  ['in a renamed folder', 'a/1 a/2 a/flat/1', 'c/flat/1 c/1 c/2', 'c/1 c/2 c/flat/1'],
  ['gathered in one folder', 'data/s cal/f', 'x/s x/f y/z', 'x/s x/f'],
  ['with no folders, together', '1 2', 'flat/1 proj/1 proj/2', 'proj/1 proj/2'],
  ['with no folders, apart', 's f', 'old/x/s flats/f s', 's flats/f'],
])('files are found %s', (_, saved, atHand, expected) => {
  expect(find(saved, atHand)).toBe(expected);
});

test.each([
  ['proj/1 flat/1', 'proj/1 dark/1', /needs the file "flat\/1"/],
  ['proj/1 flat/1', 'dark/1', /needs the file/],
  ['a/1 a/2', 'a/1 b/1 b/2', /needs the file "a\/2"/],
  ['a/1 a/flat/1', 'a/1 b/1 b/flat/1', /needs the file "a\/flat\/1"/],
  ['s', 'a/s b/s', /may be "a\/s" or "b\/s"/],
])('%s are not taken from %s', (saved, atHand, message) => {
  expect(() => find(saved, atHand)).toThrow(message);
});

test.each([
  ['/u/me/scan/proj/1 /u/me/scan/flat/1', '/u/me/scan', 'proj/1 flat/1'],
  ['/u/me/scan/s', '/u/me', 'scan/s'],
  ['/u/me/scan/s', '/tmp', 's'],
  ['/u/me/scan/1 /u/me/scan/2 /u/me/scan/flat/1', '/', 'scan/1 scan/2 scan/flat/1'],
  ['/u/me/scan/1 /mnt/cal/flat/1', '/', 'scan/1 flat/1'],
])('of %s, seen from %s, only %s is saved', (paths, cwd, expected) => {
  expect(savedPaths(paths.split(' '), cwd).join(' ')).toBe(expected);
});

const root = mkdtempSync(join(tmpdir(), 'references-'));
afterAll(() => rmSync(root, { recursive: true }));

test('an experiment from the command line finds its flats again, among files of the same names', async () => {
  const write = (path, level) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), encodeNpy(new Float32Array(16).fill(level), [2, 8]));
  };
  for (let i = 0; i < 6; i++) write(`scan/proj/img_${i}.npy`, 50);
  write('scan/open/img_0.npy', 100);
  write('scan/dark/img_0.npy', 10);
  writeFileSync(join(root, 'scan/open/Thumbs.db'), 'x');
  const flags = { flat: [join(root, 'scan/open')], centre: 3.5 };
  const input = await resolveScanInput([join(root, 'scan/proj')], flags);
  const { files } = await openInput(input);
  const source = { kind: 'measured', files, options: input.options };
  const saved = experimentFromLink(experimentToLink({ ...DEFAULT_EXPERIMENT, source }));
  expect(JSON.stringify(saved)).not.toContain('references-');

  const rerun = async (data) => {
    const found = await experimentFiles(saved, data, join(root, 'out'));
    const { scan } = await createScanBuilder(found).load(saved.source);
    expect(scan.geometry.anglesDeg).toHaveLength(6);
    expect(scan.sinogram[3]).toBeCloseTo(Math.log(2), 5);
  };
  cpSync(join(root, 'scan'), join(root, 'other'), { recursive: true });
  write('other/open/img_0.npy', 200);
  await rerun(root);
  renameSync(join(root, 'scan'), join(root, 'moved'));
  await rerun(join(root, 'moved'));
});

test.each(['/etc', '../up'])('a reference cannot lie in %s', (folder) => {
  const source = { kind: 'measured', files: [{ name: 's', size: 1, folder }], options: {} };
  expect(() => parseExperiment({ ...DEFAULT_EXPERIMENT, source })).toThrow(/relative path/);
});
