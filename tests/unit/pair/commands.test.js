import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { startPair } from '../../../dist/node/node.js';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { inspectPair } from '../../../src/cli/pair/inspectPair.ts';
import { pairNorms } from '../../../src/core/theory/mismatch.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { encodePicture, experimentInPng } from '../../../src/export/encode.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { cli, CLI, report } from '../../support/cli.js';
import { openPath, readAll, scratchFolder } from '../../support/files.js';
import { phantomScan } from '../../support/scans.js';
import { faulty } from './support.js';

const folder = scratchFolder();
const at = (name) => join(folder, name);
function file(name, contents) {
  writeFileSync(at(name), contents);
  return at(name);
}
const scan = phantomScan(24, 24);
const G = file('G.json', JSON.stringify(scan.geometry));
const SCAN = file(
  'scan.npy',
  encodePicture({ width: 24, height: 24, values: scan.sinogram }, 'npy'),
);
const SCRIPT = fileURLToPath(new URL('command.js', import.meta.url));
const command = (fault = '', geometry = G) =>
  `"${process.execPath}" "${SCRIPT}" "${geometry}" ${fault}`;
const pair = (fault, geometry = G) => ['--geometry', geometry, '--pair', command(fault, geometry)];
const normsOf = (geometry) =>
  pairNorms(...['strip', 'line'].map((kind) => wasmProjector(geometry, kind)));

describe('the measured verdict', () => {
  const coarse = phantomScan(24, 24, { bins: 12, binSize: 2 });
  const C = file('coarse.json', JSON.stringify(coarse.geometry));
  const data = file(
    'coarse.npy',
    encodePicture({ width: 12, height: 24, values: coarse.sinogram }, 'npy'),
  );
  const moduli = ['--gamma-g', 0.01, '--gamma-f', 1];
  const builtIn = ['--geometry', C, '--backprojector', 'line'];
  const solving = ['reconstruct', data, '--out', at('assessed.npy'), '--assess'];

  test('audit finds the same unstable pair in a command as in the built-in projectors', () => {
    const [own, named] = [pair('', C), builtIn].map(
      (flags) => report('audit', flags, moduli).stability,
    );
    expect([own.status, named.status]).toEqual(['unstable', 'unstable']);
    expect(named.leftmost[0]).toBeLessThan(-0.1);
    expect(own.leftmost[0] / named.leftmost[0]).toBeCloseTo(1, 1);
    expect(own.growth).toBeCloseTo(named.growth, 3);
    expect(cli('audit', builtIn, moduli).stdout).toMatch(
      /Unstable: a mode grows[^]*Not guaranteed/,
    );
    expect(report('audit', builtIn, '--gamma-g', 2, '--gamma-f', 1).stability.status).toBe(
      'stable',
    );
    expect(report('audit', '--geometry', C, '--backprojector', 'exact').stability.status).toBe(
      'stable',
    );
  });

  test('--assess gives the same bias for both, and says it in words', () => {
    const [own, named] = [pair('', C), builtIn].map((flags) =>
      report(solving, flags, '--lambda', 1),
    );
    expect(named.stability).toMatchObject({ status: 'unstable', finding: 'held' });
    expect(named.bias).toBeGreaterThan(0.01);
    expect(own.bias / named.bias).toBeCloseTo(1, 1);
    expect(cli(solving, builtIn, '--lambda', 1).stdout).toMatch(
      /Does it settle\?.*\nHow far off.*\nWhat is proved\?/,
    );
  });

  test('a diverged run is still assessed, and options that do not fit are named', () => {
    const { status, stdout } = cli(solving, builtIn, '--lambda', 0, '--no-nonnegative', '--json');
    expect([status, JSON.parse(stdout)]).toMatchObject([
      3,
      { bias: null, stability: { finding: 'diverging' } },
    ]);
    expect(cli(solving, builtIn, '--slices', '0:1').stderr).toMatch(/--assess.*--slices/);
    expect(cli(solving.slice(0, -1), builtIn, '--effort', 2).stderr).toMatch(
      /--effort needs --assess/,
    );
    expect(cli(solving, '--geometry', C, '--method', 'fbp').stderr).toMatch(
      /--assess has no effect/,
    );
  });

  test('--blend reaches a command’s backprojector', () => {
    const [own, named] = [pair('', C), builtIn].map((flags) =>
      report(solving.slice(0, -1), flags, '--lambda', 1, '--blend', 0.5),
    );
    expect(own.objective / named.objective).toBeCloseTo(1, 3);
    expect(own.warnings.join()).not.toMatch(/--blend has no effect/);
  });
});

