import { imageLength } from '../../core/geometry.ts';
import { kindOf, type Backprojector } from '../../core/operators/operator.ts';
import { dualGain, type Steps, type TvEngine } from '../../core/solvers/tv/engine.ts';
import type { Scan, Weights } from '../../core/solvers/tv/problem.ts';
import { addScaled, norm } from '../../core/vector.ts';
import type { Call } from './team.ts';
import type { Workspace } from './workspace.ts';

/** The TV iteration in WebAssembly SIMD. The workspace needs room for a solver, and stays the caller's. */
export function wasmEngine(space: Workspace, scan: Scan, backprojector: Backprojector): TvEngine {
  const { work, data, x, xNew, px, py, z, q, projected, spectrum, turns, filterLength } =
    space.layout;
  const n = imageLength(scan.geometry);
  const back = kindOf(backprojector);
  const mask = scan.mask ? space.layout.mask : 0;
  const truth = scan.truth ? space.layout.truth : 0;
  const partialSums = space.layout.seats.map(({ sums }) => new Float64Array(space.buffer, sums, 8));
  const { width, height, pixelSize } = scan.geometry;
  const scale = norm(scan.sinogram) / Math.sqrt(scan.sinogram.length * width * height) / pixelSize;
  let correction = 0;
  let weights: Weights;
  let steps: Steps;

  space.sinogram(z).set(scan.sinogram);
  if (scan.mask) new Uint8Array(space.buffer, mask).set(scan.mask);
  if (scan.truth) space.writeImage(truth, scan.truth);
  const circle = new Float32Array(space.buffer, turns, filterLength);
  for (let k = 0; k < filterLength; k += 2) {
    circle[k] = Math.cos((Math.PI * k) / filterLength);
    circle[k + 1] = Math.sin((Math.PI * k) / filterLength);
  }

  return {
    backend: 'wasm',
    threads: space.threads,
    configure(newWeights, newSteps) {
      weights = newWeights;
      steps = newSteps;
      const gains = new Float32Array(space.buffer, spectrum, filterLength);
      steps.ramp?.forEach((height, k) => {
        gains[reverseBits(k, filterLength)] = dualGain(steps, weights, height) / filterLength;
      });
    },
    async setState(state) {
      for (const address of [x, xNew, work]) space.writeImage(address, state.x);
      space.writeImage(px, state.p.subarray(0, n));
      space.writeImage(py, state.p.subarray(n));
      space.sinogram(q).set(state.q);
      space.project('strip');
      space.sinogram(projected).set(space.sinogram(data));
      correction = 0;
    },
    async getState() {
      const p = new Float32Array(2 * n);
      space.readImage(px, p.subarray(0, n));
      space.readImage(py, p.subarray(n));
      return { x: space.readImage(x, new Float32Array(n)), q: space.sinogram(q).slice(), p };
    },
    async iterate() {
      const { tau, sigmaP, omega, relaxation, ramp } = steps;
      const { dataWeight, lambda, ridge, epsilon, nonnegative } = weights;
      for (const sums of partialSums) sums.fill(0);
      // 1/(1 + τλ₂) is too close to 1 for float32, so the kernel is given what it takes away.
      const shrink = (tau * ridge) / (1 + tau * ridge);
      const primal = [tau, shrink, omega, relaxation, nonnegative ? 0 : -Infinity, scale];
      space.backproject(back, q, [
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
      space.project('strip', ['tvStep', work, xNew, px, py, ...dual]);
      const filter: Call[] = ramp ? [['filterViews', data, spectrum, turns, filterLength]] : [];
      space.team.run(
        ['dataResidual', data, projected, z, q, mask, dataWeight, omega, relaxation],
        ...filter,
        ['dataStep', data, q, mask, relaxation * (ramp ? 1 : dualGain(steps, weights))],
      );
    },
    async refreshCorrection() {
      correction = space.layout.correction;
      space.backproject('strip', q);
      space.paddedImage(correction).set(space.paddedImage(work));
      space.backproject(back, q);
      addScaled(space.paddedImage(correction), -1, space.paddedImage(work));
    },
    async sums() {
      const [misfit, huber, image, error, imageStep, dataStep, tvStep, tvDual] = partialSums.reduce(
        (total, sums) => addScaled(total, 1, sums),
        new Float64Array(8),
      );
      return { misfit, huber, image, error, imageStep, dataStep, tvStep, tvDual };
    },
    async image() {
      return space.readImage(xNew, new Float32Array(n));
    },
    dispose() {},
  };
}

function reverseBits(index: number, length: number): number {
  let reversed = 0;
  for (let bit = 1; bit < length; bit *= 2) reversed = 2 * reversed + (index & bit ? 1 : 0);
  return reversed;
}
