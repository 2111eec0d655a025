import { remedyFor } from '../../state/model.ts';
import { measuredOf, useAnalysis } from '../../state/analysis/analysis.ts';
import { SIDE_NAMES, useExperiment } from '../../state/experiment.ts';
import { applyFix } from '../../state/fixes.ts';
import { useResults } from '../../state/results.ts';
import { Warnings } from '../controls/Warnings.tsx';

/** What is wrong with the scan, the model or a run. It shows whatever else is open. */
export function Cautions() {
  const acquisition = useResults((state) => state.acquisition);
  const runs = useResults((state) => state.runs);
  const analysis = useAnalysis();
  const remedy = useExperiment(remedyFor);
  const ofRuns = runs.map((run) => {
    const faults = (run && measuredOf(run, analysis).norms?.faults) ?? [];
    return [...faults.map(({ message }) => message), ...(run?.warnings ?? [])];
  });
  const named = ofRuns.flatMap((own, i) =>
    own.map((text) =>
      !runs[1 - i] || ofRuns[1 - i].includes(text) ? text : `${SIDE_NAMES[i]}: ${text}`,
    ),
  );
  const warnings = [...new Set([...(acquisition?.prepared.warnings ?? []), ...named])];
  if (warnings.length === 0 && !remedy) return null;
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- it scrolls, so keys must reach it
    <section className="cautions card" aria-label="Cautions" tabIndex={0}>
      {remedy && (
        <div className="remedy problem">
          <p>{remedy.problem}</p>
          <button type="button" onClick={remedy.run}>
            {remedy.label}
          </button>
        </div>
      )}
      <Warnings warnings={warnings} fixes={acquisition?.measured?.fixes} onFix={applyFix} />
    </section>
  );
}
