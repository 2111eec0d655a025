import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { applyAdjoint, applyForward } from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { encodePng } from '../../../src/io/pngWriter.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { runExperiment } from '../../../src/study/runExperiment.ts';
import { cli, report } from '../../support/cli.js';
import { openPath, readAll, scratchFolder } from '../../support/files.js';
import { noise } from '../../support/geometries.js';
import { phantomScan } from '../../support/scans.js';
import { readFloat32Npy } from '../../support/shared.js';
import { startStudioServer } from '../../support/studioServer.js';

const folder = scratchFolder();
const at = (name) => join(folder, name);
function file(name, contents) {
  writeFileSync(at(name), contents);
  return at(name);
}
const scan = phantomScan(48, 30, { bins: 60, centre: 27 });
const geometry = file('geometry.json', JSON.stringify(scan.geometry));
const sinogram = file('sinogram.npy', encodeNpy(scan.sinogram, [30, 60]));
const out = at('out.npy');

test('project and backproject apply the named operator', () => {
  const oblong = { ...scan.geometry, height: 32 };
  const common = ['--geometry', file('oblong.json', JSON.stringify(oblong)), '--out', out];
  const image = noise(48 * 32);
  expect(
    report(
      'project',
      file('image.npy', encodeNpy(image, [32, 48])),
      '--projector',
      'joseph',
      common,
    ).shape,
  ).toEqual([30, 60]);
  expect(
    relativeError(readFloat32Npy(out), applyForward(referenceProjector(oblong, 'joseph'), image)),
  ).toBeLessThan(1e-5);
  expect(report('backproject', sinogram, '--projector', 'pixel', common).shape).toEqual([32, 48]);
  expect(
    relativeError(
      readFloat32Npy(out),
      applyAdjoint(referenceProjector(oblong, 'pixel'), scan.sinogram),
    ),
  ).toBeLessThan(1e-5);
});

test('given numbers reach the solver as they are, and the report has its fields', async () => {
  const flags =
    '--lambda 0.4 --data-weight 2 --ridge 0.1 --epsilon 0.05 --no-nonnegative --steps scalar --backprojector line --correct-every 4 --iterations 25 --tolerance 0';
  const result = report(
    'reconstruct',
    sinogram,
    '--geometry',
    geometry,
    flags.split(' '),
    '--out',
    out,
  );
  const settings = {
    lambda: 0.4,
    dataWeight: 2,
    ridge: 0.1,
    epsilon: 0.05,
    nonnegative: false,
    steps: 'scalar',
    backprojector: 'line',
    correctEvery: 4,
    iterations: 25,
    tolerance: 0,
  };
  const expected = await reconstruct(scan, settings);
  expect(readFloat32Npy(out)).toEqual(expected.image);
  expect(result).toMatchObject({
    status: 'limit',
    iterations: 25,
    objective: expected.last.objective,
    centre: 27,
    warnings: [],
  });
  expect(result.solveSeconds).toBeGreaterThan(0);
});

test('angles come from a range, a negative range or a file, and the centre is found', async () => {
  report('reconstruct', sinogram, '--geometry', geometry, '--out', out);
  const list = file('angles.txt', scan.geometry.anglesDeg.join('\n'));
  for (const angles of ['0:180', '-360:-186:inclusive', list]) {
    const result = report(
      'reconstruct',
      sinogram,
      '--angles',
      angles,
      '--size',
      48,
      '--pixel-size',
      1,
      '--out',
      at('out.tif'),
    );
    expect(Math.abs(result.centre - 27)).toBeLessThan(0.5);
    expect(
      relativeError((await readAll(openPath(at('out.tif')))).image.values, readFloat32Npy(out)),
    ).toBeLessThan(0.05);
  }
});

test('a diverged run exits with 3, says why and writes nothing', () => {
  const manual = '--steps manual --tau 1 --sigma 1 --no-nonnegative --json'.split(' ');
  const { status, stdout, stderr } = cli(
    'reconstruct',
    sinogram,
    '--geometry',
    geometry,
    manual,
    '--out',
    at('never.npy'),
  );
  expect([status, JSON.parse(stdout).status, existsSync(at('never.npy'))]).toEqual([
    3,
    'diverged',
    false,
  ]);
  expect(stderr).toMatch(/too long[^]*Diverged at iteration/);
});

