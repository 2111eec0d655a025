import { InputError } from '../errors.ts';
import type { Geometry } from '../geometry.ts';
import { parseAnyGeometry } from '../parseGeometry.ts';
import { fbp } from '../projectors/fbp.ts';
import { PROJECTORS, type ProjectorRow } from '../projectors/table.ts';
import { createRandom, normalVector } from '../random.ts';
import { oneOf, validate } from '../validate.ts';
import { dot, norm, type Vector } from '../vector.ts';
import type { AnyGeometry } from '../volume/geometry.ts';

/** A rows × columns matrix that can only be applied. Both methods overwrite `out`. */
export interface LinearOperator {
  readonly rows: number;
  readonly columns: number;
  /** Set on the fast projectors, so that a run can say what computed it. */
  readonly backend?: 'wasm';
  /** How many numbers it stores, if it is a matrix. A search spends fewer products on a large one. */
  readonly entries?: number;
  forward(x: Vector, out: Vector): void;
  /** The exact transpose of `forward`. */
  adjoint(y: Vector, out: Vector): void;
}

export type ProjectorKind = keyof typeof PROJECTORS;
export const PROJECTOR_KINDS = Object.keys(PROJECTORS) as readonly ProjectorKind[];

/** A set of weights: a projector's, or those of FBP's interpolation, which no solver can choose. */
export type Kernel = ProjectorKind | 'fbp';
export const KERNELS: Record<Kernel, ProjectorRow> = {
  ...PROJECTORS,
  fbp: { label: 'FBP', forward: false, footprint: fbp },
};

/** Makes the projector of one geometry, on some back end. */
export type ProjectorFactory<G extends AnyGeometry = Geometry> = (
  geometry: G,
  kernel: Kernel,
) => LinearOperator;

/** What can be the forward model R. */
export type ForwardProjector = {
  [Kind in ProjectorKind]: (typeof PROJECTORS)[Kind]['forward'] extends true ? Kind : never;
}[ProjectorKind];
export const FORWARD_PROJECTORS: readonly ForwardProjector[] = PROJECTOR_KINDS.filter(
  (kind): kind is ForwardProjector => PROJECTORS[kind].forward,
);

/** What a solver backprojects with: the transpose of the forward projector, or of the one named. */
export const BACKPROJECTORS = ['exact', ...PROJECTOR_KINDS] as const;
/** `own` is the V* of a scan that brings its own matrices. */
export type Backprojector = (typeof BACKPROJECTORS)[number] | 'own';

export function kindOf(
  backprojector: Backprojector,
  forward: ProjectorKind = 'strip',
): ProjectorKind {
  if (backprojector === 'own') {
    throw new InputError('The backprojector “own” is a matrix of yours, and this scan has none.');
  }
  return backprojector === 'exact' ? forward : backprojector;
}

/** What every projector factory does first. It throws an InputError unless both are sound. */
export function checkProjector(
  geometry: AnyGeometry,
  kernel: Kernel,
  known: readonly string[] = Object.keys(KERNELS),
): void {
  parseAnyGeometry(geometry);
  validate(oneOf(known), kernel, 'The projector');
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
