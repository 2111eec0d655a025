import { useMemo } from 'react';
import { cancelFigure, computeFigure, usePaper } from '../../state/paper.ts';
import { download, encodePixels } from '../export/download.ts';
import { composeFigure } from '../export/sheet.ts';
import { ColourBar } from '../panels/ColourBar.tsx';
import { Raster } from '../panels/Raster.tsx';
import { Plot } from '../plots/Plot.tsx';
import { ctCharts, ctTiles } from './ctTiles.ts';

const SETTINGS =
  'Shepp-Logan from 40 views with the strip projector; the mismatched runs backproject with the line projector. λ₀ = 1, λ₂ = ε = 0.01.';

export function CtFigure() {
  const progress = usePaper((state) => state.progress);
  const figure = usePaper((state) => state.figure);
  const shown = useMemo(
    () =>
      figure && { tiles: ctTiles(figure.acquisition, figure.rows), charts: ctCharts(figure.rows) },
    [figure],
  );
  const busy = progress !== undefined;
  return (
    <section className="card stack" aria-labelledby="ct">
      <div className="row wrap">
        <h3 id="ct" className="grow">
          Computed tomography
        </h3>
        {busy && <progress aria-label="Figure progress" value={progress} />}
        {shown ? (
          <button
            type="button"
            title="Everything below as one picture"
            onClick={() =>
              download('paper figure', 'png', async (worker) =>
                encodePixels(worker, await composeFigure(SETTINGS, shown.tiles, shown.charts), {}),
              )
            }
          >
            Export as PNG
          </button>
        ) : (
          <button
            type="button"
            className={busy ? '' : 'primary'}
            title="Six reconstructions of 200 iterations"
            onClick={busy ? cancelFigure : computeFigure}
          >
            {busy ? 'Cancel' : 'Compute the figure'}
          </button>
        )}
      </div>
      <p>
        {SETTINGS} This case is outside the paper’s own theorem, whose steps do not exist here, so
        the runs use the studio’s automatic steps. The limits do not depend on the steps.
      </p>
      {shown && (
        <>
          <div className="tiles">
            {shown.tiles.map((tile, i) => (
              <figure key={i} className={tile ? '' : 'gap'}>
                {tile?.layer && (
                  <>
                    <figcaption>
                      <b>{tile.title}</b> <span className="hint">{tile.caption}</span>
                    </figcaption>
                    <Raster layer={tile.layer} window={tile.window} colours={tile.colours} />
                    <ColourBar {...tile} />
                  </>
                )}
              </figure>
            ))}
          </div>
          <div className="plots">
            {shown.charts.map((chart) => (
              <Plot key={chart.title} chart={chart} />
            ))}
          </div>
        </>
      )}
    </section>
  );
}
