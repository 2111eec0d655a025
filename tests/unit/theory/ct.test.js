import { describe, expect, test } from 'vitest';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { addGaussianNoise } from '../../../src/core/noise.ts';
import { applyForward } from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { drawPhantom } from '../../../src/core/phantoms/phantoms.ts';
import { primalDual } from '../../../src/core/solvers/primalDual.ts';
import { ctErrorBound, ctNorms, ctVerdict, theoremSteps } from '../../../src/core/theory/ct.ts';
import { ctProblem } from '../../../src/core/theory/ctProblem.ts';
import { addScaled, distance, relativeError } from '../../../src/core/vector.ts';
import { referenceEngine } from '../../support/engines.js';
import { square } from '../../support/geometries.js';
import {
  hasShared,
  referenceArray,
  referenceJson,
  sharedArray,
  sharedJson,
} from '../../support/shared.js';

const paperWeights = { dataWeight: 1, lambda: 1.2, ridge: 0.01, epsilon: 0.01, nonnegative: false };
const paperNorms = { strip: 123.73, back: 123.75, mismatch: 14.09 };

function simulate(geometry) {
  const truth = drawPhantom('shepp-logan', geometry.width);
  const clean = applyForward(wasmProjector(geometry, 'strip'), truth);
  return { geometry, sinogram: addGaussianNoise(clean, 0.15, 1) };
}

test('the norms on the paper’s geometry', { timeout: 30000 }, () => {
  const norms = ctNorms(square(400, 40), 'line', wasmProjector);
  for (const name in paperNorms) expect(norms[name] / paperNorms[name]).toBeCloseTo(1, 3);
});

test.skipIf(!hasShared)('the paper’s bound is 7593 against a distance of 0.863', () => {
  const geometry = sharedJson('reference/paper/geometry.json');
  const [strip, line] = ['strip', 'line'].map((kind) => wasmProjector(geometry, kind));
  const limit = sharedArray('reference/paper/mismatched-fixed-point.npy');
  const q = addScaled(applyForward(strip, limit), -1, sharedArray('reference/paper/sinogram.npy'));
  expect(ctErrorBound(strip, line, q, paperWeights) / 7593).toBeCloseTo(1, 2);
  expect(distance(limit, sharedArray('reference/paper/exact-solution.npy'))).toBeCloseTo(0.863, 3);
});

test.each([
  ['exact', 'exact'],
  ['line', 'mismatched'],
])('the general iteration gives the reference iterates: %s', (backprojector, file) => {
  const geometry = referenceJson('iterates/geometry.json');
  const scan = { geometry, sinogram: referenceArray('iterates/sinogram.npy') };
  const weights = { dataWeight: 2, lambda: 0.05, ridge: 0.01, epsilon: 0.1, nonnegative: false };
  const problem = ctProblem(scan, weights, backprojector, referenceProjector);
  const run = primalDual(problem, { tau: 0.04, sigma: 0.04, omega: 0.99 });
  const expected = referenceArray(`iterates/${file}.npy`);
  for (let i = 0; i < 20; i++) {
    const reference = expected.subarray(1024 * i, 1024 * (i + 1));
    expect(relativeError(run.next().value.x, reference)).toBeLessThan(5e-4);
  }
});

test('the general iteration equals the TV engine, with a mask and x ≥ 0', async () => {
  const scan = simulate(square(12, 7));
  scan.mask = Uint8Array.from(scan.sinogram, (_, i) => i % 5 > 0);
  const weights = { ...paperWeights, dataWeight: 3, lambda: 0.02, nonnegative: true };
  const engine = referenceEngine(scan, 'joseph');
  engine.configure(weights, { tau: 0.1, sigmaQ: 0.08, sigmaP: 0.08, omega: 0.9, relaxation: 1 });
  const problem = ctProblem(scan, weights, 'joseph', referenceProjector);
  for (const { x, iteration } of primalDual(problem, { tau: 0.1, sigma: 0.08, omega: 0.9 })) {
    await engine.iterate();
    expect(relativeError(await engine.image(), x)).toBeLessThan(1e-6);
    if (iteration === 30) break;
  }
});

