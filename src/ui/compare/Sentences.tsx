/** The two sentences around the pictures: what is compared, and what came out. */
import { useMemo } from 'react';
import { activeSides } from '../../experiment/experiment.ts';
import { useExperiment } from '../../state/experiment.ts';
import { geometryOf, isCurrent, shownExperiment, useResults } from '../../state/results.ts';
import { Term } from '../terms/Term.tsx';
import { leadOf } from './leadWords.ts';
import { outcomeOf } from './outcomeWords.ts';
import type { Phrase } from './phrase.ts';

function Words({ of }: { of: Phrase }) {
  return of.map((part, i) =>
    typeof part === 'string' ? (
      part
    ) : (
      <Term key={i} id={part.term}>
        {part.text}
      </Term>
    ),
  );
}

/** It speaks of the pictures under it, which after a change are not yet the new experiment's. */
export function Lead() {
  const { single } = useExperiment();
  const results = useResults();
  const experiment = { ...shownExperiment(results), single };
  const read = results.acquisition;
  const stack = (read?.measured?.slices ?? 1) > 1 ? read?.measured : undefined;
  const extent = {
    views: read && geometryOf(read).anglesDeg.length,
    slice: stack?.findings.slice.value,
  };
  return (
    <p className="lead" data-testid="lead">
      <Words of={leadOf(experiment, extent)} />
    </p>
  );
}

export function Outcome() {
  const experiment = useExperiment();
  const runs = useResults((state) => state.runs);
  const failed = useResults((state) => state.acquisitionFailed || state.failures.some(Boolean));
  const outcome = useMemo(() => {
    const sides = activeSides(experiment);
    const ended = sides.flatMap((i) =>
      isCurrent(runs[i], i, experiment) && runs[i]?.status !== 'running' ? (runs[i] ?? []) : [],
    );
    return ended.length === sides.length ? outcomeOf(ended) : undefined;
  }, [runs, experiment]);
  const awaited = experiment.single ? 'the run has' : 'both runs have';
  return (
    <p className="outcome" data-testid="outcome">
      {outcome ? (
        <Words of={outcome} />
      ) : (
        <span className="muted">
          {failed ? 'These settings gave no result.' : `The result follows when ${awaited} ended.`}
        </span>
      )}
    </p>
  );
}
