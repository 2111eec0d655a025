/**
 * Names a backprojector's wrong scale, shift or flip, from the two sides of the dot test:
 * ⟨Rx, y⟩ and ⟨x, V*y⟩ for smooth x and y. A fault is named only if it explains their difference.
 */
import type { Geometry } from '../geometry.ts';
import { checkSameShape } from '../operators/combine.ts';
import { applyAdjoint, applyForward, type LinearOperator } from '../operators/operator.ts';
import { parseGeometry } from '../parseGeometry.ts';
import { createRandom } from '../random.ts';
import { dot, norm, scale, total } from '../vector.ts';
import { align } from './align.ts';
import { FILTER_FAULT, scaleFault, type PairFault } from './faults.ts';
import { fit } from './fit.ts';
import { blob, coarseness, drawBlob } from './patterns.ts';
import { checkFitsGeometry } from './readPair.ts';

const BLOBS = 10;
/** A scale nearer to 1 than this is within what sound discretisations differ by. */
const LEAST_SCALE_ERROR = 0.03;
/** Coarser grids have no room for anything smooth. */
const COARSEST = 1 / 3;
/** A backprojector that passes waves this much better than a constant has a filter, and no scale. */
const FILTER_RATIO = 2;
/** A misfit below this is rounding: the two sides are then proportional on any grid. */
const ROUNDING = 1e-5;

/** It calls only `a.forward` and `v.adjoint`, at most 30 times. Without a geometry it tells only scale. */
export function diagnosePair(
  a: LinearOperator,
  v: LinearOperator,
  geometry?: Geometry,
): PairFault[] {
  checkSameShape(a, v, 'R');
  if (!geometry) return scaleFaults(flatSides(a, v), Math.min(a.rows, a.columns) ** -0.5);
  checkFitsGeometry(a, parseGeometry(geometry));
  if (coarseness(geometry) > COARSEST) {
    return scaleFaults(flatSides(a, v), coarseness(geometry), geometry);
  }
  const images = Array.from({ length: BLOBS }, (_, k) => drawBlob(geometry, blob(geometry, k)));
  const projections = images.map((image) => applyForward(a, image));
  // A blob's total over all rays is the same under any shift along the detector.
  const ones = new Float32Array(a.rows).fill(1);
  const spread = applyAdjoint(v, ones);
  const exact = Float64Array.from(projections, (sinogram) => dot(sinogram, ones));
  const sign = Math.sign(total([...exact]) * total(images.map((image) => dot(image, spread))));
  const { faults, unflip, gain = 0 } = align(v, geometry, projections, sign);
  const upright = unflip(spread);
  const given = Float64Array.from(images, (image) => dot(image, upright));
  if (gain * norm(exact) > FILTER_RATIO * norm(given)) return [FILTER_FAULT, ...faults];
  return [...scaleFaults({ exact, given }, coarseness(geometry) ** 2, geometry), ...faults];
}

interface Sides {
  /** ⟨Rx, y⟩ for several x and y. */
  exact: Float64Array;
  /** ⟨x, V*y⟩ for the same. */
  given: Float64Array;
}

/** With no grid to be smooth on, the mean of random positive values stands for what is smooth. */
function flatSides(a: LinearOperator, v: LinearOperator): Sides {
  const random = createRandom(4);
  const positive = (length: number) => new Float32Array(length).map(random.uniform);
  const xs = Array.from({ length: 6 }, () => positive(a.columns));
  const projections = xs.map((x) => applyForward(a, x));
  const ys = [0, 1, 2]
    .flatMap(() => [positive(a.rows), applyForward(a, positive(a.columns))])
    .map((y) => scale(y, 1 / (norm(y) || 1)));
  const spreads = ys.map((y) => applyAdjoint(v, y));
  const products = (left: Float32Array[], right: Float32Array[]) =>
    Float64Array.from(left.flatMap((one) => right.map((other) => dot(one, other))));
  return { exact: products(projections, ys), given: products(xs, spreads) };
}

/** `doubt` is the relative error in the scale that so few or so coarse values may cause. */
function scaleFaults({ exact, given }: Sides, doubt: number, geometry?: Geometry): PairFault[] {
  if (!(norm(exact) > 0 && Number.isFinite(norm(exact) + norm(given)))) return [];
  if (norm(given) === 0) return [scaleFault(0)];
  const { weights, misfit } = fit(given, [exact]);
  const [factor] = weights;
  const error = Math.abs(factor - 1) / Math.max(1, Math.abs(factor));
  const least = Math.max(LEAST_SCALE_ERROR, 4 * misfit, misfit > ROUNDING ? doubt : 0);
  return error > least ? [scaleFault(factor, geometry)] : [];
}
