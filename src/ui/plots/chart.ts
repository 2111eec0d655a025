/** A plot as plain data, and its translation for Plotly. */
import type { Data, Layout, LayoutAxis } from 'plotly.js';
import { extent } from '../../core/vector.ts';
import type { TermId } from '../terms/glossary.ts';
import { PALETTES, type Theme } from '../theme.ts';

export interface Series {
  name: string;
  x: ArrayLike<number>;
  y: ArrayLike<number | undefined>;
  /** The left or the right side's colour, or a neutral one. */
  colour: 0 | 1 | 'neutral';
  dash?: 'dash' | 'dot';
  style?: 'points' | 'bars';
  labels?: string[];
}

export interface Chart {
  title: string;
  /** Explains the title. */
  hint?: string;
  term?: TermId;
  xTitle: string;
  /** The axis runs from 0 to here, as do those of the neighbouring plots. */
  xEnd?: number;
  series: Series[];
  logX?: boolean;
  logY?: boolean;
  /** More points are on their way. */
  growing?: boolean;
}

/** A line is drawn from at most about this many points; it keeps each stretch's extremes. */
const MAX_POINTS = 600;

function thinned({ x, y }: Series): number[] {
  const present = Array.from(x, (_, i) => i).filter((i) => Number.isFinite(y[i]));
  const stretch = Math.ceil((2 * present.length) / MAX_POINTS);
  if (stretch <= 2) return present;
  const kept = new Set([present[0]]);
  for (let start = 0; start < present.length; start += stretch) {
    const some = present
      .slice(start, start + stretch)
      .toSorted((a, b) => (y[a] ?? 0) - (y[b] ?? 0));
    kept.add(some[0]).add(some[some.length - 1]);
  }
  return [...kept.add(present[present.length - 1])].toSorted((a, b) => a - b);
}

export function extentOf({ series, logX, logY }: Chart, along: 'x' | 'y'): [number, number] {
  const values = series.flatMap((one) => Array.from(one[along], (value) => value ?? NaN));
  return extent((along === 'x' ? logX : logY) ? values.filter((value) => value > 0) : values);
}

/** Plotly's own choice of ticks piles up labels on a short axis that spans a decade or two. */
export function logAxis([low, high]: [number, number]): Partial<LayoutAxis> {
  const decades = Math.log10(high / low);
  if (decades > 2.5) return { type: 'log', dtick: Math.ceil(decades / 6) };
  const tickformat = high < 1e6 ? '~g' : '~e';
  if (!(decades > 0.7)) return { type: 'log', tickformat, nticks: 5 };
  const first = Math.floor(Math.log10(low));
  const tickvals = [0, 1, 2, 3].flatMap((i) =>
    [1, 2, 5].map((digit) => Number(`${digit}e${first + i}`)),
  );
  return { type: 'log', tickformat, tickvals };
}

/** `forExport` adds the title and an opaque background, which on the page are the page's own. */
export function plotlyFigure(
  chart: Chart,
  theme: Theme,
  forExport = false,
): { data: Data[]; layout: Partial<Layout> } {
  const palette = PALETTES[theme];
  const data = chart.series.map((series): Data => {
    const color = series.colour === 'neutral' ? palette.muted : palette.sides[series.colour];
    const shown = thinned(series);
    const common = {
      name: series.name,
      x: shown.map((i) => series.x[i]),
      y: shown.map((i) => series.y[i] ?? null),
      text: series.labels && shown.map((i) => series.labels?.[i] ?? ''),
    };
    if (series.style === 'bars') return { ...common, type: 'bar', marker: { color } };
    const mode = series.style === 'points' || shown.length === 1 ? 'lines+markers' : 'lines';
    return {
      ...common,
      type: 'scatter',
      mode,
      line: { color, width: 1.8, dash: series.dash },
      marker: { color, size: 6 },
    };
  });
  const axis = (along: 'x' | 'y', log?: boolean) => ({
    gridcolor: palette.grid,
    linecolor: palette.grid,
    zeroline: false,
    tickangle: 0,
    exponentformat: 'power' as const,
    ...(log && logAxis(extentOf(chart, along))),
  });
  const background = forExport ? palette.paper : 'rgba(0,0,0,0)';
  const layout: Partial<Layout> = {
    title: forExport ? { text: chart.title, font: { size: 15, color: palette.text } } : undefined,
    font: {
      family: forExport ? 'Helvetica, Arial, sans-serif' : 'Inter Variable, system-ui, sans-serif',
      size: forExport ? 13 : 11,
      color: palette.muted,
    },
    paper_bgcolor: background,
    plot_bgcolor: background,
    margin: forExport ? { l: 70, r: 20, t: 45, b: 50 } : { l: 52, r: 8, t: 4, b: 36 },
    xaxis: {
      ...axis('x', chart.logX),
      ...(chart.xEnd && { range: [0, chart.xEnd] }),
      title: { text: chart.xTitle, standoff: 4, font: { size: forExport ? 13 : 11 } },
    },
    yaxis: axis('y', chart.logY),
    showlegend: forExport,
    legend: { x: 1, xanchor: 'right', y: 1 },
    hovermode: chart.series.some((series) => series.labels) ? 'closest' : 'x',
  };
  return { data, layout };
}
