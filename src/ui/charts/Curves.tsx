import { useResults } from '../../state/results.ts';
import { isRunning } from '../../state/studio.ts';
import { useView } from '../../state/view.ts';
import { Segments } from '../controls/Choice.tsx';
import { Legend } from '../plots/Legend.tsx';
import { Plot } from '../plots/Plot.tsx';
import { curveChart, mainQuantities } from './curveCharts.ts';

export function Curves({ kind }: { kind: 'curves' | 'convergence' }) {
  const runs = useResults((state) => state.runs);
  const growing = useResults(isRunning);
  const xAxis = useView((state) => state.xAxis);
  const yAxis = useView((state) => state.yAxis);
  const quantities = kind === 'curves' ? mainQuantities(runs) : (['gap', 'fixedPoint'] as const);
  const charts = quantities.map((quantity) => curveChart(quantity, runs, xAxis, yAxis === 'log'));
  return (
    <div className="captioned">
      <div className="plots">
        {quantities.map((quantity, i) => (
          <Plot
            key={quantity}
            chart={{ ...charts[i], growing }}
            legend={false}
            empty={
              quantity === 'gap'
                ? 'The gap is for TV and TGV runs with λ₂ > 0.'
                : 'No iterations yet.'
            }
          />
        ))}
      </div>
      <div className="row wrap under-plots">
        <Legend series={charts[0].series} />
        <Segments
          label="Horizontal axis"
          hint="Plot against iterations, or against the time spent on them"
          value={xAxis}
          options={{ iteration: 'Iteration', seconds: 'Time' }}
          onChange={(next) => useView.setState({ xAxis: next })}
        />
        <Segments
          label="Vertical axis"
          hint="A linear or a logarithmic scale"
          value={yAxis}
          options={{ linear: 'Linear', log: 'Log' }}
          onChange={(next) => useView.setState({ yAxis: next })}
        />
      </div>
    </div>
  );
}
