/** How far a backprojector is from the adjoint, and what follows for min G(x) + F(Rx). */
import * as v from 'valibot';
import { InputError } from '../errors.ts';
import { checkSameShape } from '../operators/combine.ts';
import { dotTest, type LinearOperator } from '../operators/operator.ts';
import type { ConstantSteps, OperatorPair } from '../solvers/primalDual.ts';
import { numberIn, validate } from '../validate.ts';
import { pairNorms, withMargin, type PairNormOptions, type PairNorms } from './mismatch.ts';
import { probeNorms, type ProbeOptions } from './probe.ts';
import { guaranteedSteps, type Convexity } from './steps.ts';
import { GENERAL_TERMS, verdict, type Verdict } from './verdict.ts';

export interface SafeSteps extends ConstantSteps {
  /** The first two have the linear rate ω. Algorithm 1 is for an exact adjoint without it. */
  rule: 'existence' | 'algorithm-3' | 'algorithm-1';
}

export interface AuditReport extends PairNorms, Convexity {
  rows: number;
  columns: number;
  /** The three norms are only lower bounds. */
  lowerBound: boolean;
  /** For callbacks: whether every entry was seen, which makes the lower bounds tight. */
  exhaustive?: boolean;
  /** ‖R − V‖/‖R‖ */
  relativeMismatch: number;
  dotTest: number;
  /** For a run with `steps`. */
  verdict: Verdict;
  /** Null where no theorem gives any. */
  steps: SafeSteps | null;
}

/** The paper's A is here the projector alone. */
const TERMS = { ...GENERAL_TERMS, mismatch: '‖R − V‖' };

/** A modulus that is left out is 0: convex, but not strongly. */
const modulus = v.optional(numberIn(0, 1e100), 0);
const convexitySchema = v.object({ gammaG: modulus, gammaF: modulus });

/** `back` is V: it has R's shape, and its adjoint is the backprojector. */
export function audit(
  a: LinearOperator,
  back: LinearOperator,
  options: Partial<Convexity> & PairNormOptions = {},
): AuditReport {
  const convexity = validate(convexitySchema, options, 'Audit');
  checkSameShape(a, back, 'R');
  const norms = pairNorms(a, back, options);
  return report(a, back, { ...norms, lowerBound: false }, convexity, options.seed);
}

/** From R and V* alone. The mismatch is a lower bound: it can refute a guarantee, never grant one. */
export function auditCallbacks(
  pair: OperatorPair,
  options: Partial<Convexity> & ProbeOptions = {},
): AuditReport {
  const convexity = validate(convexitySchema, options, 'Audit');
  const norms = probeNorms(pair, options);
  const both: LinearOperator = {
    rows: pair.rows,
    columns: pair.columns,
    forward: (x, out) => pair.forward(x, out),
    adjoint: (y, out) => pair.backproject(y, out),
  };
  return report(both, both, norms, convexity, options.seed);
}

function report(
  a: LinearOperator,
  back: LinearOperator,
  norms: PairNorms & { lowerBound: boolean },
  convexity: Convexity,
  seed?: number,
): AuditReport {
  const { normA, normV, mismatch, lowerBound } = norms;
  // Outside this range the fourth powers inside the norm estimate leave float64.
  if (!(normA > 1e-60 && Math.max(normA, normV, mismatch) < 1e60)) {
    throw new InputError(
      `R is zero, or R or V has a norm outside 1e-60 to 1e60 (estimated: ${normA} and ${normV}). Check the operators, or rescale them.`,
    );
  }
  const answer = verdict({ ...convexity, mismatch, lowerBound, theoremSteps: true }, TERMS);
  return {
    rows: a.rows,
    columns: a.columns,
    ...norms,
    relativeMismatch: mismatch / normA,
    dotTest: dotTest(a, back, seed),
    ...convexity,
    verdict: answer,
    steps: safeSteps(answer, norms, convexity),
  };
}

function safeSteps({ reason }: Verdict, norms: PairNorms, convexity: Convexity): SafeSteps | null {
  // Any upper bound on ‖V‖ serves, and V = 0 needs one that is not zero.
  const normV = withMargin(norms.normV || norms.normA);
  if (reason === 'exact-adjoint') {
    return { rule: 'algorithm-1', tau: 1 / normV, sigma: 1 / normV, omega: 1 };
  }
  if (reason !== 'proved') return null;
  const mismatch = withMargin(norms.mismatch);
  const rule = mismatch === 0 ? 'algorithm-3' : 'existence';
  return { rule, ...guaranteedSteps({ ...convexity, normV, mismatch }) };
}
