import { formatNumber } from '../../core/formatNumber.ts';
import { placeInVolume } from '../../core/volume/cut.ts';
import { isVolume, rowsOf, type AnyGeometry } from '../../core/volume/geometry.ts';
import { modelName } from '../../experiment/names.ts';
import { geometryOf, leadingRun, useResults } from '../../state/results.ts';
import { useView } from '../../state/view.ts';
import { curveChart, mainQuantities } from '../charts/curveCharts.ts';
import { digits } from '../format.ts';
import { panelOf, type PanelId } from '../panels/panels.ts';
import { composeFigure, type Tile } from './sheet.ts';

function scanInWords(geometry: AnyGeometry): string {
  const { width, height, anglesDeg, bins, beam } = geometry;
  const views = `${beam} beam, ${anglesDeg.length} views`;
  if (!isVolume(geometry)) return `${width} × ${height} pixels, ${views} × ${bins} bins`;
  const { cut } = useView.getState();
  const slice = `${cut.plane} slice ${placeInVolume(geometry, cut).index}`;
  return `${width} × ${height} × ${geometry.depth} voxels, ${slice}, ${views} × ${rowsOf(geometry)} rows × ${bins} bins`;
}

/** Every panel with its label, the main curves and the settings. */
export function comparisonFigure(): Promise<ImageData> {
  const { acquisition, runs } = useResults.getState();
  const [left, right] = runs;
  if (!acquisition || !left || !right) throw new Error('There are no results to export yet.');
  const { lambda, dataWeight, ridge, epsilon, tgvRatio, nonnegative } = (leadingRun(runs) ?? left)
    .weights;
  const alpha =
    left.model.regulariser === 'tgv' && tgvRatio ? `, α = ${formatNumber(tgvRatio)}` : '';
  const heading =
    `${scanInWords(geometryOf(acquisition))}; ${modelName(left.model, left.acquisition.prepared)}; ` +
    `λ₁ = ${formatNumber(lambda)}, λ₀ = ${formatNumber(dataWeight)}, λ₂ = ${formatNumber(ridge)}, ε = ${formatNumber(epsilon)}${alpha}${nonnegative ? ', x ≥ 0' : ''}`;

  const tile = (id: PanelId, changes: Partial<Tile> = {}): Tile => {
    const panel = panelOf(id, acquisition, runs);
    return { ...panel, caption: panel.hint, ...changes };
  };
  const [leftTile, rightTile] = [left, right].map(({ curve, status }, i) => {
    const last = curve.at(-1);
    const quality =
      last?.error === undefined
        ? `residual ${digits(last?.residual)}`
        : `error ${digits(last.error)}`;
    const shown = tile(i ? 'right' : 'left');
    return {
      ...shown,
      title: shown.caption ?? '',
      caption: `${quality}, iteration ${last?.iteration ?? 0}${status === 'diverged' ? ', diverged' : ''}`,
    };
  });
  const fbp = tile('fbp', {
    caption:
      acquisition.fbpError === undefined
        ? 'Ram-Lak'
        : `Ram-Lak, error ${digits(acquisition.fbpError)}`,
  });
  const caption = panelOf('sinogram', acquisition, runs).note ?? 'views down, bins across';
  const sinogram = tile('sinogram', { caption });
  const [first, fifth] = acquisition.measured ? [sinogram, undefined] : [tile('phantom'), sinogram];
  const { xAxis, yAxis } = useView.getState();
  return composeFigure(
    heading,
    [
      first,
      fbp,
      leftTile,
      rightTile,
      fifth,
      tile('difference'),
      tile('left-error'),
      tile('right-error'),
    ],
    mainQuantities(runs).map((quantity) => curveChart(quantity, runs, xAxis, yAxis === 'log')),
  );
}
