import { BACKEND_NAMES } from '../../backends/names.ts';
import { counted } from '../../scan/findings.ts';
import { SIDE_NAMES, useExperiment, type SideIndex } from '../../state/experiment.ts';
import { crossValidates, remedyFor } from '../../state/model.ts';
import { isCurrent, useResults } from '../../state/results.ts';
import { reset } from '../../state/studio.ts';
import { useView } from '../../state/view.ts';
import { digits } from '../format.ts';
import { Term } from '../terms/Term.tsx';
import { summaryOf, useVerdict } from '../verdict/useVerdict.ts';
import { timeLeftWords } from './timeLeftWords.ts';

const STATES = {
  running: 'Running',
  converged: 'Converged',
  limit: 'Stopped',
  diverged: 'Diverged',
};

export function SideStatus({ index }: { index: SideIndex }) {
  const run = useResults((state) => state.runs[index]);
  const failure = useResults((state) => state.failures[index]);
  const acquisitionFailed = useResults((state) => state.acquisitionFailed);
  const playing = useResults((state) => state.playing);
  const current = useExperiment((experiment) => isCurrent(run, index, experiment));
  const remedy = useExperiment(remedyFor);
  const validating = useExperiment((experiment) => crossValidates(experiment, index));
  const verdict = useVerdict(index);
  const single = useExperiment((state) => state.single);
  const judgement = verdict && !single && summaryOf(verdict);
  const name = SIDE_NAMES[index];
  if (failure) {
    const action = failure.worthRetrying ? { label: 'Try again', run: reset } : remedy;
    return (
      <div className="side-status failed" role="alert">
        {failure.message} {run && 'The picture is the last result.'}{' '}
        {action && (
          <button type="button" className="chip" onClick={action.run}>
            {action.label}
          </button>
        )}
      </div>
    );
  }
  if (validating && !current && !acquisitionFailed) {
    return (
      <div className="side-status">
        <p data-testid={`${name.toLowerCase()}-status`}>
          <b>Choosing λ…</b>
        </p>
        <span className="hint">
          Cross-validation leaves out some views, and solves for several λ to see which predicts
          them best.
        </span>
      </div>
    );
  }

  const last = run?.curve.at(-1);
  const paused = run?.status === 'running' && !playing;
  const state = !current
    ? acquisitionFailed
      ? run
        ? 'Last result'
        : 'No scan'
      : run
        ? 'Updating'
        : 'Starting…'
    : paused
      ? 'Paused'
      : run && STATES[run.status];
  const running = run && state === STATES.running;
  return (
    <div className="side-status">
      <p data-testid={`${name.toLowerCase()}-status`}>
        <b>
          {state === STATES.converged || state === STATES.diverged ? (
            <Term id={state === STATES.converged ? 'converged' : 'diverged'}>{state}</Term>
          ) : (
            state
          )}
        </b>
        {running && <span> · {timeLeftWords(run.secondsLeft)}</span>}
        {run && (
          <span className="muted">
            {' '}
            · {counted(last?.iteration ?? 0, 'iteration')}
            {state === STATES.limit && ', the most allowed'}
          </span>
        )}
        {last && !running && (
          <span className="muted">
            {' '}
            · {digits((1000 * last.seconds) / last.iteration, 2)} ms each
          </span>
        )}
        {run && (
          <span className="muted">
            {' '}
            · {BACKEND_NAMES[run.backend].replace(' SIMD', '')}
            {run.threads > 1 && `, ${run.threads} threads`}
          </span>
        )}
      </p>
      {judgement && (
        <button
          type="button"
          className={`verdict ${judgement.tone}`}
          title="Why? Opens the verdict with its numbers"
          data-testid={`${name.toLowerCase()}-verdict`}
          onClick={() => useView.setState({ tab: 'verdict' })}
        >
          <b>{judgement.headline}</b> <span className="hint">{judgement.text}</span>
        </button>
      )}
    </div>
  );
}
