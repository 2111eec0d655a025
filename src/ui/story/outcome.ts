import { relativeError } from '../../core/vector.ts';
import type { Iterate } from '../../live/story/iterate.ts';
import { biasAnswer, type Answer } from '../../reconstruction/assess/words.ts';

/** The studio's verdict on a mismatched run beside the exact one. There is none until it has ended. */
export function outcomeOf(run: Iterate, exact: Iterate): Answer | undefined {
  if (run.status === 'running') return undefined;
  if (run.status === 'diverged')
    return {
      tone: 'bad',
      headline: 'Diverging',
      text: 'The image kept growing instead of settling, so the run was stopped.',
    };
  return biasAnswer({
    share: relativeError(run.image.values, exact.image.values),
    settled: run.status === 'converged' && exact.status === 'converged',
    anyway: { share: exact.error, from: 'truth' },
  });
}
