import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { checkEngine } from '../../../src/backends/gpu/check/engine.ts';
import { checkedProjector } from '../../../src/backends/gpu/check/projector.ts';
import { createGpuEngine } from '../../../src/backends/gpu/engine.ts';
import { cpuPlatform } from '../../../src/backends/gpu/hostPlatform.ts';
import { createGpuProjector } from '../../../src/backends/gpu/projector.ts';
import { imageLength, sinogramLength } from '../../../src/core/geometry.ts';
import { PROJECTOR_KINDS } from '../../../src/core/operators/operator.ts';
import { ENGINE_CASES, PLAIN } from '../../e2e/gpu-harness/engineCases.js';
import { anyGeometry, noise, square } from '../../support/geometries.js';
import { EDGE_GEOMETRIES } from './cases.js';
import { VOLUME_GEOMETRIES } from './volumeCases.js';

afterEach(() => vi.restoreAllMocks());

const scanOf = (geometry) => ({ geometry, sinogram: noise(sinogramLength(geometry)) });
const SCAN = scanOf(square(8, 12, { bins: 11 }));
const GEOMETRIES = [
  ...Object.values(EDGE_GEOMETRIES),
  ...['parallel', 'fan'].flatMap((beam) => fc.sample(anyGeometry(beam), { seed: 1, numRuns: 2 })),
];

async function checked(scan, backprojector = 'line') {
  const engine = await createGpuEngine(scan, backprojector, 'cpu');
  await checkEngine(engine, scan, backprojector);
  return engine;
}

async function bothWays(geometry, kind = 'strip') {
  const projector = checkedProjector(
    await createGpuProjector(geometry, kind, 'cpu'),
    geometry,
    kind,
  );
  return Promise.allSettled([
    projector.forward(noise(imageLength(geometry))),
    projector.adjoint(noise(sinogramLength(geometry))),
  ]).then((ways) => ways.map(({ reason }) => reason?.message));
}

/** Spoils the results of the kernels that `chosen` picks. Returns the bodies of all, as they come. */
function miscompile(chosen, spoil) {
  const bodies = [];
  const { compile } = cpuPlatform;
  vi.spyOn(cpuPlatform, 'compile').mockImplementation((names, body, shape) => {
    const run = compile(names, body, shape);
    if (!chosen(body, bodies.push(body) - 1)) return run;
    const spoilt = (nested) => nested.map((one) => (one.length ? spoilt(one) : spoil(one)));
    return Object.assign((...args) => spoilt(run(...args)), { kernel: run.kernel });
  });
  return bodies;
}

describe('sound kernels pass', () => {
  test.each(['exact', 'line'])('in an engine with %s, on any geometry', async (backprojector) => {
    for (const geometry of GEOMETRIES)
      await expect(
        checked(scanOf(geometry), backprojector),
        JSON.stringify(geometry),
      ).resolves.toBeDefined();
  });

  test('with a mask, a truth, small units or no data', async () => {
    const empty = { ...SCAN, sinogram: SCAN.sinogram.map(() => 0) };
    for (const scan of [empty, ...Object.values(ENGINE_CASES).map((one) => one.scan)])
      await expect(checked(scan)).resolves.toBeDefined();
  });

  test.each(PROJECTOR_KINDS)('in the %s projector, of an image or a volume', async (kind) => {
    for (const geometry of [...GEOMETRIES, ...Object.values(VOLUME_GEOMETRIES).slice(0, 2)])
      expect(await bothWays(geometry, kind), JSON.stringify(geometry)).toEqual([
        undefined,
        undefined,
      ]);
  });
});

test('a checked engine runs as a new one does', async () => {
  const images = [];
  for (const engine of [await checked(SCAN), await createGpuEngine(SCAN, 'line', 'cpu')]) {
    engine.configure(...PLAIN);
    for (let i = 0; i < 3; i++) await engine.iterate();
    images.push(await engine.image());
  }
  expect(images[0].some(Boolean)).toBe(true);
  expect(images[0]).toEqual(images[1]);
});

describe.each([
  ['off by', (value) => 1.05 * value],
  ['NaN', () => NaN],
  ['blank', () => 0],
])('results that are %s are found', (fault, spoil) => {
  test('in whichever one of the engine’s kernels', async () => {
    const bodies = miscompile(() => false);
    await checked(SCAN);
    expect(bodies.length).toBeGreaterThan(15);
    for (const [index, body] of bodies.entries()) {
      vi.restoreAllMocks();
      // This one only marks the end of a batch.
      if (body === 'return value;') continue;
      miscompile((_, i) => i === index, spoil);
      await expect(checked(SCAN), `${index} ${body}`).rejects.toThrow(
        'failed a check against the CPU',
      );
    }
  });

  test('in both directions of a projector, and named', async () => {
    miscompile(() => true, spoil);
    for (const geometry of [SCAN.geometry, Object.values(VOLUME_GEOMETRIES)[0]]) {
      expect(await bothWays(geometry)).toEqual([
        expect.stringMatching(`its projection .*${fault}`),
        expect.stringMatching(`its backprojection .*${fault}`),
      ]);
    }
  });
});
