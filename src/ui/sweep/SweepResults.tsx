import { same, setExperiment, SIDE_NAMES, SIDES, useExperiment } from '../../state/experiment.ts';
import { useResults } from '../../state/results.ts';
import { useSweep } from '../../state/sweep.ts';
import { useView } from '../../state/view.ts';
import type { SweepPoint } from '../../study/sweep.ts';
import { withSwept } from '../../study/sweepPlan.ts';
import { Raster } from '../panels/Raster.tsx';
import type { Series } from '../plots/chart.ts';
import { Plot } from '../plots/Plot.tsx';

const AXES = { lambda: 'λ', views: 'views', noise: 'noise', every: 'every n-th view' };
type Outcome = SweepPoint['sides'][number];

export function SweepResults() {
  const of = useSweep((state) => state.of);
  const points = useSweep((state) => state.points);
  const experiment = useExperiment();
  const manual = useView((state) => state.windows.image);
  const automatic = useResults((state) => state.acquisition?.imageWindow);
  if (!of || points.length === 0) {
    return (
      <p className="hint">
        Reconstructs both sides for each value, in the background. Click a result to adopt its
        value.
      </p>
    );
  }

  const axis = AXES[of.plan.parameter];
  const at = (value: number) => withSwept(of.experiment, of.plan.parameter, value);
  const comparable = experiment.source.kind === of.experiment.source.kind;
  const current = comparable && same(withSwept(experiment, of.plan.parameter, 1), at(1));
  const series = (
    x: (outcome: Outcome, value: number) => number,
    y: (outcome: Outcome) => number,
  ) =>
    SIDES.map((colour): Series => {
      const sound = points.filter(({ sides }) => sides[colour].status !== 'diverged');
      return {
        name: SIDE_NAMES[colour],
        colour,
        style: 'points',
        dash: colour ? 'dash' : undefined,
        x: sound.map(({ sides, value }) => x(sides[colour], value)),
        y: sound.map(({ sides }) => y(sides[colour])),
        labels: sound.map(({ value }) => `${axis} = ${value}`),
      };
    });
  const known = points[0].sides[0].error !== undefined;
  const errors = series(
    (_, value) => value,
    ({ error, residual }) => error ?? residual,
  );
  const corner = series(
    ({ residual }) => residual,
    ({ variation }) => variation,
  );
  return (
    <div className="sweep-results">
      <div className="strip">
        {points.map(({ value, peak, sides }) => (
          <button
            key={value}
            type="button"
            aria-label={`Adopt ${axis} = ${value}`}
            aria-pressed={same(at(value), experiment)}
            title="Adopt this value."
            onClick={() => setExperiment(at(value))}
          >
            {SIDES.map((i) => (
              <Raster
                key={i}
                className={`side-${i}`}
                layer={sides[i].thumbnail}
                window={manual ?? (peak ? [0, peak] : automatic) ?? [0, 1]}
              />
            ))}
            <span>{value}</span>
            {sides.some(({ status }) => status === 'diverged') && <small>diverged</small>}
          </button>
        ))}
        {!current && <p className="hint">From earlier settings; a click restores them.</p>}
      </div>
      <div className="plots">
        <Plot
          chart={{
            title: known ? 'Error' : 'Residual',
            xTitle: axis,
            series: errors,
            logX: of.plan.from > 0,
          }}
        />
        <Plot
          chart={{
            title: 'L-curve: Σ|∇x|',
            xTitle: 'relative residual',
            series: corner,
            logX: true,
            logY: true,
          }}
        />
      </div>
    </div>
  );
}
