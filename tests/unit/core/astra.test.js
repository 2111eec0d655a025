import { describe, expect, test } from 'vitest';
import { WasmContext } from '../../../src/backends/wasm/context.ts';
import { wasmEngine } from '../../../src/backends/wasm/engine.ts';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { DEFAULT_MODEL } from '../../../src/core/models/model.ts';
import { applyAdjoint, applyForward } from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { parseGeometry } from '../../../src/core/parseGeometry.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { referenceEngine } from '../../support/engines.js';
import { projectorCases, referenceArray, referenceJson } from '../../support/shared.js';

/** The agreement that the README claims, as a relative L2 difference. */
const CLAIMED = { parallel: 1e-4, fan: 5e-4 };

describe.each([
  ['reference', referenceProjector],
  ['WebAssembly', wasmProjector],
])('%s projectors', (_, projector) => {
  test.each([
    ['strip', 8],
    ['line', 8],
    ['joseph', 6],
  ])("%s matches ASTRA's in every case", (kind, count) => {
    const cases = projectorCases(kind);
    expect(cases).toHaveLength(count);
    for (const { folder, geometry, array } of cases) {
      const operator = projector(parseGeometry(geometry), kind);
      const tolerance = CLAIMED[geometry.beam];
      const forward = applyForward(operator, array('image'));
      const adjoint = applyAdjoint(operator, array('sinogram'));
      expect(relativeError(forward, array(`${kind}-forward`)), folder).toBeLessThan(tolerance);
      expect(relativeError(adjoint, array(`${kind}-adjoint`)), folder).toBeLessThan(tolerance);
    }
  });
});

const fastEngine = (scan, backprojector) =>
  wasmEngine(WasmContext.solo(scan.geometry, { solver: DEFAULT_MODEL }), scan, backprojector);

describe.each([
  ['reference', referenceEngine],
  ['WebAssembly', fastEngine],
])('the %s engine', (_, createEngine) => {
  test.each([
    ['exact', 'exact'],
    ['mismatched', 'line'],
  ])("gives the 20 %s iterates of ASTRA's matrices", async (name, backprojector) => {
    const geometry = referenceJson('iterates/geometry.json');
    const pixels = geometry.width * geometry.height;
    const iterates = referenceArray(`iterates/${name}.npy`);
    expect(iterates).toHaveLength(20 * pixels);
    const scan = { geometry, sinogram: referenceArray('iterates/sinogram.npy') };
    const engine = createEngine(scan, backprojector);
    engine.configure(
      { dataWeight: 2, lambda: 0.05, ridge: 0.01, epsilon: 0.1, nonnegative: false },
      { tau: 0.04, sigmaQ: 0.04, sigmaP: 0.04, omega: 0.99, relaxation: 1 },
    );
    for (let i = 0; i < 20; i++) {
      await engine.iterate();
      const expected = iterates.subarray(i * pixels, (i + 1) * pixels);
      expect(relativeError(await engine.image(), expected), `iteration ${i + 1}`).toBeLessThan(
        5e-5,
      );
    }
  });
});
