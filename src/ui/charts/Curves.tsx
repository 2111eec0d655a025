import { useResults } from '../../state/results.ts';
import { isRunning } from '../../state/studio.ts';
import { useView } from '../../state/view.ts';
import { Plot } from '../plots/Plot.tsx';
import { curveChart, mainQuantities } from './curveCharts.ts';

export function Curves({ kind }: { kind: 'curves' | 'convergence' }) {
  const runs = useResults((state) => state.runs);
  const growing = useResults(isRunning);
  const xAxis = useView((state) => state.xAxis);
  const logY = useView((state) => state.yAxis === 'log');
  const quantities = kind === 'curves' ? mainQuantities(runs) : (['gap', 'fixedPoint'] as const);
  return (
    <div className="plots">
      {quantities.map((quantity) => (
        <Plot
          key={quantity}
          chart={{ ...curveChart(quantity, runs, xAxis, logY), growing }}
          empty={
            quantity === 'gap'
              ? 'The gap is for TV and TGV runs with λ₂ > 0.'
              : 'No iterations yet.'
          }
        />
      ))}
    </div>
  );
}
