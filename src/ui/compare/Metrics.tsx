import './metrics.css';
import { useLayoutEffect, useState, type CSSProperties } from 'react';
import { distance, norm } from '../../core/vector.ts';
import { activeSides } from '../../experiment/experiment.ts';
import type { Progress } from '../../reconstruction/run.ts';
import { isMismatched } from '../../reconstruction/settings.ts';
import { measuredOf, useAnalysis } from '../../state/analysis/analysis.ts';
import { SIDE_NAMES, useExperiment } from '../../state/experiment.ts';
import { hasObjective, useMeasured, useResults, type RunResult } from '../../state/results.ts';
import { paintUrgently } from '../../state/scheduler/paint.ts';
import { digits, rounded } from '../format.ts';
import type { TermId } from '../terms/glossary.ts';
import { Term } from '../terms/Term.tsx';
import { savingAnswer } from '../verdict/savingWords.ts';

interface Row {
  name: string;
  term?: TermId;
  needsTruth?: boolean;
  show(last: Progress, run: RunResult): string;
}

const ROWS: Row[] = [
  {
    name: 'Relative error',
    term: 'error',
    needsTruth: true,
    show: ({ error }) => digits(error),
  },
  {
    name: 'PSNR, dB',
    term: 'psnr',
    needsTruth: true,
    show: (_, { psnr }) => digits(psnr, 4),
  },
  {
    name: 'SSIM',
    term: 'ssim',
    needsTruth: true,
    show: (_, { ssim }) => digits(ssim, 4),
  },
  { name: 'Residual', term: 'residual', show: ({ residual }) => digits(residual) },
  {
    name: 'Objective',
    term: 'objective',
    show: ({ objective }, run) => digits(hasObjective(run) ? objective : undefined, 6),
  },
  { name: 'Iterations', term: 'iteration', show: ({ iteration }) => String(iteration) },
  { name: 'Time, s', show: ({ seconds }) => digits(seconds) },
];

export function Metrics() {
  const runs = useResults((state) => state.runs);
  const single = useExperiment((state) => state.single);
  const sides = activeSides({ single });
  const measured = useMeasured();
  return (
    <section className="metrics card" aria-label="Figures">
      <table style={{ '--sides': sides.length } as CSSProperties}>
        <thead>
          <tr>
            <th scope="col">Result</th>
            {sides.map((i) => (
              <th key={i} scope="col" className={`side-${i} sided`}>
                {single ? 'Run' : SIDE_NAMES[i]}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {ROWS.filter((row) => !(measured && row.needsTruth)).map(({ name, term, show }) => (
            <tr key={name}>
              <th scope="row">{term ? <Term id={term}>{name}</Term> : name}</th>
              {sides.map((i) => {
                const run = runs[i];
                const last = run?.curve.at(-1);
                return <td key={SIDE_NAMES[i]}>{run && last ? show(last, run) : '–'}</td>;
              })}
            </tr>
          ))}
        </tbody>
      </table>
      <div>
        <Apart runs={runs} />
        <Saving run={runs.findLast((run) => run && isMismatched(run.side, run.model))} />
      </div>
    </section>
  );
}

/** How far the results are from each other, beside the paper's bound where that applies. */
function Apart({ runs: [left, right] }: { runs: readonly (RunResult | undefined)[] }) {
  const comparable = left && right && left.acquisition === right.acquisition;
  const measured = useDistance(left?.image, comparable ? right.image : undefined);
  if (!comparable || !measured) return null;
  const { apart, size } = measured;
  const exact = [left, right].find(
    ({ side, model }) => side.method === 'tv' && !isMismatched(side, model),
  );
  const bound = exact && (left.bound ?? right.bound);
  const settled = left.status === 'converged' && right.status === 'converged';
  const diverged = left.status === 'diverged' || right.status === 'diverged';
  return (
    <p className="hint" data-testid="apart">
      The results are <b>{digits(apart)}</b> apart ({digits((100 * apart) / size, 2)}%)
      {bound === undefined || diverged ? (
        '.'
      ) : (
        <>
          ; the {settled ? 'proved bound' : 'bound, once both settle,'} is{' '}
          <b>{digits(rounded(bound))}</b>
          {bound > size && ', larger than the image'}.
        </>
      )}
    </p>
  );
}

/** For large images this is a task of its own. */
function useDistance(left?: Float32Array, right?: Float32Array) {
  const [measured, setMeasured] = useState<{ apart: number; size: number }>();
  useLayoutEffect(() => {
    const measure = () =>
      setMeasured(left && right && { apart: distance(left, right), size: norm(left) });
    paintUrgently(setMeasured, measure, right?.length ?? 0);
  }, [left, right]);
  return measured;
}

function Saving({ run }: { run?: RunResult }) {
  const saving = useAnalysis((state) => run && measuredOf(run, state).saving);
  if (!saving) return null;
  const { headline, text } = savingAnswer(saving);
  return (
    <p className="hint" data-testid="saving" title={text}>
      {headline.replace(/^It /, 'The mismatch ')}.
    </p>
  );
}
