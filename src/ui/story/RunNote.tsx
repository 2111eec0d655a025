import { formatPercent } from '../../core/formatNumber.ts';
import type { Iterate } from '../../live/story/iterate.ts';
import { Term } from '../terms/Term.tsx';

/** A run's error, or how far it has come. */
export function RunNote({ run: { status, iteration, error } }: { run: Iterate }) {
  if (status === 'running') return `Iteration ${iteration}…`;
  if (status === 'diverged') return `Stopped at iteration ${iteration}`;
  return (
    <>
      <Term id="error">Error</Term> {formatPercent(error)}
      {status === 'limit' && ', not converged'}
    </>
  );
}
