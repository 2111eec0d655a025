import './plots.css';
import { Download } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { Action, Popover } from '../controls/Popover.tsx';
import { saveChart } from '../export/saveChart.ts';
import { useTheme } from '../theme.ts';
import type { Chart } from './chart.ts';
import { createPlotter } from './plotter.ts';

export function Plot({ chart, empty }: { chart: Chart; empty?: string }) {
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
        <h3 title={chart.hint}>{chart.title}</h3>
        <span className="legend row grow">
          {chart.series.map(({ name, colour, dash }) => (
            <span key={name} className={`key side-${colour} ${dash ?? ''}`}>
              {name}
            </span>
          ))}
        </span>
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
