/** The iteration of core/models/engine.ts in GPU.js, with all its state on the device. */
import { InputError } from '../../core/errors.ts';
import { imageLength, sinogramLength } from '../../core/geometry.ts';
import type { Steps, Engine } from '../../core/models/engine.ts';
import type { Weights } from '../../core/models/weights.ts';
import {
  BACKPROJECTORS,
  checkLength,
  kindOf,
  type Backprojector,
} from '../../core/operators/operator.ts';
import { parseAnyGeometry } from '../../core/parseGeometry.ts';
import type { Scan } from '../../core/scan.ts';
import { oneOf, validate } from '../../core/validate.ts';
import { applyMask } from '../../core/vector.ts';
import { isVolume } from '../../core/volume/geometry.ts';
import { createDataStep } from './dataStep.ts';
import { withDevice, type Device, type Grid } from './device.ts';
import { blend, constant, inTurns } from './gridMath.ts';
import { IMAGE_SUMS, PRIMAL_STEP, RESIDUAL, SINOGRAM_SUMS, TV_STEP } from './kernels/iteration.ts';
import type { GraphicsMode } from './modes.ts';
import type { Shape } from './platform.ts';
import { createProjection, shapesOf } from './projection.ts';
import { reducer } from './reducer.ts';

/** Unchecked: see lazyGpu.ts. Kernels compile on first use. */
export async function createGpuEngine(
  scan: Scan,
  backprojector: Backprojector,
  mode: GraphicsMode,
  maxReads?: number,
): Promise<Engine> {
  validate(oneOf(BACKPROJECTORS), backprojector, 'The backprojector');
  if (isVolume(parseAnyGeometry(scan.geometry))) {
    throw new InputError(
      `The GPU engine iterates on single slices, and a ${scan.geometry.beam} is a volume. Reconstruct it on the CPU, without the option “engine”.`,
    );
  }
  return withDevice(mode, (device) => buildEngine(device, scan, backprojector), maxReads);
}

async function buildEngine(device: Device, scan: Scan, backprojector: Backprojector) {
  const { geometry } = scan;
  const { width, height } = geometry;
  const { image, sinogram } = shapesOf(geometry);
  const field: Shape = [width, height, 2];
  const [n, m] = [imageLength(geometry), sinogramLength(geometry)];
  device.checkFits(`An image of ${width} × ${height} pixels`, field);
  const strip = await createProjection(device, geometry, 'strip');
  const cheap =
    backprojector === 'exact'
      ? strip
      : await createProjection(device, geometry, kindOf(backprojector));
  const { z, mask, truth, zeros } = await uploadScan(device, scan);

  const primalStep = device.kernel(PRIMAL_STEP, image);
  const extrapolate = blend(device, image);
  const residual = device.kernel(RESIDUAL, sinogram);
  const dataStep = createDataStep(device, mask);
  const tvStep = device.kernel(TV_STEP, field);
  const interpolate = blend(device, sinogram);
  const subtract = blend(device, image);
  const [relaxX, relaxRx, relaxP] = [image, sinogram, field].map((shape) =>
    inTurns(() => blend(device, shape)),
  );
  const [putX, putQ, putP] = [image, sinogram, field].map(device.slot);
  const imageSums = reducer(device, IMAGE_SUMS, image);
  const sinogramSums = reducer(device, SINOGRAM_SUMS, sinogram);

  let [x, xNew, correction] = [zeros, zeros, zeros];
  let q = await putQ(new Float32Array(m));
  let p = await putP(new Float32Array(2 * n));
  let rx = await constant(device, sinogram);
  /** What the sums need of the last iteration; x and p are those it started from. */
  let last: Record<'x' | 'p' | 'pNew' | 'r' | 'projected', Grid> | undefined;
  let settings: { weights: Weights; steps: Steps } | undefined;

  const engine: Engine = {
    get backend() {
      return device.backend;
    },
    threads: 1,
    configure(weights, steps) {
      settings = { weights, steps };
      dataStep.configure(weights, steps);
    },
    async setState(state) {
      checkLength('The image', state.x, n);
      checkLength('The data dual', state.q, m);
      checkLength('The TV dual', state.p, 2 * n);
      x = xNew = await putX(state.x);
      q = await putQ(state.q);
      p = await putP(state.p);
      // Copied, because the next projection overwrites this one.
      const projected = await strip.forward(x);
      rx = await relaxRx(1, projected, 0, projected);
      correction = zeros;
      last = undefined;
      await device.submit();
    },
    async getState() {
      return { x: await device.read(x), q: await device.read(q), p: await device.read(p) };
    },
    async iterate() {
      if (!settings) throw new Error('Configure the engine before its first iteration.');
      const { dataWeight, lambda, ridge, epsilon, nonnegative } = settings.weights;
      const { tau, sigmaP, omega, relaxation: rho } = settings.steps;
      const back = await cheap.adjoint(q);
      const primal = { tau, shrink: 1 / (1 + tau * ridge), nonnegative: Number(nonnegative) };
      xNew = await primalStep({ x, back, correction, p, width, height, ...primal });
      const xBar = await extrapolate(1 + omega, xNew, -omega, x);
      const rxBar = await strip.forward(xBar);
      const r = await residual({ projected: rxBar, z, q, mask, dataWeight });
      q = await dataStep.apply(q, r);
      const shrink = 1 / (1 + sigmaP * epsilon);
      const pNew = await tvStep({ p, xBar, width, height, sigmaP, shrink, lambda });
      // Rx̃ by linearity. A rounding error in Rx shrinks by |1 − ρ/(1 + ω)| < 1 each iteration.
      const projected = await interpolate(1 / (1 + omega), rxBar, omega / (1 + omega), rx);
      last = { x, p, pNew, r, projected };
      x = await relaxX(1 - rho, x, rho, xNew);
      rx = await relaxRx(1 - rho, rx, rho, projected);
      p = await relaxP(1 - rho, p, rho, pNew);
      await device.submit();
    },
    async refreshCorrection() {
      correction = await subtract(1, await strip.adjoint(q), -1, await cheap.adjoint(q));
      await device.submit();
    },
    async sums() {
      if (!last || !settings) throw new Error('The sums are known only after an iteration.');
      const { lambda, epsilon } = settings.weights;
      const huber = { lambda, knee: lambda * epsilon, curve: epsilon > 0 ? 0.5 / epsilon : 0 };
      const { projected, r, ...images } = last;
      const [overImage, overSinogram] = await Promise.all([
        imageSums({ ...images, xNew, truth, width, height, ...huber }),
        sinogramSums({ projected, r, z, mask, views: sinogram[1] }),
      ]);
      return { ...overImage, ...overSinogram, error: scan.truth ? overImage.error : 0 };
    },
    image: () => device.read(xNew),
    dispose: device.dispose,
  };
  return engine;
}

async function uploadScan(device: Device, { geometry, sinogram, mask, truth }: Scan) {
  const shapes = shapesOf(geometry);
  const m = sinogramLength(geometry);
  checkLength('The sinogram', sinogram, m);
  if (mask) checkLength('The mask', mask, m);
  if (truth) checkLength('The true image', truth, imageLength(geometry));
  const zeros = await constant(device, shapes.image);
  return {
    zeros,
    // The kernels multiply by the mask, which would keep a NaN that it is meant to hide.
    z: await constant(device, shapes.sinogram, applyMask(sinogram.slice(), mask)),
    mask: await constant(device, shapes.sinogram, applyMask(new Float32Array(m).fill(1), mask)),
    truth: truth ? await constant(device, shapes.image, truth) : zeros,
  };
}