/** For a test that does not look at the search for a growing mode. */
const BRIEF = ['--effort', 0.001];

describe('audit', () => {
  test('gives the true norms, counts every call, and saves matrices that read back', () => {
    const save = ['--save-matrices', at('saved')];
    const found = report('audit', pair(), save, BRIEF);
    const expected = normsOf(scan.geometry);
    for (const name in expected) expect(found[name] / expected[name]).toBeCloseTo(1, 4);
    expect(found).toMatchObject({ lowerBound: false, faults: [], warnings: [] });
    expect(found.calls).toBe(Number(readFileSync(`${G}.calls`, 'utf8')));
    expect(report('audit', found.saved, '--geometry', G, BRIEF).mismatch).toBe(found.mismatch);
    expect(cli('audit', pair(), save).stderr).toMatch(/would overwrite/);
  });

  test('names a fault in its text and its report, for a command and for matrices', () => {
    const { stdout } = cli('audit', pair('doubled'), '--save-matrices', at('doubled'), BRIEF);
    expect(stdout).toMatch(/read and verified in \d+ calls[^]*Fault: .*wrong scale/);
    const { faults, warnings } = report('audit', at('doubled/A.npz'), at('doubled/V.npz'), BRIEF);
    expect(faults).toMatchObject([{ kind: 'scale', factor: expect.closeTo(2, 1) }]);
    expect(warnings).toEqual([faults[0].message]);
  });

  test('falls back to a lower bound within its calls, and says why', () => {
    const limited = [...pair('scrambled'), '--pair-calls', 400];
    const found = report('audit', limited);
    expect(found.lowerBound).toBe(true);
    expect(found.calls).toBeLessThanOrEqual(400);
    expect(found.warnings[0]).toMatch(/cannot be read.*lower bounds/);
    expect(cli('audit', limited, '--save-matrices', at('none')).stderr).toMatch(/nothing to save/);
  });

  test.each([
    ['no-such-command-here', /did not start/],
    ['true', /died: it exited with code 0/],
    [command('dies'), /died: it exited with code 7 before it answered call 3/],
    [command('killed'), /died: .*SIGKILL/],
    [command('banner'), /printed text .*"Loading the toolbox"/],
    [command('chatty'), /printed text .*"step 20"/],
    ['yes', /printed text/],
    [command('short'), /too short.*2300 bytes where 2304/],
    [command('long'), /too long.*2308 bytes where 2304/],
    [command('float64'), /float64/],
    [command('nan'), /NaN .*backprojector.* row 1, column 2/],
    [command('clipped'), /projector is not linear.*clipping/],
  ])('says how a command fails: %#', async (text, message) => {
    const running = await startPair(text, scan.geometry, { timeout: 6 });
    try {
      expect(() => inspectPair(running, scan.geometry)).toThrow(message);
    } finally {
      await running.close();
    }
  });
});

