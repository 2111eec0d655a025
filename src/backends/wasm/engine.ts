import { imageLength } from '../../core/geometry.ts';
import { dualGain, supportsDefault, type Steps, type Engine } from '../../core/models/engine.ts';
import { DEFAULT_MODEL, type Model } from '../../core/models/model.ts';
import type { Weights } from '../../core/models/weights.ts';
import { kindOf, type Backprojector } from '../../core/operators/operator.ts';
import type { Scan } from '../../core/scan.ts';
import { addScaled, norm } from '../../core/vector.ts';
import { call, type ImageAddress } from './calls.ts';
import type { WasmContext } from './context.ts';

export const wasmSupports = supportsDefault;

/** The TV iteration in WebAssembly SIMD. The context needs room for a solver, and stays the caller's. */
export function wasmEngine(
  context: WasmContext,
  scan: Scan,
  backprojector: Backprojector,
  model: Model = DEFAULT_MODEL,
): Engine {
  const { work, data, filterLength, solver } = context.layout;
  if (!solver) throw new Error('This context was made without room for a solver.');
  const { x, xNew, px, py, z, q, projected, spectrum, turns } = solver;
  const n = imageLength(scan.geometry);
  const back = kindOf(backprojector, model.projector);
  const mask = scan.mask ? solver.mask : undefined;
  const truth = scan.truth ? solver.truth : undefined;
  const partialSums = context.layout.threads.map(
    ({ sumsAt }) => new Float64Array(context.buffer, sumsAt, 8),
  );
  const { width, height, pixelSize } = scan.geometry;
  const scale = norm(scan.sinogram) / Math.sqrt(scan.sinogram.length * width * height) / pixelSize;
  let correction: ImageAddress | undefined;
  let weights: Weights;
  let steps: Steps;

  context.sinogram(z).set(scan.sinogram);
  if (scan.mask) new Uint8Array(context.buffer, mask).set(scan.mask);
  if (scan.truth) context.writeImage(solver.truth, scan.truth);
  const circle = new Float32Array(context.buffer, turns, filterLength);
  for (let k = 0; k < filterLength; k += 2) {
    circle[k] = Math.cos((Math.PI * k) / filterLength);
    circle[k + 1] = Math.sin((Math.PI * k) / filterLength);
  }

  return {
    backend: 'wasm',
    threads: context.threads,
    configure(newWeights, newSteps) {
      weights = newWeights;
      steps = newSteps;
      const gains = new Float32Array(context.buffer, spectrum, filterLength);
      steps.ramp?.forEach((height, k) => {
        gains[reverseBits(k, filterLength)] = dualGain(steps, weights, height) / filterLength;
      });
    },
    async setState(state) {
      for (const address of [x, xNew, work]) context.writeImage(address, state.x);
      context.writeImage(px, state.p.subarray(0, n));
      context.writeImage(py, state.p.subarray(n));
      context.sinogram(q).set(state.q);
      context.project('strip');
      context.sinogram(projected).set(context.sinogram(data));
      correction = undefined;
    },
    async getState() {
      const p = new Float32Array(2 * n);
      context.readImage(px, p.subarray(0, n));
      context.readImage(py, p.subarray(n));
      return { x: context.readImage(x, new Float32Array(n)), q: context.sinogram(q).slice(), p };
    },
    async iterate() {
      const { tau, sigmaP, omega, relaxation, ramp } = steps;
      const { dataWeight, lambda, ridge, epsilon, nonnegative } = weights;
      for (const sums of partialSums) sums.fill(0);
      // 1/(1 + τλ₂) is too close to 1 for float32, so the kernel is given what it takes away.
      const shrink = (tau * ridge) / (1 + tau * ridge);
      const floor = nonnegative ? 0 : -Infinity;
      const images = { work, x, xNew, px, py, correction, truth };
      context.backproject(
        back,
        q,
        call('primalStep', { ...images, tau, shrink, omega, relaxation, floor, scale }),
      );
      const dual = {
        sigma: sigmaP,
        keep: 1 / (1 + sigmaP * epsilon),
        lambda,
        kink: lambda * epsilon,
        relaxation,
      };
      context.project('strip', call('tvStep', { xBar: work, xNew, px, py, ...dual }));
      const filter = call('filterViews', { sinogram: data, spectrum, turns, length: filterLength });
      const gain = relaxation * (ramp ? 1 : dualGain(steps, weights));
      context.pool.run(
        call('dataResidual', { work: data, projected, z, q, mask, dataWeight, omega, relaxation }),
        ...(ramp ? [filter] : []),
        call('dataStep', { work: data, q, mask, gain }),
      );
    },
    async refreshCorrection() {
      correction = solver.correction;
      context.backproject('strip', q);
      context.paddedImage(correction).set(context.paddedImage(work));
      context.backproject(back, q);
      addScaled(context.paddedImage(correction), -1, context.paddedImage(work));
    },
    async sums() {
      const [misfit, huber, image, error, imageStep, dataStep, tvStep, tvDual] = partialSums.reduce(
        (total, sums) => addScaled(total, 1, sums),
        new Float64Array(8),
      );
      return { misfit, huber, image, error, imageStep, dataStep, tvStep, tvDual };
    },
    async image() {
      return context.readImage(xNew, new Float32Array(n));
    },
    dispose() {},
  };
}

function reverseBits(index: number, length: number): number {
  let reversed = 0;
  for (let bit = 1; bit < length; bit *= 2) reversed = 2 * reversed + (index & bit ? 1 : 0);
  return reversed;
}
