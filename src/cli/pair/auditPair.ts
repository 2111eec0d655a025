/** `audit --pair`: from the command's matrices, or from the command itself if they cannot be read. */
import { InputError } from '../../core/errors.ts';
import { sparseOperator } from '../../core/operators/matrix.ts';
import { applyForward, type LinearOperator } from '../../core/operators/operator.ts';
import { callBudget } from '../../core/pair/readPair.ts';
import { createRandom, normalVector } from '../../core/random.ts';
import { LEAST_PRODUCTS, stability } from '../../core/stability/stability.ts';
import { auditCallbacks } from '../../core/theory/audit.ts';
import { relativeError } from '../../core/vector.ts';
import { planeOf, type AnyGeometry } from '../../core/volume/geometry.ts';
import { auditBoth, type AuditOptions } from '../auditBoth.ts';
import { searchProgress } from '../searchFlags.ts';
import { inspectPair, readMatrices } from './inspectPair.ts';
import { usingPair, type PairFlags } from './pairFlags.ts';
import { matrixPaths, saveMatrices } from './saveMatrices.ts';

/** Kept back from the reading, for the lower bound: this many, or a quarter of a small budget. */
const BOUND_CALLS = 600;
/** The lower bound's report ends with a dot test. */
const DOT_TEST_CALLS = 2;
/** Two calls in each of the two searches, and as many again to check what they find. */
const CALLS_PER_PRODUCT = 8;
/** Matrices this close differ only by the rounding of float32. */
const ROUNDING = 2e-7;

export async function auditPair(
  geometry: AnyGeometry,
  flags: PairFlags & { saveMatrices?: string },
  options: AuditOptions,
) {
  const paths =
    flags.saveMatrices === undefined ? undefined : await matrixPaths(flags.saveMatrices);
  const budget = flags.pairCalls ?? callBudget(planeOf(geometry));
  const boundCalls = Math.min(BOUND_CALLS, Math.floor(budget / 4));
  return usingPair(flags, geometry, async (pair) => {
    const faults = inspectPair(pair, geometry);
    const { a, v, problem } = readMatrices(pair, geometry, {
      calls: budget - pair.calls - boundCalls - DOT_TEST_CALLS,
    });
    if (!a || !v) {
      if (paths) throw new InputError(`${problem} So --save-matrices has nothing to save.`);
      const { gammaG, gammaF } = options;
      const spare = budget - pair.calls - boundCalls - DOT_TEST_CALLS;
      const products = Math.max(LEAST_PRODUCTS, Math.floor(spare / CALLS_PER_PRODUCT));
      const found = stability(pair, { gammaG, gammaF, products, onProgress: searchProgress() });
      const calls = Math.max(2, Math.min(boundCalls, budget - pair.calls - DOT_TEST_CALLS));
      const report = auditCallbacks(pair, { gammaG, gammaF, calls });
      const warnings = [`${problem} The norms are therefore only lower bounds.`];
      return { report, stability: found, faults, warnings, calls: pair.calls };
    }
    await pair.close();
    if (paths) await saveMatrices(paths, a, v);
    const [projector, back] = [sparseOperator(a), sparseOperator(v)];
    const both = auditBoth(projector, isSame(projector, back) ? projector : back, options);
    return { ...both, faults, warnings: [], calls: pair.calls, saved: paths };
  });
}

function isSame(a: LinearOperator, v: LinearOperator): boolean {
  const x = normalVector(a.columns, createRandom(1));
  return relativeError(applyForward(v, x), applyForward(a, x)) <= ROUNDING;
}