// Whatever the command starts holds the standard error that it inherits, which closes only when all have ended.
describe('nothing outlives the run', () => {
  async function ending(text, flags = [], signal = undefined) {
    const words = [CLI, 'audit', '--geometry', G, '--pair', `sleep 200 & echo up >&2; ${text}`];
    const child = spawn(process.execPath, [...words, ...flags], {
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    if (signal) child.stderr.once('data', () => child.kill(signal));
    const [code, killedBy] = await once(child, 'close');
    return { status: code ?? killedBy, stderr };
  }

  test('after success', async () => expect((await ending(command(), BRIEF)).status).toBe(0));
  test('after a timeout', async () => {
    const { status, stderr } = await ending('sleep 200', ['--pair-timeout', '0.3']);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/hangs: .* 0.3 s/)]);
  });
  test.each(['SIGINT', 'SIGKILL'])('after %s', async (signal) => {
    expect((await ending('sleep 200', [], signal)).status).toBe(signal);
  });
});

describe('reconstruct', () => {
  async function run(...words) {
    const found = report('reconstruct', SCAN, ...words, '--out', at('out.npy'));
    const { array } = await readAll(openPath(at('out.npy')));
    return { ...found, image: Float32Array.from(array.values) };
  }

  test.each([
    [[], { backprojector: 'line' }],
    [['--backprojector', 'exact'], {}],
    [['--correct-every', 5], { backprojector: 'line', correctEvery: 5 }],
    [['--steps', 'theorem', '--ridge', 80], { backprojector: 'line', steps: 'theorem', ridge: 80 }],
    [['--method', 'sirt'], { backprojector: 'line', method: 'sirt' }],
    [
      ['--method', 'cgls', '--iterations', 8],
      { backprojector: 'line', method: 'cgls', iterations: 8 },
    ],
    [
      ['--method', 'ab-gmres', '--iterations', 8],
      { backprojector: 'line', method: 'ab-gmres', iterations: 8 },
    ],
  ])('with %j gives what the built-in projectors give', async (words, settings) => {
    const found = await run(pair(), words);
    const { geometry, sinogram } = scan;
    const expected = await reconstruct({ geometry, sinogram }, settings);
    expect(relativeError(found.image, expected.image)).toBeLessThan(3e-3);
    expect(found.projector).toBe('pair');
  });

  test('warns of a fault, and leaves no experiment in a PNG', () => {
    const { warnings } = report('reconstruct', SCAN, pair('doubled'), '--out', at('out.png'));
    expect(warnings).toContainEqual(expect.stringMatching(/wrong scale/));
    expect(experimentInPng(readFileSync(at('out.png')), 'out.png')).toBeUndefined();
  });

  test('an operator with other conventions gives the same image in those', async () => {
    const { geometry, sinogram, truth } = scan;
    const operator = faulty(geometry, 'strip', { flip: 'transposed', factor: 0.01 });
    const own = await reconstruct({ geometry, sinogram, operator });
    const upright = own.image.map((_, i) => 0.01 * own.image[(i % 24) * 24 + Math.floor(i / 24)]);
    const builtIn = await reconstruct({ geometry, sinogram });
    expect(own.status).toBe('converged');
    expect(relativeError(upright, builtIn.image)).toBeLessThan(
      relativeError(builtIn.image, truth) / 4,
    );
    const { warnings } = await reconstruct({ geometry, sinogram, operator }, { method: 'fbp' });
    expect(warnings).toEqual([expect.stringMatching(/conventions/)]);
  });

  test.each([
    [['--pair', 'true'], /--pair needs --geometry/],
    [['--pair-timeout', 1], /--pair-timeout needs --pair/],
    [[...pair(), '--projector', 'line'], /cannot be used with --projector/],
    [[...pair(), '--backprojector', 'line'], /cannot be used with --backprojector line/],
    [[...pair(), '--centre', 'auto'], /--centre: it changes the geometry/],
    [[...pair(), '--slices', '0:1'], /cannot be used with --slices/],
    [
      [...pair('scrambled'), '--pair-calls', 200, '--correct-every', 5],
      /--correct-every.*cannot be read/,
    ],
  ])('refuses what cannot work: %#', (words, message) => {
    const { status, stderr } = cli('reconstruct', SCAN, words, '--out', at('refused.npy'));
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
