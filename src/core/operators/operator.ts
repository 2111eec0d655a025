import { InputError } from '../errors.ts';
import type { Geometry } from '../geometry.ts';
import { createRandom, normalVector } from '../random.ts';
import { dot, norm, type Vector } from '../vector.ts';

/** A rows × columns matrix that can only be applied. Both methods overwrite `out`. */
export interface LinearOperator {
  readonly rows: number;
  readonly columns: number;
  forward(x: Vector, out: Vector): void;
  /** The exact transpose of `forward`. */
  adjoint(y: Vector, out: Vector): void;
}

export const PROJECTOR_KINDS = ['strip', 'line', 'joseph', 'pixel'] as const;
export type ProjectorKind = (typeof PROJECTOR_KINDS)[number];

/**
 * The projectors, and FBP's own backprojection: linear interpolation at each pixel centre,
 * unscaled in parallel beam and times (sourceOrigin/depth)² in a fan.
 */
export type Kernel = ProjectorKind | 'fbp';

/** Makes the projector of one geometry, on some back end. */
export type ProjectorFactory = (geometry: Geometry, kernel: Kernel) => LinearOperator;

/** What can be the forward model R. */
export const FORWARD_PROJECTORS = ['strip', 'line', 'joseph'] as const;
export type ForwardProjector = (typeof FORWARD_PROJECTORS)[number];

/** What a solver backprojects with: the transpose of the forward projector, or of the one named. */
export const BACKPROJECTORS = ['exact', ...PROJECTOR_KINDS] as const;
export type Backprojector = (typeof BACKPROJECTORS)[number];

export function kindOf(
  backprojector: Backprojector,
  forward: ProjectorKind = 'strip',
): ProjectorKind {
  return backprojector === 'exact' ? forward : backprojector;
}

export function applyForward(operator: LinearOperator, x: Vector): Float32Array<ArrayBuffer> {
  const out = new Float32Array(operator.rows);
  operator.forward(x, out);
  return out;
}

export function applyAdjoint(operator: LinearOperator, y: Vector): Float32Array<ArrayBuffer> {
  const out = new Float32Array(operator.columns);
  operator.adjoint(y, out);
  return out;
}

export function checkLength(what: string, values: ArrayLike<number>, expected: number): void {
  if (values.length !== expected) {
    throw new InputError(`${what} has ${values.length} values where ${expected} are needed.`);
  }
}

/**
 * |⟨Ax, y⟩ − ⟨x, Bᵀy⟩| / (‖Ax‖·‖y‖) for seeded random x and y: rounding error when `back` is
 * the operator itself.
 */
export function dotTest(operator: LinearOperator, back = operator, seed = 1): number {
  const random = createRandom(seed);
  const x = normalVector(operator.columns, random);
  const y = normalVector(operator.rows, random);
  const ax = new Float64Array(operator.rows);
  const by = new Float64Array(operator.columns);
  operator.forward(x, ax);
  back.adjoint(y, by);
  const gap = Math.abs(dot(ax, y) - dot(x, by));
  return gap === 0 ? 0 : gap / (norm(ax) * norm(y));
}
