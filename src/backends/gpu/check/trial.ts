/** What an engine is checked on. */
import { binSizeAtAxis, imageLength } from '../../../core/geometry.ts';
import type { Steps } from '../../../core/models/engine.ts';
import { fftLength } from '../../../core/operators/viewFilter.ts';
import type { Scan } from '../../../core/scan.ts';
import { applyMask, norm } from '../../../core/vector.ts';
import { fewViews, madeUp } from './compare.ts';

export type Trial = ReturnType<typeof trialOn>;

/** A few views of the scan, with a state and steps at which no term of the iteration drowns another. */
export function trialOn(scan: Scan) {
  const few = fewViews(scan.geometry);
  const { geometry } = few;
  const { width, height, pixelSize, anglesDeg } = geometry;
  const n = imageLength(geometry);
  const mask = scan.mask && new Uint8Array(few.pick(new Float32Array(scan.mask)));
  const sinogram = applyMask(few.pick(scan.sinogram), mask);

  // The sizes of the data, of an image that projects to as much, and of their backprojection.
  const size = norm(sinogram) / Math.sqrt(sinogram.length) || 1;
  const level = (4 * size) / (Math.max(width, height) * pixelSize);
  const force = (anglesDeg.length * size * pixelSize ** 2) / binSizeAtAxis(geometry) / 2;

  // The dual of a difference is zero where there is no next pixel.
  const p = madeUp(2 * n, force / 2, 3).fill(0, 2 * n - width);
  for (let last = width - 1; last < n; last += width) p[last] = 0;
  const state = { x: madeUp(n, level, 1), q: applyMask(madeUp(sinogram.length, size, 2), mask), p };

  const tau = level / force / 4;
  const steps: Steps = { tau, sigmaQ: 1, sigmaP: force / level, omega: 0.9, relaxation: 1.2 };
  const [lambda, ridge, epsilon] = [force / 2, 0.1 / tau, (0.2 * level) / force];
  const weights = { dataWeight: 2, lambda, ridge, epsilon, nonnegative: true };
  return { few, part: { ...scan, geometry, sinogram, mask }, state, steps, weights };
}

/** Rises from 1 to 2 with the frequency. */
export function rampFor(bins: number): Float64Array {
  const length = fftLength(bins);
  return new Float64Array(length).map((_, k) => 1 + (2 * Math.min(k, length - k)) / length);
}
