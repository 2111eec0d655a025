/** The two halves of an audit: what the theorem says, and what the search for a growing mode finds. */
import type { LinearOperator } from '../core/operators/operator.ts';
import { pairOf } from '../core/solvers/primalDual.ts';
import { stability } from '../core/stability/stability.ts';
import { audit } from '../core/theory/audit.ts';
import type { Convexity } from '../core/theory/steps.ts';
import { progressLine } from './report.ts';
import { searchProgress } from './searchFlags.ts';

export type AuditOptions = Partial<Convexity> & { effort?: number };

const NORMS = { mismatch: '‖R − V‖', normA: '‖R‖', normV: '‖V‖' };

export function auditBoth(a: LinearOperator, v: LinearOperator, options: AuditOptions) {
  const report = audit(a, v, {
    ...options,
    onProgress: progressLine(
      ({ norm, step, estimate }) => `${NORMS[norm]}, step ${step}: ${estimate.toPrecision(5)}`,
    ),
  });
  const search = { ...options, matched: report.mismatch === 0, onProgress: searchProgress() };
  return { report, stability: stability(pairOf(a, v), search) };
}
