import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { WasmContext } from '../../../src/backends/wasm/context.ts';
import { wasmEngine, wasmSupports } from '../../../src/backends/wasm/engine.ts';
import { DATA_TERM_NAMES } from '../../../src/core/models/dataTerms/table.ts';
import { DEFAULT_MODEL } from '../../../src/core/models/model.ts';
import { REGULARISER_NAMES } from '../../../src/core/models/regularisers/table.ts';
import { operatorNorm } from '../../../src/core/operators/norms.ts';
import {
  applyForward,
  BACKPROJECTORS,
  FORWARD_PROJECTORS,
} from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { fftLength } from '../../../src/core/operators/viewFilter.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { shapeOf } from '../../../src/core/volume/geometry.ts';
import { referenceEngine } from '../../support/engines.js';
import { anyGeometry, anyVolume, noise, square } from '../../support/geometries.js';

const MODELS = DATA_TERM_NAMES.flatMap((dataTerm) =>
  REGULARISER_NAMES.map((regulariser) => ({ dataTerm, regulariser })),
);

const fastEngine = (scan, backprojector, model, blend) =>
  wasmEngine(WasmContext.solo(scan.geometry, { solver: model }), scan, backprojector, model, blend);

const plainEngine = (scan, backprojector, model, blend) =>
  referenceEngine(scan, backprojector, referenceProjector, model, blend);

const anySlice = fc.oneof(anyGeometry('parallel'), anyGeometry('fan'));

const anyRun = (geometry) =>
  fc.record({
    geometry,
    projector: fc.constantFrom(...FORWARD_PROJECTORS),
    backprojector: fc.constantFrom(...BACKPROJECTORS),
    lambda: fc.constantFrom(0, 0.3, 30),
    epsilon: fc.constantFrom(0, 0.5),
    tgvRatio: fc.constantFrom(undefined, 0.7),
    relaxation: fc.constantFrom(1, 1.8),
    omega: fc.constantFrom(1, 0.9),
    /** The form of the data step, before and after a warm change of weights and steps. */
    forms: fc.tuple(...[0, 1].map(() => fc.constantFrom('scalar', 'slack', 'ramp'))),
    ...Object.fromEntries(
      ['nonnegative', 'masked', 'weighed', 'corrected', 'restarted'].map((flag) => [
        flag,
        fc.boolean(),
      ]),
    ),
  });

/** Data, a start, and two sets of weights and steps, all scaled to the projector's norm. */
function setUp(
  model,
  { geometry, lambda, epsilon, tgvRatio, nonnegative, relaxation, omega, ...use },
) {
  const projector = referenceProjector(geometry, model.projector);
  const [m, n] = [projector.rows, projector.columns];
  const size = operatorNorm(projector) || 1;
  const counts = model.dataTerm === 'poisson';
  const mask = use.masked ? Uint8Array.from(noise(m, 2), (value) => value < 1) : undefined;
  const x = noise((model.regulariser === 'tgv' ? 3 : 1) * n, 4);
  // The logarithm magnifies rounding without bound where a ray is near zero, so counts get a bright
  // image, and only rays that cross it well.
  if (counts) x.set(x.subarray(0, n).map((value) => value + 30));
  const lengths = applyForward(projector, new Float32Array(n).fill(1));
  const sinogram = noise(m, 1).map((z, i) =>
    counts
      ? z > -1 && lengths[i] > 0.1 * geometry.pixelSize
        ? lengths[i] * 20 * (2 + z)
        : 0
      : z * size,
  );
  const rayWeights = use.weighed ? noise(m, 6).map((w) => Math.max(0, 1 + w)) : undefined;
  const length = fftLength(geometry.bins);
  const ramp = Float64Array.from({ length }, (_, k) => 0.1 + Math.min(k, length - k) / length);
  const settings = use.forms.map((form, i) => {
    const sigmaQ = 1 / size ** 2 / (1 + i);
    const slack =
      form !== 'scalar' && model.dataTerm !== 'least-squares' ? 0.4 / sigmaQ : undefined;
    const dataWeight = (2 + i) / size ** (counts ? 1 : 2);
    return [
      { dataWeight, lambda: lambda / (1 + i), ridge: 0.1, epsilon, tgvRatio, nonnegative },
      {
        tau: 0.2,
        sigmaQ,
        sigmaP: 0.3,
        omega,
        relaxation,
        slack,
        ramp: form === 'ramp' ? ramp : undefined,
      },
    ];
  });
  const p = new Float32Array((model.regulariser === 'tgv' ? 5 : shapeOf(geometry).length) * n);
  return {
    scan: { geometry, sinogram, truth: noise(n, 3), mask, rayWeights },
    start: { x, q: noise(m, 5).map((q) => q / size), p },
    settings,
  };
}