test.each([0, 2])('the theorem’s steps converge at their rate, with λ₁ = %f', async (lambda) => {
  const geometry = square(32, 24, { bins: 128, binSize: 0.25 });
  const scan = simulate(geometry);
  const weights = { dataWeight: 2, lambda, ridge: 20, epsilon: 0.005, nonnegative: true };
  async function limitOf(backprojector) {
    const norms = ctNorms(geometry, backprojector, wasmProjector);
    expect(ctVerdict({ weights, norms, theoremSteps: true }).status).toBe('guaranteed');
    const steps = theoremSteps(weights, norms);
    const engine = referenceEngine(scan, backprojector, wasmProjector);
    engine.configure(weights, steps);
    const imageAfterDecay = async () => {
      for (let i = 0; steps.omega ** (i / 2) > 1e-4; i++) await engine.iterate();
      return engine.image();
    };
    expect(relativeError(await imageAfterDecay(), await imageAfterDecay())).toBeLessThan(1e-4);
    return engine.getState();
  }
  const [exact, { x, q }] = [await limitOf('exact'), await limitOf('line')];
  const [strip, line] = ['strip', 'line'].map((kind) => wasmProjector(geometry, kind));
  expect(distance(x, exact.x)).toBeGreaterThan(1e-3);
  expect(distance(x, exact.x)).toBeLessThan(ctErrorBound(strip, line, q, weights));
});

test('the gradient block is rescaled so that both duals contract alike', () => {
  const weights = { ...paperWeights, dataWeight: 0.5, ridge: 300 };
  const { tau, sigmaQ, sigmaP, relaxation, ramp } = theoremSteps(weights, paperNorms);
  expect(sigmaP * weights.epsilon).toBeCloseTo(sigmaQ / weights.dataWeight, 12);
  expect(tau * (sigmaQ * paperNorms.back ** 2 + 8 * sigmaP)).toBeLessThan(1);
  expect([relaxation, ramp]).toEqual([1, undefined]);
});

test.each([
  [{}, /λ₂\/λ₀ > 2‖R − V‖².*0\.01.*397.*λ₂ ≥ 406/],
  [{ ridge: 0 }, /λ₂ > 0/],
  [{ ridge: 500, epsilon: 0 }, /ε > 0/],
])('there are no theorem steps for the paper’s case with %o', (changes, message) => {
  expect(() => theoremSteps({ ...paperWeights, ...changes }, paperNorms)).toThrow(message);
});

describe('the verdict', () => {
  const judge = ({ mismatch = 14.09, ridge = 406, epsilon = 0.01, ...run }) =>
    ctVerdict({
      weights: { ...paperWeights, ridge, epsilon },
      norms: { ...paperNorms, mismatch },
      theoremSteps: true,
      ...run,
    });

  test.each([
    [{}, 'guaranteed', 'proved', /406 is above .*397/],
    [{ mismatch: 0 }, 'guaranteed', 'proved', /Algorithm 3/],
    [{ mismatch: 0, corrected: true }, 'guaranteed', 'proved', /Algorithm 3/],
    [{ ridge: 0.01 }, 'not-guaranteed', 'condition-fails', /factor of 39700.*λ₂ ≥ 406/],
    [{ ridge: 400 }, 'not-guaranteed', 'condition-fails', /too close.*margin/],
    [{ theoremSteps: false }, 'not-guaranteed', 'other-steps', /condition holds/],
    [{ epsilon: 0 }, 'not-guaranteed', 'not-strongly-convex', /ε > 0/],
    [{ corrected: true }, 'not-guaranteed', 'corrected', /observed, not proved/],
    [{ mismatch: 0, theoremSteps: false }, 'not-guaranteed', 'exact-adjoint', /no mismatch/],
    [{ mismatch: 0, ridge: 0 }, 'not-guaranteed', 'exact-adjoint', /λ₂ > 0/],
    [{ ridge: 0.01, diverged: true }, 'diverging', 'diverged', /λ₂ ≥ 406/],
    [{ mismatch: 0, diverged: true }, 'diverging', 'diverged', /steps are too long/],
  ])('%o is %s (%s)', (run, status, reason, words) => {
    const verdict = judge(run);
    expect([verdict.status, verdict.reason]).toEqual([status, reason]);
    const text = `${verdict.headline} ${verdict.explanation}`;
    expect(text).toMatch(words);
    expect(text).not.toMatch(/NaN|Infinity|undefined/);
  });

  test('the λ₂ that it proposes is enough, and close to the least', () => {
    for (let mismatch = 1e-5; mismatch < 1e5; mismatch *= 1.37) {
      const ridge = Number(/λ₂ ≥ (\S+)\. /.exec(judge({ mismatch, ridge: 1e-20 }).explanation)[1]);
      expect(judge({ mismatch, ridge }).status).toBe('guaranteed');
      expect(judge({ mismatch, ridge: 0.98 * ridge }).status).toBe('not-guaranteed');
    }
  });
});
