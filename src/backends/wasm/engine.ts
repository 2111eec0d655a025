import { imageLength } from '../../core/geometry.ts';
import { dualGain, type Steps, type Engine } from '../../core/models/engine.ts';
import type { Weights } from '../../core/models/model.ts';
import { kindOf, type Backprojector } from '../../core/operators/operator.ts';
import type { Scan } from '../../core/scan.ts';
import { addScaled, norm } from '../../core/vector.ts';
import type { WasmContext } from './context.ts';
import type { Call } from './threadPool.ts';

/** The TV iteration in WebAssembly SIMD. The context needs room for a solver, and stays the caller's. */
export function wasmEngine(context: WasmContext, scan: Scan, backprojector: Backprojector): Engine {
  const { work, data, x, xNew, px, py, z, q, projected, spectrum, turns, filterLength } =
    context.layout;
  const n = imageLength(scan.geometry);
  const back = kindOf(backprojector);
  const mask = scan.mask ? context.layout.mask : 0;
  const truth = scan.truth ? context.layout.truth : 0;
  const partialSums = context.layout.seats.map(
    ({ sums }) => new Float64Array(context.buffer, sums, 8),
  );
  const { width, height, pixelSize } = scan.geometry;
  const scale = norm(scan.sinogram) / Math.sqrt(scan.sinogram.length * width * height) / pixelSize;
  let correction = 0;
  let weights: Weights;
  let steps: Steps;

  context.sinogram(z).set(scan.sinogram);
  if (scan.mask) new Uint8Array(context.buffer, mask).set(scan.mask);
  if (scan.truth) context.writeImage(truth, scan.truth);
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
      correction = 0;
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
      const primal = [tau, shrink, omega, relaxation, nonnegative ? 0 : -Infinity, scale];
      context.backproject(back, q, [
        'primalStep',
        work,
        x,
        xNew,
        px,
        py,
        correction,
        truth,
        ...primal,
      ]);
      const dual = [sigmaP, 1 / (1 + sigmaP * epsilon), lambda, lambda * epsilon, relaxation];
      context.project('strip', ['tvStep', work, xNew, px, py, ...dual]);
      const filter: Call[] = ramp ? [['filterViews', data, spectrum, turns, filterLength]] : [];
      context.pool.run(
        ['dataResidual', data, projected, z, q, mask, dataWeight, omega, relaxation],
        ...filter,
        ['dataStep', data, q, mask, relaxation * (ramp ? 1 : dualGain(steps, weights))],
      );
    },
    async refreshCorrection() {
      correction = context.layout.correction;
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
