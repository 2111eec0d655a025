import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { WasmContext } from '../../../src/backends/wasm/context.ts';
import { wasmEngine } from '../../../src/backends/wasm/engine.ts';
import { operatorNorm } from '../../../src/core/operators/norms.ts';
import { BACKPROJECTORS } from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { fftLength } from '../../../src/core/operators/viewFilter.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { referenceEngine } from '../../support/engines.js';
import { anyGeometry, noise } from '../../support/geometries.js';
import { referenceArray, referenceJson } from '../../support/shared.js';

const fastEngine = (scan, backprojector) =>
  wasmEngine(WasmContext.solo(scan.geometry, { solver: true }), scan, backprojector);

describe.each([
  ['reference', referenceEngine],
  ['WebAssembly', fastEngine],
])('the %s engine', (_, make) => {
  test.each([
    ['exact', 'exact'],
    ['mismatched', 'line'],
  ])('gives the 20 %s iterates of ASTRA', async (name, backprojector) => {
    const scan = {
      geometry: referenceJson('iterates/geometry.json'),
      sinogram: referenceArray('iterates/sinogram.npy'),
    };
    const expected = referenceArray(`iterates/${name}.npy`);
    const engine = make(scan, backprojector);
    engine.configure(
      { dataWeight: 2, lambda: 0.05, ridge: 0.01, epsilon: 0.1, nonnegative: false },
      { tau: 0.04, sigmaQ: 0.04, sigmaP: 0.04, omega: 0.99, relaxation: 1 },
    );
    for (let i = 0; i < 20; i++) {
      await engine.iterate();
      expect(
        relativeError(await engine.image(), expected.subarray(1024 * i, 1024 * (i + 1))),
      ).toBeLessThan(5e-5);
    }
  });
});

const anyRun = fc.record({
  geometry: fc.oneof(anyGeometry('parallel'), anyGeometry('fan')),
  backprojector: fc.constantFrom(...BACKPROJECTORS),
  lambda: fc.constantFrom(0, 0.3, 30),
  epsilon: fc.constantFrom(0, 0.5),
  relaxation: fc.constantFrom(1, 1.8),
  omega: fc.constantFrom(1, 0.9),
  ...Object.fromEntries(
    ['nonnegative', 'masked', 'ramped', 'corrected'].map((flag) => [flag, fc.boolean()]),
  ),
});

test('the WebAssembly engine equals the reference in every variant of the iteration', async () => {
  const property = fc.asyncProperty(
    anyRun,
    async ({
      geometry,
      backprojector,
      lambda,
      epsilon,
      nonnegative,
      relaxation,
      omega,
      ...use
    }) => {
      const strip = referenceProjector(geometry, 'strip');
      const [m, n] = [strip.rows, strip.columns];
      const size = operatorNorm(strip) || 1;
      const mask = use.masked ? Uint8Array.from(noise(m, 2), (value) => value < 1) : undefined;
      const scan = {
        geometry,
        sinogram: noise(m, 1).map((z) => z * size),
        truth: noise(n, 3),
        mask,
      };
      const length = fftLength(geometry.bins);
      const ramp = use.ramped
        ? Float64Array.from({ length }, (_, k) => 0.1 + Math.min(k, length - k) / length)
        : undefined;
      const weights = { dataWeight: 2 / size ** 2, lambda, ridge: 0.1, epsilon, nonnegative };
      const start = {
        x: noise(n, 4),
        q: noise(m, 5).map((q) => q / size),
        p: new Float32Array(2 * n),
      };

      const [fast, plain] = await Promise.all(
        [fastEngine, referenceEngine].map(async (make) => {
          const engine = make(scan, backprojector);
          engine.configure(weights, {
            tau: 0.2,
            sigmaQ: 1 / size ** 2,
            sigmaP: 0.3,
            omega,
            relaxation,
            ramp,
          });
          await engine.setState(start);
          for (let i = 0; i < 5; i++) {
            if (use.corrected && i === 2) await engine.refreshCorrection();
            await engine.iterate();
          }
          return {
            sums: await engine.sums(),
            arrays: { ...(await engine.getState()), image: await engine.image() },
          };
        }),
      );
      for (const name of ['x', 'q', 'p', 'image'])
        expect(relativeError(fast.arrays[name], plain.arrays[name]), name).toBeLessThan(1e-4);
      for (const [name, sum] of Object.entries(plain.sums))
        expect(Math.abs(fast.sums[name] - sum), name).toBeLessThanOrEqual(1e-4 * sum + 1e-9);
    },
  );
  await fc.assert(property, { seed: 11, numRuns: 150 });
});
