import { describe, expect, test } from 'vitest';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { applyAdjoint, applyForward } from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { parseGeometry } from '../../../src/core/parseGeometry.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { hasShared, projectorCases } from '../../support/shared.js';

describe.each([
  ['reference', referenceProjector],
  ['WebAssembly', wasmProjector],
])('%s projectors', (_, projector) => {
  test.skipIf(!hasShared).each(['strip', 'line', 'joseph'])(
    "%s matches ASTRA's in every case",
    (kind) => {
      const cases = projectorCases(kind);
      expect(cases.length).toBeGreaterThanOrEqual(6);
      for (const { folder, geometry, array } of cases) {
        const operator = projector(parseGeometry(geometry), kind);
        // The reference fan strip is a mean of 128 lines.
        const tolerance = geometry.beam === 'fan' && kind === 'strip' ? 1e-2 : 5e-4;
        const forward = applyForward(operator, array('image'));
        const adjoint = applyAdjoint(operator, array('sinogram'));
        expect(relativeError(forward, array(`${kind}-forward`)), folder).toBeLessThan(tolerance);
        expect(relativeError(adjoint, array(`${kind}-adjoint`)), folder).toBeLessThan(tolerance);
      }
    },
  );
});
