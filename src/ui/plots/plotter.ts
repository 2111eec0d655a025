/**
 * Keeps a Plotly plot up to date cheaply. Laying out axes takes it tens of milliseconds, and
 * moving only the lines a few. So a growing chart gets axes with room to spare, and they are laid
 * out again only when a line leaves them, and once at the end.
 */
import type { Layout } from 'plotly.js';
import { complain } from '../../state/notices.ts';
import { paintSoon, queuePaint } from '../../state/scheduler/paint.ts';
import { scheduler } from '../../state/studio.ts';
import type { Theme } from '../theme.ts';
import { extentOf, logAxis, plotlyFigure, type Chart } from './chart.ts';
import { CONFIG, loadPlotly } from './plotly.ts';

const AT_ONCE = {
  mode: 'immediate',
  transition: { duration: 0 },
  frame: { duration: 0, redraw: false },
} as const;

/** Drawings take turns, so one that never reported its end would freeze the plot. */
const PATIENCE_MS = 1000;

function endsInTime(work: Promise<unknown>): Promise<boolean> {
  const late = new Promise<boolean>((resolve) => setTimeout(resolve, PATIENCE_MS, false));
  return Promise.race([work.then(() => true), late]);
}

type Plotly = Awaited<ReturnType<typeof loadPlotly>>;

interface Room {
  right: number;
  low: number;
  high: number;
}

/** It depends on no earlier drawing, so that neighbouring plots agree. */
function rightEnd({ xEnd = 0, xTitle }: Chart): number {
  let right = xTitle === 'iteration' ? 200 : 1;
  while (right < xEnd) right *= 4;
  return right;
}

function roomFor(chart: Chart, last?: Room): Room {
  const right = rightEnd(chart);
  const [low, high] = extentOf(chart, 'y');
  if (last && right === last.right && low >= last.low && high <= last.high) return last;
  return {
    right,
    low: chart.logY ? low / 12 : Math.min(0, low),
    high: high * (chart.logY ? 2 : 1.2),
  };
}

function roomyAxes(
  { xaxis, yaxis }: Partial<Layout>,
  { right, low, high }: Room,
  logY?: boolean,
): Partial<Layout> {
  const plain = { ...yaxis, dtick: undefined, tickvals: undefined, tickformat: undefined };
  const range = logY ? [Math.log10(low), Math.log10(high)] : [low, high];
  return {
    xaxis: { ...xaxis, range: [0, right] },
    yaxis: { ...plain, ...(logY && logAxis([low, high])), range },
  };
}

export function createPlotter(element: HTMLElement) {
  let wanted: { chart: Chart; theme: Theme } | undefined;
  let drawn: { frame: string; room?: Room } | undefined;
  let drawing: 'no' | 'yes' | 'out of date' = 'no';

  async function draw(plotly: Plotly): Promise<void> {
    if (!wanted) return;
    const { chart, theme } = wanted;
    const { data, layout } = plotlyFigure(chart, theme);
    const size = { width: element.clientWidth, height: element.clientHeight };
    const frame = JSON.stringify([size, theme, chart.xTitle, chart.logY, chart.series.length]);
    const last = drawn?.frame === frame ? drawn.room : undefined;
    const filled = chart.series.some(({ x }) => x.length > 0);
    const room = chart.growing && filled ? roomFor(chart, last) : undefined;
    drawn = { frame, room };
    if (room && room === last) {
      // Purging the plot rejects the promise.
      const moved = plotly.animate(element, { data }, AT_ONCE).catch(() => {});
      if (!(await endsInTime(moved))) drawn = { frame };
    } else {
      await scheduler.borrowCore();
      if (!wanted) return;
      await plotly.react(
        element,
        data,
        { ...layout, ...size, ...(room && roomyAxes(layout, room, chart.logY)) },
        CONFIG,
      );
    }
  }

  /** A drawing waits for a core, and must not then land on top of a newer one. */
  function drawInTurn(plotly: Plotly): void {
    drawing = drawing === 'no' ? 'yes' : 'out of date';
    if (drawing !== 'yes') return;
    void draw(plotly).finally(() => {
      if (drawing === 'out of date') request();
      drawing = 'no';
    });
  }

  const loading = loadPlotly();
  function request(): void {
    paintSoon(request, () =>
      loading.then(
        (plotly) => queuePaint(request, () => drawInTurn(plotly)),
        (error) => complain('plots', error),
      ),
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
      if (drawn) void loading.then((plotly) => plotly.purge(element));
    },
  };
}
