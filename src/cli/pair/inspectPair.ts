/** What is asked of a pair's command before its real work. */
import { InputError } from '../../core/errors.ts';
import { applyForward, type LinearOperator } from '../../core/operators/operator.ts';
import { halvesOf } from '../../core/pair/blackBox.ts';
import { diagnosePair } from '../../core/pair/diagnose.ts';
import type { PairFault } from '../../core/pair/faults.ts';
import { checkLinear } from '../../core/pair/linearity.ts';
import { readPair, type PairReading, type ReadOptions } from '../../core/pair/readPair.ts';
import type { OperatorPair } from '../../core/solvers/primalDual.ts';
import { isVolume, type AnyGeometry } from '../../core/volume/geometry.ts';
import { progressLine } from '../report.ts';

/** Refuses a pair that is not linear, and returns the faults of one that is. */
export function inspectPair(
  pair: OperatorPair,
  geometry: AnyGeometry,
  projectorOnly = false,
): PairFault[] {
  const { projector, backprojector } = halvesOf(pair);
  const { rows, columns, forward, backproject } = pair;
  const both: LinearOperator = { rows, columns, forward, adjoint: backproject };
  checkLinear(projector);
  const ramp = new Float32Array(columns).map((_, pixel) => 1 + pixel / columns);
  if (!applyForward(both, ramp).some(Boolean)) {
    throw new InputError('The pair’s projector answers with nothing but zeros.');
  }
  if (projectorOnly) return [];
  checkLinear(backprojector);
  return faultsOf(both, both, geometry);
}

/** Flips and shifts are named only in 2-D. Of a volume's pair, only the scale is told. */
export function faultsOf(a: LinearOperator, v: LinearOperator, geometry?: AnyGeometry) {
  return diagnosePair(a, v, geometry && isVolume(geometry) ? undefined : geometry);
}

export function readMatrices(
  pair: OperatorPair,
  geometry: AnyGeometry,
  options: ReadOptions,
): PairReading {
  if (isVolume(geometry))
    return { problem: 'The matrices of a volume’s pair cannot be read.', calls: 0 };
  const onProgress = progressLine((calls: number) => `reading the pair’s matrices: ${calls} calls`);
  return readPair(pair, geometry, { ...options, onProgress });
}
