import './plots.css';
import { Download } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { complain } from '../../state/notices.ts';
import { Action, Popover } from '../controls/Popover.tsx';
import { saveChart } from '../export/saveChart.ts';
import { queuePaint } from '../paintQueue.ts';
import { useTheme, type Theme } from '../theme.ts';
import { plotlyFigure, type Chart } from './chart.ts';
import { loadPlotly } from './plotly.ts';

const REDRAW_MS = 200;

/** Redraws at most a few times a second, however often it is given a new chart. */
function createPlotter(element: HTMLElement) {
  let wanted: { chart: Chart; theme: Theme } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let drawnAt = -Infinity;

  async function draw(): Promise<void> {
    const plotly = await loadPlotly();
    queuePaint(element, () => {
      timer = undefined;
      drawnAt = performance.now();
      if (!wanted) return;
      const { data, layout } = plotlyFigure(wanted.chart, wanted.theme);
      const size = { width: element.clientWidth, height: element.clientHeight };
      void plotly.react(
        element,
        data,
        { ...layout, ...size },
        { displayModeBar: false, showTips: false },
      );
    });
  }
  function request(): void {
    timer ??= setTimeout(
      () => draw().catch((error) => complain('plots', error)),
      drawnAt + REDRAW_MS - performance.now(),
    );
  }
  const observer = new ResizeObserver(request);
  observer.observe(element);
  return {
    show(chart: Chart, theme: Theme): void {
      wanted = { chart, theme };
      request();
    },
    dispose(): void {
      wanted = undefined;
      observer.disconnect();
      loadPlotly().then(
        (plotly) => plotly.purge(element),
        () => {},
      );
    },
  };
}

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
        <h3>{chart.title}</h3>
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
