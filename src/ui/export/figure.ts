/** The figure of a snapshot, as data. */
import { sideName } from '../../experiment/names.ts';
import { SIDE_NAMES } from '../../state/experiment.ts';
import type { RunResult } from '../../state/results.ts';
import { curveChart, mainQuantities } from '../charts/curveCharts.ts';
import { panelOf, type Panel, type PanelId } from '../panels/panels.ts';
import { scaleBarOf } from '../panels/scaleBar.ts';
import { cropped, isWhole, partOf, type Crop } from './crop.ts';
import { errorWords, modelWords, runWords, scanWords } from './figureWords.ts';
import { panelName } from './panelName.ts';
import type { Figure, Tile } from './sheet.ts';
import { sliceName, sourceName, type Snapshot } from './snapshot.ts';

/** The first curve is the error, or without a phantom the residual. */
const CURVES = ['fit', 'objective'] as const;
export type Item = PanelId | (typeof CURVES)[number];

const PANELS: PanelId[] = [
  'phantom',
  'sinogram',
  'fbp',
  'left',
  'right',
  'difference',
  'left-error',
  'right-error',
];
const OF_TWO_RUNS = new Set<Item>(['right', 'difference', 'right-error']);

export function usualItems({ experiment, acquisition }: Snapshot): Item[] {
  if (experiment.single) return ['fbp', 'left'];
  return [acquisition.measured ? 'fbp' : 'phantom', 'left', 'right', 'difference', ...CURVES];
}

/** What a figure can hold. An item is not ready before its runs have a result. */
export function itemsOf({ acquisition, runs, experiment, view }: Snapshot) {
  const offered = PANELS.filter((id) =>
    id === 'phantom' ? !acquisition.measured : !(experiment.single && OF_TWO_RUNS.has(id)),
  );
  const panels = offered.map((id) => {
    const panel = panelOf(id, acquisition, runs, view);
    return { id, name: panelName(panel, experiment), ready: Boolean(panel.layer), panel };
  });
  const curves = mainQuantities(runs).map((quantity, i) => {
    const chart = curveChart(quantity, runs, view.xAxis, view.yAxis === 'log');
    const ready = chart.series.some(({ x }) => x.length > 0);
    return { id: CURVES[i], name: chart.title, ready, chart };
  });
  return { panels, curves };
}

function runTitle(run: RunResult, { runs, experiment: { single, source } }: Snapshot): string {
  const name = sideName(run.side, run.model, source);
  return single ? name : `${SIDE_NAMES[runs.indexOf(run)]}: ${name}`;
}

/** The model, and each run that the figure draws on but has no picture of. */
function runNotes(snapshot: Snapshot, shown: Item[]): string[] {
  const [used, unseen]: RunResult[][] = [[], []];
  for (const [i, side] of (['left', 'right'] as const).entries()) {
    const run = snapshot.runs[i];
    const drawnOn: Item[] = [side, `${side}-error`, 'difference', ...CURVES];
    if (!run || !drawnOn.some((item) => shown.includes(item))) continue;
    used.push(run);
    if (!shown.includes(side)) unseen.push(run);
  }
  const notes = unseen.map((run) => `${runTitle(run, snapshot)}; ${runWords(run)}.`);
  return [modelWords(used) ?? [], notes].flat();
}

function wordsOf(panel: Panel, snapshot: Snapshot) {
  const { acquisition, runs, experiment } = snapshot;
  const { id, hint, note } = panel;
  const run = id === 'left' ? runs[0] : id === 'right' ? runs[1] : undefined;
  if (run) return { title: runTitle(run, snapshot), caption: runWords(run) };
  const title = panelName(panel, experiment);
  const { fbpError } = acquisition;
  if (id === 'fbp')
    return {
      title,
      caption: `Ram-Lak filter${fbpError === undefined ? '' : `, ${errorWords(fbpError)}`}`,
    };
  return { title, caption: id === 'sinogram' ? (note ?? 'Views down, bins across') : hint };
}

export function figureOf(snapshot: Snapshot, chosen: readonly Item[], crop: Crop): Figure {
  const { acquisition, experiment, view } = snapshot;
  const { panels, curves } = itemsOf(snapshot);
  const isChosen = ({ id, ready }: { id: Item; ready: boolean }) => ready && chosen.includes(id);
  const shown = [...panels, ...curves].filter(isChosen).map(({ id }) => id);
  const parts = new Set<string>();
  const tiles = panels.filter(isChosen).map(({ panel }): Tile => {
    const { space, units } = panel;
    const whole = panel.layer!;
    const part = partOf(whole, space, crop, view);
    const { left, top, width, height } = part;
    if (!isWhole(part, whole)) {
      const what = space === 'image' ? 'Images' : 'Data';
      parts.add(
        `${what} cropped to columns ${left}–${left + width - 1}, rows ${top}–${top + height - 1}.`,
      );
    }
    return {
      ...panel,
      ...wordsOf(panel, snapshot),
      layer: cropped(whole, part),
      unit: units?.value,
      scaleBar: units && scaleBarOf(units, width),
    };
  });
  return {
    title: [sourceName(experiment.source), sliceName(snapshot)].filter(Boolean).join(', '),
    notes: [scanWords(acquisition), ...runNotes(snapshot, shown), ...parts],
    tiles,
    charts: curves.filter(isChosen).map(({ chart }) => chart),
  };
}
