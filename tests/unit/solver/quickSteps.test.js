import { afterEach, expect, test, vi } from 'vitest';
import { WasmContext } from '../../../src/backends/wasm/context.ts';
import { wasmEngine } from '../../../src/backends/wasm/engine.ts';
import { spawnThread } from '../../../dist/node/node.js';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { equispacedAngles, goldenAngles } from '../../../src/core/geometry.ts';
import { dualGain } from '../../../src/core/models/engine.ts';
import { DEFAULT_MODEL } from '../../../src/core/models/model.ts';
import {
  coarseCopy,
  filteredNorm,
  taperedRamp,
  taperViews,
} from '../../../src/core/models/ramp.ts';
import { gradientOf } from '../../../src/core/operators/gradient.ts';
import { applyAdjoint, applyForward } from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { createViewFilter } from '../../../src/core/operators/viewFilter.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { shapeOf } from '../../../src/core/volume/geometry.ts';
import { QuickControl } from '../../../src/reconstruction/methods/quickControl.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { ImagingSystem } from '../../../src/reconstruction/system.ts';
import { noise, square } from '../../support/geometries.js';
import { fanOf, objectScan } from '../../support/objectScans.js';

afterEach(() => vi.restoreAllMocks());

const relaxed = (from, to, share) => from.map((value, i) => value + share * (to[i] - value));
const filterOf = (geometry) => taperedRamp(geometry, wasmProjector(coarseCopy(geometry), 'strip'));

/** The formulas of core/models/engine.ts, from x with zero duals. Gives x̃. */
function plainIterations({ geometry, sinogram }, weights, steps, start, count) {
  const { lambda, epsilon, ridge, dataWeight, nonnegative } = weights;
  const { tau, inner, relaxation, ramp, taper } = steps;
  const projector = referenceProjector(geometry, 'strip');
  const gradient = gradientOf(shapeOf(geometry));
  const filter = createViewFilter(
    ramp.map((height) => dualGain(steps, weights, height)),
    geometry.bins,
  );
  const n = start.length;
  function dualStep(p, image, sigma) {
    const free = applyForward(gradient, image).map(
      (g, i) => (p[i] + sigma * g) / (1 + sigma * epsilon),
    );
    const length = (i) => Math.hypot(free[i], free[n + i], free[2 * n + i] ?? 0);
    return free.map((v, i) => v / Math.max(1, length(i % n) / lambda));
  }
  let [x, u, q, p] = [
    start,
    start,
    new Float64Array(sinogram.length),
    new Float64Array(gradient.rows),
  ];
  for (let k = 0; k < count; k++) {
    const back = applyAdjoint(projector, q);
    for (let step = 0; step <= inner.count; step++) {
      if (step > 0) p = dualStep(p, u, inner.sigma);
      const aim = applyAdjoint(gradient, p).map(
        (d, i) => (x[i] - tau * (back[i] + d)) / (1 + tau * ridge),
      );
      u = relaxed(u, aim, inner.share).map((value) => (nonnegative ? Math.max(0, value) : value));
    }
    const xBar = relaxed(x, u, 2);
    const r = applyForward(projector, xBar).map(
      (value, i) => value - sinogram[i] - q[i] / dataWeight,
    );
    taperViews(r, geometry.bins, taper);
    filter(r, r);
    taperViews(r, geometry.bins, taper);
    q = q.map((value, i) => value + relaxation * r[i]);
    p = relaxed(p, dualStep(p, xBar, steps.sigmaP), relaxation);
    x = relaxed(x, u, relaxation);
  }
  return u;
}

