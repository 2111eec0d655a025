/** The four answers on one side's run, as far as they are known. */
import './verdict.css';
import { REGULARISER_LABELS } from '../../experiment/names.ts';
import { findingOf } from '../../reconstruction/assess/finding.ts';
import { biasAnswer, settlingAnswer, type Answer } from '../../reconstruction/assess/words.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import { isMismatched } from '../../reconstruction/settings.ts';
import { mayMeasure, measuredOf, pendingOf, useAnalysis } from '../../state/analysis/analysis.ts';
import type { Kind } from '../../state/analysis/measurements.ts';
import type { SideIndex } from '../../state/experiment.ts';
import { useResults, type RunResult } from '../../state/results.ts';
import { proofOf } from './proof.ts';
import { savingAnswer } from './savingWords.ts';

export type SideVerdict = NonNullable<ReturnType<typeof useVerdict>>;

const plain = (headline: string, text = ''): Answer => ({ tone: 'neutral', headline, text });

export function useVerdict(index: SideIndex) {
  // The other side's result is part of this one's bias.
  const run = useResults((state) => state.runs)[index];
  const analysis = useAnalysis();
  if (!run) return undefined;
  const measured = measuredOf(run, analysis);
  const pending = pendingOf(run, analysis);
  const underWay = pending.filter((kind) => mayMeasure(kind, run, analysis));
  const awaited = (kind: Kind) =>
    run.status === 'running' && kind !== 'norms'
      ? plain('When the run has ended')
      : plain(underWay.includes(kind) ? 'Measuring…' : 'Not measured');
  const diverged = run.status === 'diverged';
  const { bias, saving, pair, growth, norms } = measured;
  const searching = underWay.some((kind) => kind === 'pair' || kind === 'growth');
  const evidence = {
    ...run,
    method: METHODS[run.side.method],
    pair: pair ?? undefined,
    own: growth ?? undefined,
  };
  const ended = run.status !== 'running' && run.curve.length > 0;
  const open = !ended || findingOf(evidence) === 'undecided';
  const settles = ended
    ? settlingAnswer(evidence, REGULARISER_LABELS[run.model.regulariser])
    : awaited('growth');
  return {
    run,
    measured,
    pending,
    underWay,
    mismatched: isMismatched(run.side, run.model),
    open,
    settles:
      ended && open && pending.includes('growth') ? unsearched(run, settles, searching) : settles,
    bias: diverged ? plain('It does not end') : bias ? biasAnswer(bias) : awaited('bias'),
    saving: diverged
      ? plain('Nothing')
      : saving
        ? withCaveat(savingAnswer(saving), run)
        : awaited('saving'),
    proof: proofOf(run, norms) ?? awaited('norms'),
  };
}

function unsearched({ status }: RunResult, { text }: Answer, searching: boolean): Answer {
  const search = searching ? 'searching for a growing mode…' : 'not searched for a growing mode';
  return plain(`${status === 'converged' ? 'It settled' : 'It has stopped'}; ${search}`, text);
}

function withCaveat(saving: Answer, { acquisition, side }: RunResult): Answer {
  const caveats = [
    acquisition.prepared.matrices && 'These are times of sparse products, not of your own code.',
    side.blend !== 1 && 'A blend backprojects twice.',
  ];
  return { ...saving, text: [saving.text, ...caveats].filter(Boolean).join(' ') };
}

const GRAVITY: Answer['tone'][] = ['neutral', 'good', 'warn', 'bad'];

/** A headline and a few words, for below the picture. */
export function summaryOf({
  run,
  mismatched,
  measured,
  settles,
  bias,
  proof,
  open,
}: SideVerdict): Answer {
  if (!mismatched) {
    const sound = METHODS[run.side.method].variational && run.status !== 'diverged';
    return sound
      ? { ...proof, text: 'It heads for the lowest objective.' }
      : { ...proof, text: '' };
  }
  if (run.status === 'running')
    return plain('Mismatched', 'The verdict follows when the run has ended.');
  const proved = proof.tone === 'good' ? 'Guaranteed to converge.' : 'Not guaranteed.';
  const text = `${settles.headline.replace(/…$/, '')}. ${proved}`;
  if (settles.tone === 'bad') return { ...settles, text: 'See the evidence, and what helps.' };
  if (!measured.bias) return { ...plain(`Bias: ${bias.headline.toLowerCase()}`), text };
  const worse =
    !open && GRAVITY.indexOf(settles.tone) > GRAVITY.indexOf(bias.tone) ? settles : bias;
  return { tone: worse.tone, headline: bias.headline, text };
}