test.each([
  ['a missing file', ['reconstruct', at('absent.npy'), '--out', out], /absent\.npy/],
  [
    'a truncated file',
    ['reconstruct', file('cut.npy', readFileSync(sinogram).subarray(0, 500)), '--out', out],
    /cut\.npy.*(truncated|damaged)/,
  ],
  [
    'angles that fit no axis',
    ['reconstruct', sinogram, '--angles', file('seven.txt', '0\n1\n2\n3\n4\n5\n6'), '--out', out],
    /(?=.*\b7\b)(?=.*\b30\b)/,
  ],
  ['an absurd size', ['reconstruct', sinogram, '--size', 1e6, '--out', out], /“size”.*8192/],
  [
    'a word for a number',
    ['reconstruct', sinogram, '--lambda', 'big', '--out', out],
    /--lambda.*'big'/,
  ],
  ['an unknown format', ['reconstruct', sinogram, '--out', at('out.bmp')], /\.npy, \.tif or \.png/],
  [
    'the input as the output',
    ['reconstruct', sinogram, '--out', sinogram],
    /one of the input files/,
  ],
  [
    'steps that do not exist',
    [
      'reconstruct',
      sinogram,
      '--geometry',
      geometry,
      '--steps',
      'theorem',
      '--backprojector',
      'line',
      '--out',
      out,
    ],
    /λ₂\/λ₀/,
  ],
  ['τ without its rule', ['reconstruct', sinogram, '--tau', 1, '--out', out], /go together/],
  [
    'a wrong shape',
    ['project', sinogram, '--geometry', geometry, '--out', out],
    /48 × 48.*30 × 60/,
  ],
  [
    'broken JSON',
    ['project', sinogram, '--geometry', file('bad.json', '{"beam":'), '--out', out],
    /bad\.json.*not valid JSON/,
  ],
  [
    'a newer experiment',
    ['run', file('new.json', '{"version":7}'), '--out', at('run')],
    /“version” is 7/,
  ],
  ['no --out', ['reconstruct', sinogram], /--out/],
  ['a misspelt command', ['reconstrut', sinogram], /"reconstrut" is not a command/],
])('%s exits with 2 and names the cause', (_, args, message) => {
  const { status, stdout, stderr } = cli(args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('an option that the method cannot use is a warning', () => {
  const { warnings } = report(
    'reconstruct',
    sinogram,
    '--geometry',
    geometry,
    '--method',
    'fbp',
    '--lambda',
    1,
    '--out',
    out,
  );
  expect(warnings).toEqual(['--lambda has no effect on the result of fbp.']);
});

test('inspect tells what the file holds and what is inferred', () => {
  expect(report('inspect', sinogram)).toMatchObject({
    format: 'NPY',
    views: 30,
    columns: 60,
    missing: ['angles'],
  });
  expect(cli('inspect', sinogram, '--angles', '0:180').stdout).toMatch(
    /30 × 60 +float32[^]*--centre +2[67]\.?\d* +inferred/,
  );
});

test('run gives the results of the saved experiment, from its JSON or its PNG', async () => {
  const saved = fileURLToPath(new URL('../../saved/v1.json', import.meta.url));
  const { runs } = await runExperiment(JSON.parse(readFileSync(saved, 'utf8')));
  const first = report('run', saved, '--out', at('first'));
  report('run', at('first/left.png'), '--out', at('second'));
  expect(readFloat32Npy(at('first/left.npy'))).toEqual(runs[0].image);
  expect(readFloat32Npy(at('second/right.npy'))).toEqual(runs[1].image);
  expect(readFileSync(at('first/curves.csv'), 'utf8').trim().split('\n')).toHaveLength(
    1 + first.runs[0].iterations + first.runs[1].iterations,
  );
});

test('run takes a link with a view, and of a single reconstruction writes only the left', () => {
  const fields = 'v=2&source.size=16&source.bins=16&left.iterations=3&single=true&view.zoom=2';
  const { runs } = report('run', `http://127.0.0.1/#${fields}`, '--out', at('linked'));
  expect(runs.map(({ side, iterations }) => [side, iterations])).toEqual([['left', 3]]);
  expect(readFloat32Npy(at('linked/left.npy'))).toHaveLength(256);
});

test('a PNG from reconstruct can be run again beside its data', () => {
  const { objective } = report(
    'reconstruct',
    sinogram,
    '--angles',
    '0:180',
    '--out',
    at('slice.png'),
  );
  expect(report('run', at('slice.png'), '--out', at('again')).runs[0].objective).toBe(objective);
});

test('serve gives the page, isolated, and nothing beside it', async () => {
  const { url, stop } = await startStudioServer();
  try {
    const page = await fetch(url);
    expect(await page.text()).toContain('Adjoint Studio');
    expect(page.headers.get('cross-origin-embedder-policy')).toBe('require-corp');
    expect((await fetch(`${url}..%2fnode/cli.js`)).status).toBe(404);
    expect(cli('serve', '--port', new URL(url).port)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/cannot be used/),
    });
  } finally {
    stop();
  }
});

test('counts with no flat are told from line integrals though the beam fades at its edges', () => {
  const fading = (i) => 1 - 0.2 * (((i % 60) - 29.5) / 29.5) ** 4;
  const pin = (i) => (Math.abs((i % 60) - 29.5) < 3 ? 0.2 : 1);
  const counts = Uint16Array.from(
    { length: 1800 },
    (_, i) => 27_000 * fading(i) * pin(i) + (i % 7),
  );
  const png = file('counts.png', encodePng({ width: 60, height: 30, channels: 1, data: counts }));
  expect(report('inspect', png).findings.values.value).toBe('counts');
});