test.each([
  [13, 9, true, 1, 1],
  [12, 17, false, 1, 1],
  [22, 26, true, 2, 1],
  [13, 9, true, 2, 5],
])(
  'inner steps and the taper follow their formulas: %i × %i, x ≥ 0 %s, %i threads, %i slices',
  async (width, height, nonnegative, threads, depth) => {
    const plane = square(20, 11, { width, height });
    const geometry = depth > 1 ? { ...plane, beam: 'stack', depth } : plane;
    const rays = 20 * 11 * depth;
    const scan = { geometry, sinogram: Float32Array.from(noise(rays, 1), (value) => 5 + value) };
    const weights = { lambda: 0.4, epsilon: 0.05, ridge: 0.3, dataWeight: 2, nonnegative };
    const inner = { count: 3, share: 0.5, sigma: 5 };
    const steps = {
      ...filterOf(plane),
      taper: 3,
      tau: 0.1,
      sigmaQ: 10,
      sigmaP: 0.4,
      omega: 1,
      relaxation: 1.4,
      inner,
    };
    const x = Float32Array.from(noise(width * height * depth, 2));
    const options = { solver: DEFAULT_MODEL };
    const context =
      threads > 1
        ? await WasmContext.threaded(geometry, options, threads, spawnThread)
        : WasmContext.solo(geometry, options);
    const engine = wasmEngine(context, scan, 'exact');
    engine.configure(weights, steps);
    await engine.setState({
      x,
      q: new Float32Array(rays),
      p: new Float32Array(shapeOf(geometry).length * x.length),
    });
    for (let k = 0; k < 5; k++) await engine.iterate();
    const image = await engine.image();
    context.dispose();
    expect(relativeError(image, plainIterations(scan, weights, steps, x, 5))).toBeLessThan(1e-4);
  },
);

test.each([
  ['a half turn', {}],
  ['a full turn', { anglesDeg: equispacedAngles(24, 0, 360) }],
  ['uneven views', { anglesDeg: goldenAngles(20) }],
  ['a wedge', { anglesDeg: equispacedAngles(20, 20, 30) }],
  ['an axis off centre', { centre: 40 }],
  ['a close fan', { ...fanOf(120), anglesDeg: equispacedAngles(21, 0, 360) }],
])('the coarse copy gives the ramp’s norm within what the steps allow: %s', (_, changes) => {
  const geometry = square(130, 24, changes);
  const norm = filteredNorm(wasmProjector(geometry, 'strip'), 130, filterOf(geometry), {
    maxSteps: 25,
  });
  expect(norm).toBeGreaterThan(0.75);
  expect(norm).toBeLessThan(1.15);
});

test('a dense scan takes under 20 projections each way, all in', async () => {
  const scan = objectScan('slopes', 128, 96);
  const spies = ['project', 'backproject'].map((name) => vi.spyOn(WasmContext.prototype, name));
  expect((await reconstruct(scan)).status).toBe('converged');
  for (const { mock } of spies) {
    const fullSize = mock.contexts.filter(({ geometry }) => geometry.width === 128);
    expect(fullSize.length).toBeGreaterThan(4);
    expect(fullSize.length).toBeLessThan(20);
  }
});

test.each([1.4, 10])(
  'a norm that is %d times too low costs time, and not the result',
  async (factor) => {
    const scan = objectScan('shepp-logan', 32, 24);
    const limit = await reconstruct(scan, { tolerance: 3e-5 });
    const { ramp, taper } = filterOf(scan.geometry);
    const steep = { ramp: ramp.map((height) => factor * height), taper };
    vi.spyOn(ImagingSystem.prototype, 'taperedRamp', 'get').mockReturnValue(steep);
    const { status, image, warnings } = await reconstruct(scan);
    expect([status, warnings]).toEqual(['converged', []]);
    expect(relativeError(image, limit.image)).toBeLessThan(0.01);
  },
);

test.each([
  ['falls', (k) => 1 / k, undefined],
  ['rests at rounding error', () => 1e-7, undefined],
  ['grows', (k) => 1.1 ** k, 28],
  ['stalls', () => 0.01, 254],
])('the quick steps are given up only if need be: the move %s', (_, move, expected) => {
  const control = new QuickControl({ first: { tau: 1 }, next() {} });
  const iterations = Array.from({ length: 400 }, (__, k) => k + 1);
  const failsAt = iterations.find((k) => {
    control.review(k, { imageStep: move(k) ** 2, image: 1 });
    return control.failed;
  });
  expect(failsAt).toBe(expected);
});
