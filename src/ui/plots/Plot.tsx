import './plots.css';
import { Download } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { Action, Popover } from '../controls/Popover.tsx';
import { saveChart } from '../export/saveChart.ts';
import { Term } from '../terms/Term.tsx';
import { useTheme } from '../theme.ts';
import type { Chart } from './chart.ts';
import { Legend } from './Legend.tsx';
import { createPlotter } from './plotter.ts';

interface Props {
  chart: Chart;
  /** Shown while there is no point. */
  empty?: string;
  /** False where neighbouring plots share one. */
  legend?: boolean;
}

export function Plot({ chart, empty, legend = true }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const plotter = useRef<ReturnType<typeof createPlotter>>(undefined);
  const theme = useTheme((state) => state.theme);
  useEffect(() => {
    const created = (plotter.current = createPlotter(element.current!));
    return created.dispose;
  }, []);
  useEffect(() => plotter.current?.show(chart, theme), [chart, theme]);

  const blank = chart.series.every(({ x }) => x.length === 0);
  return (
    <figure className="plot" aria-label={chart.title}>
      <figcaption className="row">
        <h3 title={chart.hint}>
          {chart.term ? <Term id={chart.term}>{chart.title}</Term> : chart.title}
        </h3>
        {legend && <Legend series={chart.series} />}
        <Popover icon={Download} label={`Export plot: ${chart.title}`}>
          <Action
            label="PNG"
            hint="1600 × 1000 pixels on white"
            run={() => saveChart(chart, 'png')}
          />
          <Action label="SVG" hint="Vector graphics" run={() => saveChart(chart, 'svg')} />
          <Action label="CSV" hint="Every point, as numbers" run={() => saveChart(chart, 'csv')} />
        </Popover>
      </figcaption>
      <div className="paper">
        <div ref={element} style={{ visibility: blank ? 'hidden' : undefined }} />
        {blank && empty && <p className="hint">{empty}</p>}
      </div>
    </figure>
  );
}
