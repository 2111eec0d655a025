import { expect, test } from 'vitest';
import {
  addGaussianNoise,
  applyForward,
  createProjector,
  InputError,
  reconstruct,
  relativeError,
} from '../../../src/index.ts';
import { square } from '../../support/geometries.js';
import { independentMinimiser } from '../../support/minimiser.js';
import { phantomScan } from '../../support/scans.js';

const SCAN = phantomScan(32, 24);
const [strip, line] = ['strip', 'line'].map((kind) => createProjector(SCAN.geometry, kind));
const OWN = {
  sinogram: SCAN.sinogram,
  truth: SCAN.truth,
  shape: [32, 32],
  viewLength: 32,
  operator: strip,
};
const WEIGHTS = { lambda: 0.3, ridge: 0.01, epsilon: 0.03 };

test('an own operator gets automatic weights, steps, stopping and progress', async () => {
  const seen = [];
  const run = await reconstruct(
    OWN,
    {},
    { onProgress: ({ iteration }) => void seen.push(iteration) },
  );
  const builtIn = await reconstruct(SCAN);
  expect([run.status, run.backend, run.warnings]).toEqual(['converged', 'reference', []]);
  expect(seen).toEqual(run.curve.map(({ iteration }) => iteration));
  expect(run.weights.lambda / builtIn.weights.lambda).toBeCloseTo(1, 0.3);
  expect(relativeError(run.image, (await reconstruct(SCAN, run.weights)).image)).toBeLessThan(2e-3);
  expect(run.last.gap).toBeLessThan(1e-2 * run.last.objective);
});

test.each([
  ['a function', { backprojector: line.adjoint }],
  ['an operator', { backprojector: line }],
  [
    'a function, with a geometry',
    { backprojector: line.adjoint, geometry: SCAN.geometry, shape: undefined },
  ],
])(
  'an own backprojector as %s gives the mismatched limit, and is corrected or set aside on request',
  async (_, own) => {
    const [exact, mismatched] = await Promise.all(
      ['exact', 'line'].map((backprojector) => reconstruct(SCAN, { ...WEIGHTS, backprojector })),
    );
    const run = (settings) => reconstruct({ ...OWN, ...own }, { ...WEIGHTS, ...settings });
    const { image, bound } = await run({});
    expect(relativeError(image, mismatched.image)).toBeLessThan(2e-3);
    expect(bound / mismatched.bound).toBeCloseTo(1, 1);
    expect(relativeError((await run({ correctEvery: 5 })).image, exact.image)).toBeLessThan(2e-3);
    expect(relativeError((await run({ backprojector: 'exact' })).image, exact.image)).toBeLessThan(
      2e-3,
    );
  },
);

test('without a true adjoint a run converges, and claims no gap', async () => {
  const { rows, columns, forward } = strip;
  const expected = (await reconstruct(SCAN, { ...WEIGHTS, backprojector: 'line' })).image;
  const honest = await reconstruct(
    { ...OWN, operator: { rows, columns, forward }, backprojector: line.adjoint },
    WEIGHTS,
  );
  const mistaken = await reconstruct(
    { ...OWN, operator: { rows, columns, forward, adjoint: line.adjoint } },
    WEIGHTS,
  );
  for (const { image, last } of [honest, mistaken]) {
    expect(relativeError(image, expected)).toBeLessThan(2e-3);
    expect(last.gap).toBeUndefined();
  }
  expect([honest.warnings, mistaken.warnings]).toEqual([
    [],
    [expect.stringMatching(/not its transpose/)],
  ]);
});

test.each(['sirt', 'cgls', 'ab-gmres', 'ba-gmres'])('%s runs on own operators', async (method) => {
  const own = await reconstruct({ ...OWN, backprojector: line }, { method });
  expect(own.image).toEqual((await reconstruct(SCAN, { method, backprojector: 'line' })).image);
});

/** Slices of a volume, each projected on its own. */
function stackOf(slice, depth) {
  const each = (apply, from, to) => (input, out) => {
    for (let k = 0; k < depth; k++)
      apply(input.subarray(k * from, (k + 1) * from), out.subarray(k * to, (k + 1) * to));
  };
  const { rows, columns } = slice;
  return {
    rows: depth * rows,
    columns: depth * columns,
    forward: each(slice.forward, columns, rows),
    adjoint: each(slice.adjoint, rows, columns),
  };
}

test.each(['tv', 'tgv'])('%s reaches the minimiser in three dimensions', async (regulariser) => {
  const geometry = square(8, 6, { width: 7 });
  const shape = [4, 8, 7];
  const operator = stackOf(createProjector(geometry, 'strip'), 4);
  const truth = new Float32Array(224).map(
    (_, i) => Math.max(0, (i % 7) - 2) * (1 + Math.floor(i / 56)),
  );
  const scan = {
    shape,
    operator,
    viewLength: 8,
    sinogram: addGaussianNoise(applyForward(operator, truth), 0.5, 1),
  };
  const run = await reconstruct(scan, { regulariser, lambda: 1, ridge: 0.05, epsilon: 0.1 });
  const best = independentMinimiser(scan, operator, shape, { regulariser, ...run.weights });
  expect(run.status).toBe('converged');
  expect(relativeError(run.image, best.image)).toBeLessThan(5e-3);
});

test('an operator that is no projector is solved too: denoising a signal, with λ from the data', async () => {
  const copy = (x, out) => out.set(x);
  const operator = { rows: 900, columns: 900, forward: copy, adjoint: copy };
  const truth = new Float32Array(900).map((_, i) => Math.floor(i / 100) % 2);
  const sinogram = addGaussianNoise(truth, 0.2, 1);
  for (const lambda of ['auto', 'cv']) {
    const { image } = await reconstruct({ shape: [900], operator, sinogram }, { lambda });
    expect(relativeError(image, truth)).toBeLessThan(0.5 * relativeError(sinogram, truth));
  }
});

test.each([
  [{ shape: [32, 31] }, {}, /32 × 31 has 992 values, but the operator takes 1024/],
  [{ shape: undefined }, {}, /shape is missing/],
  [{ viewLength: 100 }, {}, /view length must divide/],
  [{ sinogram: new Float32Array(5) }, {}, /5 values where 768/],
  [{ operator: { ...strip, rows: 1.5 } }, {}, /“rows” must be a whole number/],
  [{ operator: { ...strip, adjoint: undefined } }, {}, /needs a backprojector/],
  [
    { operator: { ...strip, forward: (x) => applyForward(strip, x) } },
    {},
    /must overwrite its second argument/,
  ],
  [
    { backprojector: (_, out) => out.fill(Infinity) },
    {},
    /backprojector’s result .* holds Infinity/,
  ],
  [{ backprojector: { ...line, rows: 1024, columns: 768 } }, {}, /transposed/],
  [{ backprojector: 'line' }, {}, /must be an operator/],
  [{}, { backprojector: 'line' }, /names a built-in projector/],
  [{}, { method: 'fbp' }, /FBP needs a geometry/],
  [{ backprojector: line.adjoint }, { steps: 'theorem' }, /with their transposes/],
  [
    { operator: { ...strip, adjoint: undefined }, backprojector: line },
    { correctEvery: 5 },
    /needs the exact adjoint/,
  ],
])('a fault in own operators is named: %#', async (changes, settings, message) => {
  const error = await reconstruct({ ...OWN, ...changes }, settings).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
