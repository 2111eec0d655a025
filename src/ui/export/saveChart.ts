import { encodeCsv } from '../../io/csvWriter.ts';
import { usePage } from '../../state/address.ts';
import { shownExperiment } from '../../state/results.ts';
import { plotlyFigure, type Chart } from '../plots/chart.ts';
import { loadPlotly } from '../plots/plotly.ts';
import { download, encodePixels } from './download.ts';
import { createSheet } from './sheet.ts';

const SIZE = { width: 800, height: 500 };

export function saveChart(chart: Chart, format: 'png' | 'svg' | 'csv'): void {
  void download(chart.title, format, async (worker) => {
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
    const sheet = createSheet(SIZE.width, SIZE.height);
    await sheet.chart(chart, 0, 0, SIZE.width, SIZE.height);
    const experiment = usePage.getState().page === 'studio' ? shownExperiment() : undefined;
    return encodePixels(worker, sheet.pixels(), { experiment });
  });
}
