import type { Experiment } from '../../experiment/experiment.ts';
import { encodeCsv } from '../../io/csvWriter.ts';
import { usePage } from '../../state/address.ts';
import { useExperiment } from '../../state/experiment.ts';
import { shownExperiment } from '../../state/results.ts';
import { useSweep } from '../../state/sweep.ts';
import { useView } from '../../state/view.ts';
import { plotlyFigure, type Chart } from '../plots/chart.ts';
import { loadPlotly } from '../plots/plotly.ts';
import { download, encodePixels } from './download.ts';
import { titleFor } from './snapshot.ts';

const SIZE = { width: 800, height: 500 };

/** The experiment that the plots on screen are of, if they are of one. */
export function plottedExperiment(): Experiment | undefined {
  if (usePage.getState().page !== 'studio') return undefined;
  const { tab } = useView.getState();
  if (tab === 'sweep') return useSweep.getState().of?.experiment;
  const [shown, current] = [shownExperiment(), useExperiment.getState()];
  if (tab !== 'pixel') return shown;
  // A pixel's weights follow the settings at once, and do not wait for the runs.
  return shown.source === current.source ? current : undefined;
}

export function saveChart(chart: Chart, format: 'png' | 'svg' | 'csv'): void {
  const experiment = plottedExperiment();
  const title = experiment ? titleFor(experiment.source, chart.title) : chart.title;
  void download(title, format, async (worker) => {
    if (format === 'csv') {
      const rows = chart.series.flatMap(({ name, x, y }) =>
        Array.from(x, (at, i) => [name, at, y[i]]),
      );
      return encodeCsv(['series', chart.xTitle, chart.title], rows);
    }
    if (format === 'svg') {
      const url = await (
        await loadPlotly()
      ).toImage(plotlyFigure(chart, 'light', true), { format, ...SIZE });
      return decodeURIComponent(url.slice(url.indexOf(',') + 1));
    }
    const { chartBlock, print } = await import('./sheet.ts');
    const plot = await chartBlock(chart, SIZE.width, SIZE.height);
    return encodePixels(worker, print(plot, SIZE.width, 2), { experiment });
  });
}
