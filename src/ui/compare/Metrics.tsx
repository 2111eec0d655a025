import type { Model } from '../../core/models/model.ts';
import { distance, norm } from '../../core/vector.ts';
import type { Progress } from '../../reconstruction/run.ts';
import { isMismatched } from '../../reconstruction/settings.ts';
import { savingKey, useAnalysis } from '../../state/analysis.ts';
import { SIDE_NAMES, SIDES, useExperiment } from '../../state/experiment.ts';
import { hasObjective, useResults, type RunResult } from '../../state/results.ts';
import { digits } from '../format.ts';
import { objectiveFormula } from '../formulas.ts';

interface Row {
  name: string;
  hint: string | ((model: Model) => string);
  needsTruth?: boolean;
  show(last: Progress, run: RunResult): string;
}

const ROWS: Row[] = [
  {
    name: 'Relative error',
    hint: '‖x − phantom‖/‖phantom‖',
    needsTruth: true,
    show: ({ error }) => digits(error),
  },
  {
    name: 'PSNR, dB',
    hint: 'Peak signal-to-noise ratio against the phantom',
    needsTruth: true,
    show: (_, { psnr }) => digits(psnr, 4),
  },
  {
    name: 'SSIM',
    hint: 'Structural similarity to the phantom; 1 is equal',
    needsTruth: true,
    show: (_, { ssim }) => digits(ssim, 4),
  },
  { name: 'Residual', hint: '‖Rx − z‖/‖z‖', show: ({ residual }) => digits(residual) },
  {
    name: 'Objective',
    hint: (model) => `${objectiveFormula(model)}, with Huber’s smoothing, whatever the method`,
    show: ({ objective }, run) => digits(hasObjective(run) ? objective : undefined, 6),
  },
  { name: 'Iterations', hint: 'Since the last change', show: ({ iteration }) => String(iteration) },
  { name: 'Time, s', hint: 'Spent iterating', show: ({ seconds }) => digits(seconds) },
];

export function Metrics() {
  const runs = useResults((state) => state.runs);
  const model = useExperiment((state) => state.model);
  const measured = useResults((state) => state.acquisition?.measured !== undefined);
  return (
    <section className="metrics card" aria-label="Figures">
      <table>
        <thead>
          <tr>
            <th scope="col">Result</th>
            {SIDES.map((i) => (
              <th key={i} scope="col" className={`side-${i} sided`}>
                {SIDE_NAMES[i]}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {ROWS.filter((row) => !(measured && row.needsTruth)).map(({ name, hint, show }) => (
            <tr key={name}>
              <th scope="row" title={typeof hint === 'string' ? hint : hint(model)}>
                {name}
              </th>
              {runs.map((run, i) => {
                const last = run?.curve.at(-1);
                return <td key={SIDE_NAMES[i]}>{run && last ? show(last, run) : '–'}</td>;
              })}
            </tr>
          ))}
        </tbody>
      </table>
      <Apart runs={runs} />
      <Saving run={runs.findLast((run) => run && isMismatched(run.side, run.model))} />
    </section>
  );
}

/** How far the results are from each other, beside the paper's bound where that applies. */
export function Apart({ runs: [left, right] }: { runs: readonly (RunResult | undefined)[] }) {
  if (!left || !right || left.acquisition !== right.acquisition) return null;
  const apart = distance(left.image, right.image);
  const exact = [left, right].find(
    ({ side, model }) => side.method === 'tv' && !isMismatched(side, model),
  );
  const bound = exact && (left.bound ?? right.bound);
  const settled = left.status === 'converged' && right.status === 'converged';
  const diverged = left.status === 'diverged' || right.status === 'diverged';
  return (
    <p className="hint" data-testid="apart">
      The results are <b>{digits(apart)}</b> apart ({digits((100 * apart) / norm(left.image), 2)}%)
      {bound === undefined || diverged ? (
        '.'
      ) : (
        <>
          ; the {settled ? 'proved bound' : 'bound, once both settle,'} is <b>{digits(bound)}</b>.
        </>
      )}
    </p>
  );
}

function Saving({ run }: { run?: RunResult }) {
  const saving = useAnalysis((state) => run && state.savings[savingKey(run)]);
  if (saving === undefined || run?.side.method !== 'tv') return null;
  return (
    <p
      className="hint"
      data-testid="saving"
      title="Both iterations timed in turns on one thread, without any correction"
    >
      The mismatch {saving >= 0 ? 'saves' : 'costs'} <b>{Math.abs(100 * saving).toFixed(0)}%</b> of
      an iteration’s time on this machine.
    </p>
  );
}
