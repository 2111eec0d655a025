/** How densely an operator samples its image: what the automatic weights and steps need of it. */
import { angularCoverage } from '../fbp/viewWeights.ts';
import { binSizeAtAxis } from '../geometry.ts';
import { applyForward, type LinearOperator } from '../operators/operator.ts';
import { createRandom, normalVector } from '../random.ts';
import type { Shape } from '../space.ts';
import { dot } from '../vector.ts';
import { rowsPerSlice, shapeOf, type AnyGeometry } from '../volume/geometry.ts';

export interface Sampling {
  shape: Shape;
  /** The length of a ray in a pixel: the size of the operator's entries. */
  pixelSize: number;
  /** How many rays cross one pixel. */
  rays: number;
  /** The data are views of this many values, in which neighbours see nearly the same. */
  viewLength: number;
  /** Known only from a geometry. */
  viewsPerHalfTurn?: number;
}

export function samplingOf(geometry: AnyGeometry): Sampling {
  const { pixelSize, bins, anglesDeg } = geometry;
  return {
    shape: shapeOf(geometry),
    pixelSize,
    rays: (anglesDeg.length * pixelSize * rowsPerSlice(geometry)) / binSizeAtAxis(geometry),
    viewLength: bins,
    viewsPerHalfTurn: viewsPerHalfTurn(geometry),
  };
}

/** How many views a half turn would hold at this scan's spacing. */
export function viewsPerHalfTurn({ anglesDeg }: AnyGeometry): number {
  return 180 / angularCoverage(anglesDeg, 180).stepDeg;
}

/** Each view's entries in a column of the strip projector have squares that sum to about this. */
const STRIP_ENERGY = 2 / 3;

/**
 * From two products. A column with r entries of size h sums to rh and its squares to rh², and a
 * random image gives the mean of the latter. An operator whose entries cancel counts as one ray.
 */
export function probeSampling(
  operator: LinearOperator,
  shape: Shape,
  viewLength: number,
): Sampling {
  const { columns } = operator;
  const random = normalVector(columns, createRandom(1));
  const response = applyForward(operator, random);
  const energy = dot(response, response) / dot(random, random) / STRIP_ENERGY || 1;
  const sum =
    applyForward(operator, random.fill(1)).reduce((total, value) => total + value, 0) / columns;
  const rays = Math.max(1, sum ** 2 / energy);
  return { shape, pixelSize: Math.sqrt(energy / rays), rays, viewLength };
}