async function run(engine, { start, settings }, { corrected, restarted }) {
  engine.configure(...settings[0]);
  await engine.setState(start);
  for (let i = 0; i < 5; i++) {
    if (corrected && i === 1) await engine.refreshCorrection();
    if (i === 2) engine.configure(...settings[1]);
    if (restarted && i === 3) await engine.setState(await engine.getState());
    await engine.iterate();
  }
  return { sums: await engine.sums(), ...(await engine.getState()), image: await engine.image() };
}

describe.each(MODELS)('$dataTerm with $regulariser', (terms) => {
  test.each([
    ['in every variant of the iteration', [1], 80, anySlice],
    ['with a blended backprojector', [0, 0.4, 3], 30, anySlice],
    ...(terms.regulariser === 'tv' ? [['on volumes', [1, 1, 0.4], 15, anyVolume(7)]] : []),
  ])('equals the general engine %s', async (_, blends, numRuns, geometries) => {
    const property = fc.asyncProperty(
      anyRun(geometries),
      fc.constantFrom(...blends),
      async (variant, blend) => {
        const model = { ...terms, projector: variant.projector };
        const given = setUp(model, variant);
        const [fast, plain] = await Promise.all(
          [fastEngine, plainEngine].map((make) =>
            run(make(given.scan, variant.backprojector, model, blend), given, variant),
          ),
        );
        for (const name of ['x', 'q', 'p', 'image'])
          expect(relativeError(fast[name], plain[name]), name).toBeLessThan(1e-4);
        for (const [name, sum] of Object.entries(plain.sums))
          expect(Math.abs(fast.sums[name] - sum), name).toBeLessThanOrEqual(
            1e-4 * Math.abs(sum) + 1e-9,
          );
      },
    );
    await fc.assert(property, { seed: 11, numRuns });
  });

  test('runs exactly the steps that it says it supports', () => {
    const model = { ...DEFAULT_MODEL, ...terms };
    const engine = fastEngine({ geometry: square(4, 2), sinogram: noise(8) }, 'exact', model);
    const ramp = new Float64Array(fftLength(4)).fill(1);
    const forms = [{}, { ramp }, { slack: 1 }, { ramp, slack: 1 }];
    const supported = forms.map((form) => wasmSupports(model, form));
    expect(supported).toEqual(
      terms.dataTerm === 'least-squares' ? [true, true, false, false] : [true, false, true, true],
    );
    forms.forEach((form, i) => {
      const configure = () => engine.configure({ dataWeight: 1 }, { sigmaQ: 1, ...form });
      if (supported[i]) configure();
      else expect(configure).toThrow('does not support');
    });
  });
});

test('a term without kernels is not supported', () => {
  expect(wasmSupports({ ...DEFAULT_MODEL, dataTerm: 'absolute' }, {})).toBe(false);
  expect(wasmSupports({ ...DEFAULT_MODEL, regulariser: 'wavelet' }, {})).toBe(false);
});

test('the Poisson value is right over the whole range of float32', async () => {
  const geometry = square(1, 1);
  const model = { ...DEFAULT_MODEL, dataTerm: 'poisson' };
  for (const [z, u] of [
    [3e-30, 1e-30],
    [2, 0.7],
    [2, 1.42],
    [1e30, 3e30],
    [5, 0],
    [0, 2],
  ]) {
    const scan = { geometry, sinogram: Float32Array.of(z) };
    const [fast, plain] = await Promise.all(
      [fastEngine, plainEngine].map(async (make) => {
        const engine = make(scan, 'exact', model);
        engine.configure(
          { dataWeight: 1, lambda: 0, ridge: 0, epsilon: 0 },
          { tau: 0, sigmaQ: 1, sigmaP: 1, omega: 1, relaxation: 1 },
        );
        await engine.setState({
          x: Float32Array.of(u),
          q: Float32Array.of(0),
          p: new Float32Array(2),
        });
        await engine.iterate();
        return (await engine.sums()).dataTerm;
      }),
    );
    expect(fast / plain).toBeCloseTo(1, 6);
  }
});

test('a model has memory for its own arrays only', () => {
  const geometry = square(256, 256);
  const contextFor = (terms) =>
    WasmContext.solo(geometry, { solver: { ...DEFAULT_MODEL, ...terms } });
  // An image or a sinogram of this geometry is about 4 pages.
  const extraArrays = (terms) => (contextFor(terms).layout.pages - contextFor({}).layout.pages) / 4;
  expect(extraArrays({ dataTerm: 'poisson' })).toBeCloseTo(1, 0);
  expect(extraArrays({ dataTerm: 'weighted' })).toBeCloseTo(2, 0);
  expect(extraArrays({ regulariser: 'tgv' })).toBeGreaterThan(9);
  const scan = { geometry, sinogram: noise(256 * 256) };
  expect(() =>
    wasmEngine(contextFor({}), scan, 'exact', { ...DEFAULT_MODEL, regulariser: 'tgv' }),
  ).toThrow('without room');
});
