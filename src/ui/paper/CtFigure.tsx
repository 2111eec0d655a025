import { useMemo } from 'react';
import { DEFAULT_MODEL } from '../../core/models/model.ts';
import { cancelFigure, computeFigure, usePaper } from '../../state/paper.ts';
import { download, encodePixels } from '../export/download.ts';
import { printFigure } from '../export/sheet.ts';
import { objectiveTex } from '../formulas.ts';
import { ColourBar } from '../panels/ColourBar.tsx';
import { Raster } from '../panels/Raster.tsx';
import { Plot } from '../plots/Plot.tsx';
import { Formula } from '../terms/Formula.tsx';
import { Term } from '../terms/Term.tsx';
import { ctCharts, ctTiles } from './ctTiles.ts';

/** Heads the exported picture. */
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
                encodePixels(
                  worker,
                  await printFigure({
                    notes: [SETTINGS],
                    tiles: shown.tiles,
                    charts: shown.charts,
                  }),
                  {},
                ),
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
        The Shepp-Logan <Term id="phantom">phantom</Term> from 40 <Term id="view">views</Term>, with
        the <Term id="strip">strip projector</Term> as <Formula tex="R" />. The mismatched runs take{' '}
        <Formula tex="V^*" /> from the <Term id="line">line projector</Term>. For three values of{' '}
        <Term id="lambda">λ</Term>, with <Formula tex="\lambda_0 = 1" /> and{' '}
        <Formula tex="\lambda_2 = \varepsilon = 0.01" />, the <Term id="objective">objective</Term>{' '}
        is
        <Formula block tex={objectiveTex(DEFAULT_MODEL)} /> where <Term id="tv">TV</Term> has the{' '}
        <Term id="huber">Huber</Term> smoothing <Formula tex="\varepsilon" />. This case is outside
        the paper’s own theorem, whose steps do not exist here, so the runs use the studio’s
        automatic steps. Where a run ends does not depend on its steps.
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
