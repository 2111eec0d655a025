/**
 * RᵀR falls like 1/frequency up to where neighbouring views stop overlapping in Fourier space, and
 * is flat beyond. A ramp on each view with a knee there makes all measured frequencies converge
 * at about the same speed.
 */

import { angularCoverage } from '../fbp/viewWeights.ts';
import { binSizeAtAxis, centreOf, type Geometry } from '../geometry.ts';
import { largestEigenvalue, type NormOptions } from '../operators/norms.ts';
import type { LinearOperator } from '../operators/operator.ts';
import { createViewFilter, fftLength } from '../operators/viewFilter.ts';
import { extent, total, type Vector } from '../vector.ts';
import { viewsPerHalfTurn } from './sampling.ts';

/** The norm is estimated from below, and loosely, because each step costs an iteration. */
const ESTIMATE = { tolerance: 0.03, maxSteps: 15 };
const MARGIN = 1.05;

/** The spectrum h, scaled so that ‖RᵀhR‖ ≤ 1. */
export function normalisedRamp(geometry: Geometry, projector: LinearOperator): Float64Array {
  const ramp = rampOf(geometry, 2);
  const top = filteredNorm(projector, geometry.bins, { ramp, taper: 0 }, ESTIMATE);
  return ramp.map((value) => value / (MARGIN * top || 1));
}

/** The filter ThT, where T fades `taper` bins at each end of a view. */
export interface TaperedRamp {
  ramp: Float64Array;
  taper: number;
}

/**
 * The detector's ends cut off the image's corners, and a ramp answers those edges up to twice as
 * strongly as anything else. Fading this share of the bins leaves longer steps for the rest.
 */
const TAPER = 0.05;
/** A coarse copy has about this many pixels a side, and misses what `margin` makes up for. */
const COARSE = { side: 64, margin: 1.1, estimate: { tolerance: 1e-4, maxSteps: 16 } };
/** With more missing, the norm lies at fine detail. Such a run is long, and can afford to measure it. */
const WIDE_WEDGE_DEG = 30;

/**
 * Scaled so that ‖RᵀThTR‖ is about 1. That norm depends on how the rays crowd, and little on the
 * resolution, so it is measured with the projector of `coarseCopy`. It is no bound.
 */
export function taperedRamp(geometry: Geometry, coarseProjector: LinearOperator): TaperedRamp {
  const unscaled = (of: Geometry) => ({ ramp: rampOf(of, 1), taper: Math.round(TAPER * of.bins) });
  const coarse = coarseCopy(geometry);
  const factor = coarse.pixelSize / geometry.pixelSize;
  // In cycles per bin the copy's ramp is `factor` times as high, and its rays as many times longer.
  const top =
    filteredNorm(coarseProjector, coarse.bins, unscaled(coarse), COARSE.estimate) / factor ** 2;
  const { ramp, taper } = unscaled(geometry);
  return { ramp: ramp.map((value) => value / (COARSE.margin * top || 1)), taper };
}

/** With its knee at `reach` times the frequency where the views part, at the image's rim. */
function rampOf(geometry: Geometry, reach: number): Float64Array {
  const { bins, width, height, pixelSize } = geometry;
  const length = fftLength(bins);
  const binsAcross = (Math.max(width, height) * pixelSize) / binSizeAtAxis(geometry);
  const knee = (reach * viewsPerHalfTurn(geometry)) / (Math.PI * binsAcross);
  return new Float64Array(length).map((_, k) =>
    Math.min(Math.max(Math.min(k, length - k) / length, 0.5 / Math.min(bins, binsAcross)), knee),
  );
}

/** ‖RᵀThTR‖, from below. */
export function filteredNorm(
  projector: LinearOperator,
  bins: number,
  { ramp, taper }: TaperedRamp,
  options?: NormOptions,
): number {
  const root = createViewFilter(ramp.map(Math.sqrt), bins);
  const image = new Float32Array(projector.columns);
  const apply = (sinogram: Vector, out: Vector) => {
    root(sinogram, out);
    taperViews(out, bins, taper);
    projector.adjoint(out, image);
    projector.forward(image, out);
    taperViews(out, bins, taper);
    root(out, out);
  };
  return largestEigenvalue(projector.rows, apply, options);
}

/** Fades `length` bins at each end of every view, in place. */
export function taperViews(sinogram: Vector, bins: number, length: number): void {
  for (let first = 0; first < sinogram.length; first += bins) {
    for (let j = 0; j < length; j++) {
      const factor = Math.sqrt((j + 1) / (length + 1));
      sinogram[first + j] *= factor;
      sinogram[first + bins - 1 - j] *= factor;
    }
  }
}

/** All the views, on larger pixels and bins. Rounded down, the image still clears a fan's source. */
export function coarseCopy(geometry: Geometry): Geometry {
  const { width, height, bins, pixelSize, binSize } = geometry;
  const factor = Math.floor(Math.min(width, height, bins) / COARSE.side);
  const { wedges } = angularCoverage(geometry.anglesDeg, 180);
  if (factor < 2 || total(wedges.map(({ lengthDeg }) => lengthDeg)) > WIDE_WEDGE_DEG)
    return geometry;
  return {
    ...geometry,
    width: Math.floor(width / factor),
    height: Math.floor(height / factor),
    bins: Math.floor(bins / factor),
    pixelSize: pixelSize * factor,
    binSize: binSize * factor,
    centre: (centreOf(geometry) + 0.5) / factor - 0.5,
  };
}

/** Under random masks, runs converge at a load of 12 and diverge at 21. */
export const MOST_MASK_LOAD = 5;

/**
 * Cuts per value, times the ramp's span. Each cut that a mask makes in a view moves some of its low
 * frequencies, where the ramp is lowest, to where it is highest, so the ramp's norm no longer holds.
 */
export function maskLoad(mask: Uint8Array | undefined, ramp: Float64Array, bins: number): number {
  if (!mask) return 0;
  let cuts = 0;
  for (let i = 1; i < mask.length; i++) if (i % bins > 0 && mask[i] !== mask[i - 1]) cuts++;
  const [lowest, highest] = extent(ramp);
  return (cuts / mask.length) * (highest / lowest);
}
