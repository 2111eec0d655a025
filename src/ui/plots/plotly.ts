/** Loads Plotly, with lines and bars only, in tasks that are all short. */
import type * as Plotly from 'plotly.js';
import { createPause, nextTask } from '../../reconstruction/pause.ts';
import { firstResult, scheduler } from '../../state/studio.ts';
import { plotlyFigure, type Chart } from './chart.ts';

export const CONFIG = { displayModeBar: false, showTips: false };

const REHEARSED: Chart = {
  title: '',
  xTitle: 'iteration',
  logY: true,
  series: [{ name: '', colour: 0, dash: 'dash', x: [0, 200], y: [1, 50] }],
};

let loading: Promise<typeof Plotly> | undefined;

export const loadPlotly = () => (loading ??= firstResult.then(evaluate).then(rehearse));

async function evaluate(): Promise<typeof Plotly> {
  const { default: modules } = await import('plotly.js-basic-dist-min');
  let exported: unknown;
  const pause = createPause();
  for (const run of modules) {
    await pause();
    exported = run();
  }
  return exported as typeof Plotly;
}

/** A first plot takes several times as long as later ones. So one is drawn unseen, part by part. */
async function rehearse(plotly: typeof Plotly): Promise<typeof Plotly> {
  const stage = document.body.appendChild(document.createElement('div'));
  stage.style.cssText = 'position: fixed; top: 0; visibility: hidden; contain: strict';
  const { data, layout } = plotlyFigure(REHEARSED, 'light');
  const hidden = { visible: false };
  const parts = [
    { data: [], xaxis: hidden, yaxis: hidden },
    { data, xaxis: hidden, yaxis: hidden },
    { data, yaxis: hidden },
    { data },
  ];
  for (const { data: traces, ...axes } of parts) {
    await scheduler.borrowCore();
    await nextTask();
    await plotly.react(stage, traces, { ...layout, ...axes, width: 300, height: 200 }, CONFIG);
  }
  plotly.purge(stage);
  stage.remove();
  return plotly;
}
