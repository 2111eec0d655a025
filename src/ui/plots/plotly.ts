import type * as Plotly from 'plotly.js';

let loading: Promise<typeof Plotly> | undefined;

/** The bundle with lines and bars only. It loads beside the first scan, in a chunk of its own. */
export function loadPlotly(): Promise<typeof Plotly> {
  return (loading ??= import('plotly.js-basic-dist-min').then((module) => module.default));
}
