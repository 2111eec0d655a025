/**
 * The general engine's iteration in WebAssembly SIMD: a primal step for each channel
 * of the unknown, then one regulariser step and one data step, which the model chooses.
 */
import { InputError } from '../../core/errors.ts';
import { imageLength, sinogramLength } from '../../core/geometry.ts';
import type { Engine, EngineSums, Steps, Supports } from '../../core/models/engine.ts';
import { DEFAULT_MODEL, type Model } from '../../core/models/model.ts';
import type { Weights } from '../../core/models/weights.ts';
import { checkLength, kindOf, type Backprojector } from '../../core/operators/operator.ts';
import type { AnyScan } from '../../core/scan.ts';
import { channelOf } from '../../core/operators/differences.ts';
import { addScaled, maskedNorm } from '../../core/vector.ts';
import { blendedBackprojection } from './blend.ts';
import { call, type Call, type ImageAddress } from './calls.ts';
import type { WasmContext } from './context.ts';
import { ENUMS } from './generated/exports.ts';
import { reserved } from './solver/arrays.ts';
import { createDataStep, hasDataStep } from './solver/dataStep.ts';
import { REGULARISER_STEPS } from './solver/regularisers.ts';

/**
 * TV and TGV, with any projectors and:
 *
 * - least squares, with or without a ramp, and without a slack variable;
 * - the weighted or the Poisson term, with a slack variable or else without a ramp.
 *
 * Inner steps are for TV alone.
 */
export const wasmSupports: Supports = ({ dataTerm, regulariser }, steps) =>
  regulariser in REGULARISER_STEPS &&
  hasDataStep(dataTerm, steps) &&
  (!steps.inner || regulariser === 'tv');

export const wasmSupportsVolume: Supports = (model, steps) =>
  model.regulariser === 'tv' && wasmSupports(model, steps);

/**
 * The context needs room for the model, and stays the caller's. A state's p must be zero wherever
 * its difference is, in the last row or column, as it is in every state that an engine gives.
 * It backprojects with V = A + t(S − A), where S is the backprojector and t the blend.
 */
