import { expect } from '@playwright/test';
import fc from 'fast-check';
import { equispacedAngles } from '../../src/core/geometry.ts';
import { PROJECTOR_KINDS } from '../../src/core/operators/operator.ts';
import { relativeError } from '../../src/core/vector.ts';
import { coneGeometry } from '../support/balls.js';
import { anyGeometry, square } from '../support/geometries.js';
import { projectorCases, referenceArray, referenceJson } from '../support/shared.js';
import { EDGE_GEOMETRIES } from '../unit/gpu/cases.js';
import { OVERSIZED, SMALL_CONE, toleranceOf, VOLUME_GEOMETRIES } from '../unit/gpu/volumeCases.js';
import { ENGINE_CASES, FILTERED, PLAIN, SMALL_SCAN } from './gpu-harness/engineCases.js';
import { test } from './gpu-harness/fixture.js';

const GRAPHICS_MODES = ['webgpu', 'webgl2'];

test('the probe finds both graphics modes, and sees that they are software', async ({
  inWorker,
}) => {
  const renderer = expect.stringMatching(/swiftshader/i);
  expect(await inWorker('probeGraphics')).toEqual(
    GRAPHICS_MODES.map((mode) => ({ mode, hardware: false, renderer })),
  );
});

for (const [seed, mode] of [...GRAPHICS_MODES, 'webasm', 'cpu'].entries()) {
  test.describe(`${mode} projectors`, () => {
    test('match the float64 reference and pass the dot test', async ({ inWorker }) => {
      const random = ['parallel', 'fan'].flatMap((beam) =>
        fc.sample(anyGeometry(beam), { seed, numRuns: 2 }),
      );
      for (const geometry of [...Object.values(EDGE_GEOMETRIES), ...random]) {
        for (const kind of PROJECTOR_KINDS) {
          const result = await inWorker('compareProjector', geometry, kind, mode);
          const label = `${kind} ${JSON.stringify(geometry)}`;
          expect(result.backend).toBe(mode);
          expect(result.forward, label).toBeLessThan(2e-5);
          expect(result.adjoint, label).toBeLessThan(2e-5);
          expect(result.dotTest, label).toBeLessThan(2e-6);
        }
      }
    });

    test("match ASTRA's in every case", async ({ inWorker }) => {
      let compared = 0;
      for (const kind of PROJECTOR_KINDS) {
        for (const { folder, geometry, array } of projectorCases(kind)) {
          const inputs = [array('image'), array('sinogram')];
          const result = await inWorker('project', geometry, kind, mode, ...inputs);
          // The reference fan strip is a mean of 128 lines.
          const tolerance = geometry.beam === 'fan' && kind === 'strip' ? 1e-2 : 5e-4;
          for (const way of ['forward', 'adjoint']) {
            const error = relativeError(result[way], array(`${kind}-${way}`));
            expect(error, `${folder} ${kind} ${way}`).toBeLessThan(tolerance);
          }
          expect(result.backend).toBe(mode);
          compared++;
        }
      }
      expect(compared).toBeGreaterThanOrEqual(22);
    });
  });
}

