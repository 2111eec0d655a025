import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { WasmContext } from '../../../src/backends/wasm/context.ts';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import {
  applyAdjoint,
  applyForward,
  PROJECTOR_KINDS,
} from '../../../src/core/operators/operator.ts';
import { anyGeometry, noise, square } from '../../support/geometries.js';
import { expectMatch } from './support.js';

const KERNELS = [...PROJECTOR_KINDS, 'fbp'];

// The fan places its rays in float32, which a ray nearly along the grid magnifies.
describe.each([
  ['parallel', 5e-6],
  ['fan', 5e-4],
])('%s beam', (beam, tolerance) => {
  test.each(KERNELS)('%s equals the reference and passes the dot test', (kernel) => {
    const property = fc.property(anyGeometry(beam), (g) => expectMatch(g, kernel, tolerance));
    fc.assert(property, { seed: 7, numRuns: 150 });
  });
});

test.each([
  ['bins 200 times narrower than pixels', square(5, 7, { bins: 1500, binSize: 1 / 200 })],
  ['bins 200 times wider than pixels', square(300, 5, { bins: 3, binSize: 200, centre: 1.1 })],
  ['views a hair off the axes', square(300, 1, { anglesDeg: [1e-9, 1e-4, 0.1, 90.2, 45 + 1e-9] })],
  ['a detector that sees a corner only', square(40, 9, { bins: 10, centre: -15 })],
  ['an image that is projected in bands', square(1100, 1, { anglesDeg: [20, 100] })],
  ['a long thin image', square(3, 9, { height: 500, bins: 400 })],
])('stays accurate with %s', (_, geometry) => {
  for (const kernel of KERNELS) expectMatch(geometry, kernel, 2e-5);
});

test('a fan whose source almost touches the image', () => {
  const geometry = square(16, 9, { beam: 'fan', sourceOrigin: 12.5, sourceDetector: 20, bins: 60 });
  for (const kernel of KERNELS) expectMatch(geometry, kernel, 1e-4);
});

test('a detector that misses the image reads zero', () => {
  const operator = wasmProjector(square(8, 6, { centre: 9000, binSize: 100 }), 'strip');
  expect(applyForward(operator, noise(64))).toEqual(new Float32Array(48));
  expect(applyAdjoint(operator, noise(48))).toEqual(new Float32Array(64));
});

test('views beyond the plan budget give the same bits', () => {
  const geometry = square(33, 20);
  const [all, some] = [undefined, 30_000].map((planBudget) =>
    WasmContext.solo(geometry, { planned: ['strip'], planBudget }),
  );
  expect(some.layout.plannedViews).toBeGreaterThan(0);
  expect(some.layout.plannedViews).toBeLessThan(20);
  const [a, b] = [all, some].map((context) => context.projector('strip'));
  expect(applyForward(b, noise(33 * 33))).toEqual(applyForward(a, noise(33 * 33)));
  expect(applyAdjoint(b, noise(660))).toEqual(applyAdjoint(a, noise(660)));
});

test('an array of the wrong length is refused', () => {
  expect(() => applyForward(wasmProjector(square(8, 3), 'strip'), noise(60))).toThrow(
    /60 values where 64/,
  );
});

test('a memory that is given back is used again, as good as new', () => {
  const first = WasmContext.solo(square(30, 9), { planned: ['strip'] });
  new Float32Array(first.buffer).fill(NaN);
  first.dispose();
  const second = WasmContext.solo(square(21, 7), { planned: ['strip'] });
  expect(second.buffer).toBe(first.buffer);
  expect(applyForward(second.projector('strip'), noise(441))).toEqual(
    applyForward(wasmProjector(square(21, 7), 'strip'), noise(441)),
  );
});
