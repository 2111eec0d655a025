import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { createRandom, normalVector } from '../../../src/core/random.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { readPngText } from '../../../src/io/pngWriter.ts';
import { CLI } from '../../support/cli.js';
import { scratchFolder } from '../../support/files.js';
import { command } from '../../support/inProcess.js';
import { readFloat32Npy } from '../../support/shared.js';
import { coneFiles, projections } from '../../support/smallCone.js';
import { BINS, put, SLICES, stackValues, VIEWS } from '../../support/smallStack.js';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const filesIn = (name) =>
  fs
    .readdirSync(at(name))
    .filter((file) => !file.startsWith('.'))
    .toSorted()
    .map((file) => at(`${name}/${file}`));
const joined = (name) =>
  Float32Array.from(filesIn(name).flatMap((file) => [...readFloat32Npy(file)]));
const windowsIn = (name) =>
  new Set(filesIn(name).map((file) => readPngText(fs.readFileSync(file), file).Window));

describe('the slices of a cone', () => {
  const scan = coneFiles(at('scan'));
  const FDK = ['--method', 'fbp'];
  const slices = (input, range, out, ...flags) =>
    command('reconstruct', input, ...flags, '--slices', range, '--out', at(out));
  const whole = {};
  beforeAll(async () => {
    for (const method of ['fbp', 'tv']) {
      await command('reconstruct', scan, '--method', method, '--out', at(`${method}.npy`));
      whole[method] = readFloat32Npy(at(`${method}.npy`));
    }
  });

  const hasParallel = /GNU/.test(spawnSync('parallel', ['--version']).stdout);
  test.skipIf(!hasParallel).each([
    ['fbp', 0],
    ['tv', 0.01],
  ])('from separate processes under GNU parallel are the whole %s to %d', (method, tolerance) => {
    const flags = [
      '--method',
      method,
      '--threads',
      '1',
      '--out',
      at(`${method}/`),
      '--slices',
      '{}',
    ];
    const line = [process.execPath, CLI, 'reconstruct', ...scan, ...flags];
    expect(spawnSync('parallel', ['--quote', ...line, ':::', '0:7', '7:24']).status).toBe(0);
    expect(relativeError(joined(method), whole[method])).toBeLessThanOrEqual(tolerance);
  });

  test('resume after a failed write, and only the missing runs are solved', async () => {
    // A folder in the place of its record stops the run at slice 5.
    fs.mkdirSync(at('cut/.adjoint-studio/slice_0005.npy.json'), { recursive: true });
    await expect(slices(scan, '0:24', 'cut/', FDK)).rejects.toThrow('5 of 24 slices done');
    fs.rmdirSync(at('cut/.adjoint-studio/slice_0005.npy.json'));
    put(at('cut/slice_0002.npy'), 'spoilt');
    const report = await slices(scan, '0:24', 'cut/', FDK);
    expect(report.skipped).toBe(4);
    expect([2, 5, 23].map((k) => report.slices[k].slab)).toEqual([
      [2, 3],
      [5, 24],
      [5, 24],
    ]);
    expect(joined('cut')).toEqual(whole.fbp);
    expect((await slices(scan, '0:24', 'cut/', FDK)).skipped).toBe(24);
    expect((await slices(scan, '0:2', 'cut/', FDK, '--filter', 'hann')).skipped).toBe(0);
  });

  test('are kept for a copy of the data, but for those that a changed row reaches', async () => {
    for (const range of ['0:4', '20:24']) await slices(scan, range, 'copy/', FDK);
    const changed = coneFiles(
      at('twin'),
      projections.map((p, i) => (Math.floor(i / 26) % 30 === 5 ? p + 0.01 : p)),
    );
    expect((await slices(changed, '20:24', 'copy/', FDK)).skipped).toBe(4);
    expect((await slices(changed, '0:4', 'copy/', FDK)).skipped).toBe(0);
  });

  test('share one λ and one window', async () => {
    const reports = [];
    for (const range of ['0:1', '11:13'])
      reports.push(...(await slices(scan, range, 'png/s.png', '--iterations', 3)).slices);
    expect(new Set(reports.map(({ lambda }) => lambda)).size).toBe(1);
    expect(reports[0].lambda).toBeGreaterThan(0);
    expect(windowsIn('png').size).toBe(1);
  });
});

describe('parallel slices', () => {
  const noise = normalVector(VIEWS * SLICES * BINS, createRandom(1));
  const write = (gains) =>
    put(
      at('stack.npy'),
      encodeNpy(
        stackValues(gains).map((p, i) => p + 0.05 * noise[i]),
        [VIEWS, SLICES, BINS],
      ),
    );
  const flags = '--angles 0:180 --centre 7.5 --values line-integrals --stack projections'.split(
    ' ',
  );
  const slices = (range, out, ...more) =>
    command('reconstruct', at('stack.npy'), flags, ...more, '--slices', range, '--out', at(out));

  test('share the weights and the window of the strongest, in every range', async () => {
    // The middle slice is empty.
    write([0, 2, 0, 1]);
    const reports = [];
    for (const range of ['0:1', '1:4']) reports.push(...(await slices(range, 'one/s.png')).slices);
    const own = (await slices('0:4', 'own/s.png', '--independent')).slices;
    for (const { lambda, epsilon } of reports)
      expect([lambda, epsilon]).toEqual([own[1].lambda, own[1].epsilon]);
    expect(own[0].lambda).not.toBe(own[1].lambda);
    expect([windowsIn('one').size, windowsIn('own').size]).toEqual([1, 4]);
  });

  test('are all stale once the slice that gave the weights has changed', async () => {
    write([1, 2, 3, 5]);
    await slices('0:2', 'stale/');
    write([1, 2, 4, 5]);
    expect((await slices('0:2', 'stale/')).skipped).toBe(2);
    write([1, 2, 4, 6]);
    expect((await slices('0:2', 'stale/')).skipped).toBe(0);
  });
});
