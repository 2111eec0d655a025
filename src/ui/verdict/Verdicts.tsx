import { BACKPROJECTOR_LABELS, sideName } from '../../experiment/names.ts';
import { isMismatched } from '../../reconstruction/settings.ts';
import { setAnalysing, useAnalysis } from '../../state/analysis.ts';
import { SIDE_NAMES, SIDES, type SideIndex } from '../../state/experiment.ts';
import { useResults } from '../../state/results.ts';
import { Apart } from '../compare/Metrics.tsx';
import { Warnings } from '../controls/Section.tsx';
import { digits } from '../format.ts';
import { useJudgement } from './judgement.ts';

export function Verdicts() {
  const runs = useResults((state) => state.runs);
  return (
    <div className="verdicts">
      <Apart runs={runs} />
      {SIDES.map((index) => (
        <SideVerdict key={index} index={index} />
      ))}
    </div>
  );
}

function SideVerdict({ index }: { index: SideIndex }) {
  const run = useResults((state) => state.runs[index]);
  const judgement = useJudgement(index);
  if (!run || !judgement) return null;
  const { tone, headline, explanation, norms } = judgement;
  const gap = run.curve.findLast((point) => point.gap !== undefined)?.gap;
  return (
    <div className={`verdict ${tone} side-${index}`}>
      <p className="sided">
        {SIDE_NAMES[index]}: {sideName(run.side, run.model)}
      </p>
      <h3>{headline}</h3>
      <p>{explanation}</p>
      {norms && (
        <p className="muted">
          ‖R‖ = {digits(norms.strip, 5)}, ‖V‖ = {digits(norms.back, 5)} and ‖R − V‖ ={' '}
          {digits(norms.mismatch, 4)}, where R is the {BACKPROJECTOR_LABELS[run.model.projector]}{' '}
          projector and V* the backprojector.
        </p>
      )}
      {gap !== undefined && Number.isFinite(gap) && run.status !== 'diverged' && (
        <p className="muted">
          The duality gap is {digits(gap)}
          {gap > 0
            ? `, so this image is within ${digits(Math.sqrt((2 * gap) / run.weights.ridge))} of the true minimiser.`
            : ', which is rounding error.'}
        </p>
      )}
      {!norms && isMismatched(run.side, run.model) && <NormProgress />}
      <Warnings warnings={run.warnings} />
    </div>
  );
}

function NormProgress() {
  const wanted = useAnalysis((state) => state.wanted);
  const projections = useAnalysis((state) => state.projections);
  const failure = useAnalysis((state) => state.failure);
  return (
    <div className="row wrap">
      <button type="button" onClick={() => setAnalysing(!wanted)}>
        {wanted ? 'Cancel' : 'Measure the mismatch'}
      </button>
      {wanted && <progress aria-label="Estimating the norms" />}
      <span className="muted">{wanted ? `${projections ?? 0} projections so far` : failure}</span>
    </div>
  );
}
