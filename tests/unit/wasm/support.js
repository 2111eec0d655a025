import { expect } from 'vitest';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { applyAdjoint, applyForward, dotTest } from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { noise } from '../../support/geometries.js';

/** Holds a fast kernel to the reference in both directions, and to its own transpose. */
export function expectMatch(geometry, kernel, tolerance) {
  const [fast, plain] = [wasmProjector, referenceProjector].map((make) => make(geometry, kernel));
  const [x, y] = [noise(fast.columns, 1), noise(fast.rows, 2)];
  // The adjoint goes first: whatever it leaves in the padding must not reach the projection.
  expect(relativeError(applyAdjoint(fast, y), applyAdjoint(plain, y))).toBeLessThan(tolerance);
  expect(relativeError(applyForward(fast, x), applyForward(plain, x))).toBeLessThan(tolerance);
  expect(dotTest(fast)).toBeLessThan(2e-6);
}
