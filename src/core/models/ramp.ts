/**
 * RᵀR falls like 1/frequency up to where neighbouring views stop overlapping in Fourier space, and
 * is flat beyond. A ramp on each view with a knee there makes all measured frequencies converge
 * at about the same speed.
 */
import { angularCoverage } from '../fbp/viewWeights.ts';
import { binSizeAtAxis, type Geometry } from '../geometry.ts';
import { largestEigenvalue } from '../operators/norms.ts';
import type { LinearOperator } from '../operators/operator.ts';
import { createViewFilter, fftLength } from '../operators/viewFilter.ts';
import type { Vector } from '../vector.ts';

/** The norm is estimated loosely and from below. */
const MARGIN = 1.05;

/** The spectrum h, scaled so that ‖RᵀhR‖ ≤ 1. */
export function normalisedRamp(geometry: Geometry, strip: LinearOperator): Float64Array {
  const { bins, width, height, pixelSize } = geometry;
  const length = fftLength(bins);
  const binsAcross = (Math.max(width, height) * pixelSize) / binSizeAtAxis(geometry);
  const knee = (2 * viewsPerHalfTurn(geometry)) / (Math.PI * binsAcross);
  const ramp = new Float64Array(length).map((_, k) =>
    Math.min(Math.max(Math.min(k, length - k) / length, 0.5 / Math.min(bins, binsAcross)), knee),
  );
  const root = createViewFilter(ramp.map(Math.sqrt), bins);
  const image = new Float32Array(strip.columns);
  const apply = (sinogram: Vector, out: Vector) => {
    root(sinogram, out);
    strip.adjoint(out, image);
    strip.forward(image, out);
    root(out, out);
  };
  const top = largestEigenvalue(strip.rows, apply, { tolerance: 0.03, maxSteps: 15 });
  return ramp.map((value) => value / (MARGIN * top || 1));
}

/** How many views a half turn would hold at this scan's spacing. */
export function viewsPerHalfTurn({ anglesDeg }: Geometry): number {
  return 180 / angularCoverage(anglesDeg, 180).stepDeg;
}
