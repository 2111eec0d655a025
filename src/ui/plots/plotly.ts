/** Loads Plotly, with lines and bars only, in tasks that are all short. */
import type * as Plotly from 'plotly.js';
import { createPause, nextTask } from '../../reconstruction/pause.ts';
import { firstResult, scheduler } from '../../state/studio.ts';

const HIDDEN = { visible: false };
const LINE: Plotly.Data = { x: [1, 2], y: [1, 50], mode: 'lines', line: { dash: 'dash' } };

/** A first plot compiles much code. Each of these, drawn unseen, needs a little more of it. */
const REHEARSALS: [Plotly.Data[], Partial<Plotly.Layout>][] = [
  [[], { xaxis: HIDDEN, yaxis: HIDDEN }],
  [[LINE], { xaxis: HIDDEN, yaxis: HIDDEN }],
  [[LINE], { xaxis: { nticks: 2, title: { text: 'x' } }, yaxis: HIDDEN }],
];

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

async function rehearse(plotly: typeof Plotly): Promise<typeof Plotly> {
  const stage = document.createElement('div');
  for (const [data, layout] of REHEARSALS) {
    await scheduler.borrowCore();
    await nextTask();
    await plotly.react(stage, data, { ...layout, width: 300, height: 300 });
  }
  plotly.purge(stage);
  return plotly;
}
