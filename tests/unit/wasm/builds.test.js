// These need real worker scripts, and so use the built library.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { reconstruct, relativeError } from '../../../dist/node/index.js';
import { spawnThread } from '../../../dist/node/node.js';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { ballProjections, BALLS, coneGeometry } from '../../support/balls.js';
import { phantomScan } from '../../support/scans.js';

const SETTINGS = { iterations: 12, tolerance: 0, backprojector: 'line', correctEvery: 5 };
const FAN = { beam: 'fan', sourceOrigin: 400, sourceDetector: 400 };

test.each([
  ['parallel', phantomScan(333, 61)],
  ['limited-angle', phantomScan(333, 61, { anglesDeg: equispacedAngles(61, 50, 120) })],
  ['fan', phantomScan(201, 31, FAN)],
  ['cone', { geometry: coneGeometry(53), sinogram: ballProjections(coneGeometry(53), BALLS, 1) }],
  [
    'symmetric fan',
    phantomScan(201, 41, { ...FAN, anglesDeg: equispacedAngles(41, 0, 360, true) }),
  ],
])('a %s run gives the same bits on any number of threads', async (_, scan) => {
  const alone = await reconstruct(scan, SETTINGS);
  for (const threads of [2, 3]) {
    const threaded = await reconstruct(scan, SETTINGS, { threads, spawn: spawnThread });
    expect(threaded.threads).toBe(threads);
    expect(relativeError(threaded.image, alone.image)).toBe(0);
    expect(threaded.last.objective / alone.last.objective).toBeCloseTo(1, 10);
  }
});

test.each([
  { dataTerm: 'weighted', projector: 'joseph' },
  { dataTerm: 'poisson', steps: 'scalar' },
  { dataTerm: 'poisson', regulariser: 'tgv' },
])('%j gives the same bits on any number of threads', async (model) => {
  const scan = phantomScan(333, 61, { sigma: 0 });
  const alone = await reconstruct(scan, { ...SETTINGS, ...model });
  const threaded = await reconstruct(
    scan,
    { ...SETTINGS, ...model },
    { threads: 3, spawn: spawnThread },
  );
  expect([threaded.backend, threaded.threads]).toEqual(['wasm', 3]);
  expect(relativeError(threaded.image, alone.image)).toBe(0);
  expect(threaded.last.objective / alone.last.objective).toBeCloseTo(1, 10);
});

test('a thread that cannot start is an error, not a hang', async () => {
  const spawn = () => Promise.reject(new Error('no more threads'));
  await expect(reconstruct(phantomScan(333, 61), SETTINGS, { threads: 2, spawn })).rejects.toThrow(
    'no more threads',
  );
});

test('the build that fuses multiply and add, as browsers run it, agrees with the strict one', () => {
  const script = `
    import * as studio from '${new URL('../../../dist/node/index.js', import.meta.url)}';
    const source = { ...studio.DEFAULT_EXPERIMENT.source, size: 37, bins: 41, views: 13 };
    const { runs } = await studio.runExperiment({ ...studio.DEFAULT_EXPERIMENT, source, sides: studio.DEFAULT_EXPERIMENT.sides.map((side) => ({ ...side, iterations: 20 })) });
    console.log(JSON.stringify(runs.flatMap(({ image }) => [...image])));`;
  const run = (...flags) =>
    JSON.parse(execFileSync(process.execPath, [...flags, '--input-type=module', '-e', script]));
  // Later versions of Node have relaxed SIMD on, and no such flag.
  const flags = process.versions.node.startsWith('20.') ? ['--experimental-wasm-relaxed-simd'] : [];
  const difference = relativeError(run(...flags), run());
  expect(difference).toBeLessThan(1e-5);
  expect(difference > 0).toBe(flags.length > 0);
});
