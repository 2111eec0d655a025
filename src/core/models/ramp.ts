/**
 * RᵀR falls like 1/frequency up to where neighbouring views stop overlapping in Fourier space, and
 * is flat beyond. A ramp on each view with a knee there makes all measured frequencies converge
 * at about the same speed.
 */

import { binSizeAtAxis, type Geometry } from '../geometry.ts';
import { largestEigenvalue } from '../operators/norms.ts';
import type { LinearOperator } from '../operators/operator.ts';
import { createViewFilter, fftLength } from '../operators/viewFilter.ts';
import { extent, type Vector } from '../vector.ts';
import { viewsPerHalfTurn } from './sampling.ts';

/** The norm is estimated from below, and loosely, because each step costs an iteration. */
const ESTIMATE = { tolerance: 0.03, maxSteps: 15 };
const MARGIN = 1.05;

/** The spectrum h, scaled so that ‖RᵀhR‖ ≤ 1. */
export function normalisedRamp(geometry: Geometry, projector: LinearOperator): Float64Array {
  const { bins, width, height, pixelSize } = geometry;
  const length = fftLength(bins);
  const binsAcross = (Math.max(width, height) * pixelSize) / binSizeAtAxis(geometry);
  const knee = (2 * viewsPerHalfTurn(geometry)) / (Math.PI * binsAcross);
  const ramp = new Float64Array(length).map((_, k) =>
    Math.min(Math.max(Math.min(k, length - k) / length, 0.5 / Math.min(bins, binsAcross)), knee),
  );
  const root = createViewFilter(ramp.map(Math.sqrt), bins);
  const image = new Float32Array(projector.columns);
  const apply = (sinogram: Vector, out: Vector) => {
    root(sinogram, out);
    projector.adjoint(out, image);
    projector.forward(image, out);
    root(out, out);
  };
  const top = largestEigenvalue(projector.rows, apply, ESTIMATE);
  return ramp.map((value) => value / (MARGIN * top || 1));
}

/** Cuts per value, times the ramp's span. Under random masks, runs converge at 12 and diverge at 21. */
const MOST_CUTS = 5;

/**
 * Whether a mask cuts views into so many pieces that the ramp's norm no longer holds. Each cut
 * moves some of a view's low frequencies, where the ramp is lowest, to where it is highest.
 */
export function maskDefeatsRamp(
  mask: Uint8Array | undefined,
  ramp: Float64Array,
  bins: number,
): boolean {
  if (!mask) return false;
  let cuts = 0;
  for (let i = 1; i < mask.length; i++) if (i % bins > 0 && mask[i] !== mask[i - 1]) cuts++;
  const [lowest, highest] = extent(ramp);
  return (cuts / mask.length) * (highest / lowest) > MOST_CUTS;
}
