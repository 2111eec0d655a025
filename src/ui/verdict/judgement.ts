import './verdict.css';
import { formatNumber } from '../../core/formatNumber.ts';
import { DATA_TERMS } from '../../core/models/dataTerms/table.ts';
import type { Model } from '../../core/models/model.ts';
import type { Weights } from '../../core/models/weights.ts';
import { ctVerdict, type CtNorms } from '../../core/theory/ct.ts';
import type { Verdict } from '../../core/theory/verdict.ts';
import { METHOD_LABELS } from '../../experiment/names.ts';
import { isCorrected, isMismatched } from '../../reconstruction/settings.ts';
import { normsKey, useAnalysis } from '../../state/analysis.ts';
import type { SideIndex } from '../../state/experiment.ts';
import { useResults, type RunResult } from '../../state/results.ts';

export interface Judgement {
  tone: Verdict['status'] | 'neutral';
  headline: string;
  /** One line, for under the picture. */
  brief: string;
  explanation: string;
  norms?: CtNorms;
}

const METHOD_NOTES = {
  fbp: 'One filtered backprojection. It does not iterate, so no adjoint is involved.',
  sirt: 'It converges with the exact adjoint, and may drift away with another backprojector.',
  cgls: 'It is derived for the exact adjoint, and may stall or diverge with another backprojector.',
  'ab-gmres':
    'Made for unmatched pairs: its residual never rises. With the exact adjoint it is LSQR.',
  'ba-gmres': 'Made for unmatched pairs. With the exact adjoint it is LSMR.',
};

/** The verdict on an exact run does not depend on the size of the projector. */
const NO_MISMATCH: CtNorms = { strip: 1, back: 1, mismatch: 0 };

export function useJudgement(index: SideIndex): Judgement | undefined {
  const run = useResults((state) => state.runs[index]);
  const norms = useAnalysis((state) =>
    run && state.acquisition === run.acquisition ? state.norms[normsKey(run)] : undefined,
  );
  const wanted = useAnalysis((state) => state.wanted);
  return run && judge(run, norms, wanted);
}

function conditionIn({ dataTerm }: Model, weights: Weights, { condition }: Verdict): string {
  const { convexity, threshold } = condition;
  const term = DATA_TERMS[dataTerm];
  if (term.convexity.modulus(weights) === 0)
    return `The proof does not cover the ${term.label} term.`;
  return `The proof needs ${term.convexity.formula} > 2‖R − V‖²; here ${formatNumber(convexity)} ${convexity > threshold ? '>' : '<'} ${formatNumber(threshold)}.`;
}

function judge(
  { side, model, weights, status }: RunResult,
  norms: CtNorms | undefined,
  wanted: boolean,
): Judgement {
  const diverged = status === 'diverged';
  const plain = (headline: string, text: string): Judgement => ({
    tone: diverged ? 'diverging' : 'neutral',
    headline: diverged ? 'Diverging' : headline,
    brief: text,
    explanation: text,
    norms,
  });
  if (side.method !== 'tv') {
    return plain(
      `${METHOD_LABELS[side.method]}: the paper’s theorem is not about this method`,
      METHOD_NOTES[side.method],
    );
  }
  const mismatched = isMismatched(side, model);
  if (mismatched && !norms) {
    return wanted
      ? plain('Measuring the mismatch…', 'The verdict needs an estimate of ‖R − V‖.')
      : plain('Not checked', 'The verdict needs ‖R − V‖, which takes a few hundred projections.');
  }

  const run = {
    model,
    weights,
    theoremSteps: side.steps === 'theorem',
    diverged,
    corrected: isCorrected(side, model),
  };
  const verdict = ctVerdict({ ...run, norms: norms ?? NO_MISMATCH });
  return {
    ...verdict,
    tone: verdict.reason === 'exact-adjoint' ? 'neutral' : verdict.status,
    brief: mismatched ? conditionIn(model, weights, verdict) : 'Its limit is the true minimiser.',
    norms,
  };
}