export function wasmEngine(
  context: WasmContext,
  scan: AnyScan,
  backprojector: Backprojector,
  model: Model = DEFAULT_MODEL,
  blend = 1,
): Engine {
  const arrays = reserved(context.layout.solver);
  const { picture, px, py, pz, q } = arrays;
  const regulariser = REGULARISER_STEPS[model.regulariser]?.(arrays) ?? refuse(model);
  const dataStep = createDataStep(context, arrays, scan, model.dataTerm);
  const channels = [picture, ...regulariser.channels];
  const back = kindOf(backprojector, model.projector);
  const backproject = blendedBackprojection(context, model.projector, back, blend);
  const n = imageLength(scan.geometry);
  const truth = scan.truth && arrays.truth;
  const partialSums = context.layout.threads.map(
    ({ sumsAt }) => new Float64Array(context.buffer, sumsAt, Object.keys(ENUMS.Sum).length),
  );
  const scale =
    maskedNorm(scan.sinogram, scan.mask) /
    Math.sqrt(scan.sinogram.length * n) /
    scan.geometry.pixelSize;
  let correction: ImageAddress | undefined;
  let dualIsZero = false;
  let weights: Weights;
  let steps: Steps;
  /** Kept until the weights, the steps or the correction change. */
  let calls: { inner: Call[]; primal: Call[]; dual: Call } | undefined;

  if (scan.truth) context.writeImage(arrays.truth, scan.truth);

  function descent() {
    const { tau } = steps;
    // 1/(1 + τλ₂) is too close to 1 for float32, so the kernels are given what it takes away.
    const shrink = (tau * weights.ridge) / (1 + tau * weights.ridge);
    return { tau, shrink, floor: weights.nonnegative ? 0 : -Infinity };
  }

  function innerSteps(): Call[] {
    if (!steps.inner) return [];
    const { count, share, sigma } = steps.inner;
    const { lambda, epsilon } = weights;
    const { x, xNew: u, work: back } = picture;
    const image = call('denoiseImage', { u, x, back, px, py, pz, share, ...descent() });
    const dual = call('denoiseDual', { u, px, py, pz, sigma, lambda, epsilon });
    return [image, ...Array.from({ length: count }, () => [dual, image]).flat()];
  }

  function primalSteps(): Call[] {
    const { omega, relaxation } = steps;
    const numbers = { ...descent(), omega, relaxation, scale, denoised: Boolean(steps.inner) };
    const free = {
      px: undefined,
      py: undefined,
      pz: undefined,
      correction: undefined,
      truth: undefined,
      floor: -Infinity,
    };
    return [
      call('primalStep', { ...picture, ...numbers, px, py, pz, correction, truth }),
      ...regulariser.adjoint(weights),
      ...regulariser.channels.map((channel) =>
        call('primalStep', { ...channel, ...numbers, ...free }),
      ),
    ];
  }

  function read(addresses: ImageAddress[]) {
    const values = new Float32Array(addresses.length * n);
    addresses.forEach((address, k) => context.readImage(address, channelOf(values, k, n)));
    return values;
  }

  return {
    backend: 'wasm',
    threads: context.threads,
    configure(newWeights, newSteps) {
      if (!wasmSupports(model, newSteps)) refuse(model);
      [weights, steps] = [newWeights, newSteps];
      dataStep.configure(weights, steps);
      calls = undefined;
    },
    async setState(state) {
      checkLength('The unknown', state.x, channels.length * n);
      checkLength('The data dual', state.q, sinogramLength(scan.geometry));
      checkLength('The regulariser’s dual', state.p, regulariser.duals.length * n);
      channels.forEach(({ x, xNew, work }, k) => {
        for (const address of [x, xNew, work])
          context.writeImage(address, channelOf(state.x, k, n));
      });
      regulariser.duals.forEach((address, k) =>
        context.writeImage(address, channelOf(state.p, k, n)),
      );
      context.project(model.projector);
      dataStep.restart(state.q);
      dualIsZero = state.q.every((value) => value === 0);
      correction = calls = undefined;
    },
    async getState() {
      return {
        x: read(channels.map(({ x }) => x)),
        q: context.sinogram(q).slice(),
        p: read(regulariser.duals),
      };
    },
    async iterate() {
      for (const sums of partialSums) sums.fill(0);
      calls ??= {
        inner: innerSteps(),
        primal: primalSteps(),
        dual: regulariser.dualStep(weights, steps),
      };
      if (calls.inner.length === 0) {
        backproject(q, ...calls.primal);
      } else {
        if (dualIsZero) context.paddedImage(picture.work).fill(0);
        else backproject(q);
        if (correction)
          addScaled(context.paddedImage(picture.work), 1, context.paddedImage(correction));
        // Each reads rows that another thread has written in the one before.
        for (const next of [...calls.inner, ...calls.primal]) context.pool.run(next);
      }
      dualIsZero = false;
      context.project(model.projector, calls.dual);
      dataStep.run();
    },
    async refreshCorrection() {
      correction = dualIsZero ? undefined : arrays.correction;
      calls = undefined;
      if (!correction) return;
      context.backproject(model.projector, q);
      context.paddedImage(correction).set(context.paddedImage(picture.work));
      backproject(q);
      addScaled(context.paddedImage(correction), -1, context.paddedImage(picture.work));
    },
    async sums(): Promise<EngineSums> {
      const total = (slot: number) => partialSums.reduce((sum, sums) => sum + sums[slot], 0);
      const entries = Object.entries(ENUMS.Sum).map(([name, slot]) => [name, total(slot)]);
      return Object.fromEntries(entries) as Record<keyof typeof ENUMS.Sum, number>;
    },
    image: async () => read([picture.xNew]),
    dispose() {},
  };
}

function refuse({ dataTerm, regulariser }: Model): never {
  throw new InputError(
    `The WebAssembly engine does not support ${dataTerm} with ${regulariser} and these steps.`,
  );
}