for (const mode of GRAPHICS_MODES) {
  test.describe(`${mode} volumes`, () => {
    test('match the float64 reference and pass the dot test', async ({ inWorker }) => {
      // Each pair compiles its own shaders, so only the strip sees every geometry.
      for (const [i, [name, geometry]] of Object.entries(VOLUME_GEOMETRIES).entries()) {
        for (const kind of i === 0 ? PROJECTOR_KINDS : i < 5 ? ['strip', 'pixel'] : ['strip']) {
          const result = await inWorker('compareProjector', geometry, kind, mode);
          const label = `${kind}, ${name}`;
          expect(result.backend).toBe(mode);
          expect(result.forward, label).toBeLessThan(toleranceOf(geometry, kind));
          expect(result.adjoint, label).toBeLessThan(toleranceOf(geometry, kind));
          expect(result.dotTest, label).toBeLessThan(2e-6);
        }
      }
    });

    test('give the line integrals of balls', async ({ inWorker }) => {
      const { backend, error } = await inWorker('compareBalls', coneGeometry(5), mode);
      expect(backend).toBe(mode);
      expect(error).toBeLessThan(0.03);
    });

    test('are refused where the device cannot hold them', async ({ inWorker }) => {
      await expect(inWorker('createOversizedProjector', OVERSIZED, mode)).rejects.toThrow(
        /InputError: .*1000 views × 4096 rows × 4096 bins needs .* here allows .* or the CPU/,
      );
    });
  });

  test.describe(`${mode} engine`, () => {
    for (const [backprojector, file] of Object.entries({ exact: 'exact', line: 'mismatched' })) {
      test(`follows the ${file} reference iterates`, async ({ inWorker }) => {
        const geometry = referenceJson('iterates/geometry.json');
        const scan = { geometry, sinogram: referenceArray('iterates/sinogram.npy') };
        const wanted = referenceArray(`iterates/${file}.npy`);
        const result = await inWorker('iterates', scan, backprojector, mode, PLAIN, 20);
        expect(result.backend).toBe(mode);
        expect(result.images.length * result.images[0].length).toBe(wanted.length);
        result.images.forEach((image, i) => {
          const expected = wanted.subarray(i * image.length, (i + 1) * image.length);
          expect(relativeError(image, expected), `iteration ${i + 1}`).toBeLessThan(1e-4);
        });
      });
    }

    for (const [name, { scan, backprojector, calls }] of Object.entries(ENGINE_CASES)) {
      test(`matches the float64 engine: ${name}`, async ({ inWorker }) => {
        const result = await inWorker('compareEngine', scan, backprojector, mode, calls);
        expect(result.backend).toBe(mode);
        // x̃, the three parts of the state, and the eight sums.
        expect(Object.keys(result.errors)).toHaveLength(12);
        for (const [what, error] of Object.entries(result.errors)) {
          expect(error, what).toBeLessThan(1e-4);
        }
      });
    }

    test('iterates on the device, and neither allocates nor compiles once warm', async ({
      inWorker,
    }) => {
      const { iteration, many } = await inWorker('countCalls', SMALL_SCAN, mode, FILTERED);
      expect(Object.keys(iteration)).toEqual([mode]);
      expect(Object.keys(many).toSorted()).toEqual(['reads', mode]);
    });

    test('gives the same bits when its dispatches are split, and so does a volume', async ({
      inWorker,
    }) => {
      for (const [work, args, maxReads] of [
        ['engineResults', [ENGINE_CASES['a fan, with no true image']], 1000],
        ['projections', [coneGeometry(2, SMALL_CONE), 'strip'], 80],
      ]) {
        const whole = await inWorker('countDispatches', work, mode, args);
        const split = await inWorker('countDispatches', work, mode, args, maxReads);
        expect(split.dispatches, work).toBeGreaterThan(2 * whole.dispatches);
        expect(split.results, work).toEqual(whole.results);
      }
    });

    test('is refused, like a projector, if the driver gives wrong values', async ({ inWorker }) => {
      const outcomes = (factor) => inWorker('checksUnder', SMALL_SCAN, mode, factor);
      expect(await outcomes(1)).toEqual(Array(3).fill('resolved'));
      for (const [factor, fault] of [
        [1.01, 'is off by 1%'],
        [NaN, 'holds NaN'],
        [0, 'is blank'],
      ]) {
        const refusal = expect.stringMatching(`failed a check against the CPU: its .* ${fault}`);
        expect(await outcomes(factor)).toEqual(Array(3).fill(refusal));
      }
    });

    test('rejects the next call after a loss, and a new engine works', async ({ inWorker }) => {
      for (const method of [
        'iterate',
        'sums',
        'image',
        'getState',
        'setState',
        'refreshCorrection',
      ]) {
        const outcomes = await inWorker('engineAfterLoss', SMALL_SCAN, mode, PLAIN, method);
        expect(outcomes, method).toEqual(['lost', 'lost']);
      }
      expect(await inWorker('projectorAfterLoss', SMALL_SCAN.geometry, mode)).toBe('lost');
    });

    test('a projector outlives more others than a browser has contexts', async ({ inWorker }) => {
      const sinogram = await inWorker('outliveOthers', square(4, 2), mode, 20);
      expect(relativeError(sinogram, new Float32Array(8).fill(4))).toBeLessThan(1e-6);
    });

    test('names a size that the device cannot hold', async ({ inWorker }) => {
      const geometry = square(8, 1, { bins: 16384, anglesDeg: equispacedAngles(8192) });
      await expect(inWorker('createOversized', geometry, mode)).rejects.toThrow(
        /InputError: .*8192 views × 16384 bins needs .* here allows .* or the CPU/,
      );
    });
  });
}
