import { imagePicture } from '../../core/picture.ts';
import { planeOf } from '../../core/volume/geometry.ts';
import type { Acquisition } from '../../live/acquisition.ts';
import type { PaperRow } from '../../study/paperFigure.ts';
import type { Tile } from '../export/sheet.ts';
import { digits } from '../format.ts';
import { panelOf } from '../panels/panels.ts';
import type { Chart } from '../plots/chart.ts';

const NAMES = ['exact', 'mismatched'];
const DASHES = ['dot', undefined, 'dash'] as const;

/** In rows of four: the data, then for each λ both results with their errors. */
export function ctTiles(acquisition: Acquisition, rows: PaperRow[]): (Tile | undefined)[] {
  const { geometry, truth } = acquisition.prepared.scan;
  const results = rows.flatMap(({ lambda, runs }) =>
    runs.flatMap(({ image, last }, i): Tile[] => {
      const layer = imagePicture(planeOf(geometry), image);
      const title = `λ = ${lambda}, ${NAMES[i]}`;
      return [
        {
          title,
          caption: `objective ${digits(last.objective, 5)}`,
          layer,
          space: 'image',
          colours: 'grey',
          window: [0, 1],
        },
        {
          title: `Error, ${NAMES[i]}`,
          caption: `relative ${digits(last.error)}`,
          layer: { ...layer, minus: truth, absolute: true },
          space: 'image',
          colours: 'heat',
          window: [0, 0.2],
        },
      ];
    }),
  );
  const data = (id: 'phantom' | 'sinogram' | 'fbp', caption: string) => ({
    ...panelOf(id, acquisition, [], {}),
    caption,
  });
  return [
    data('phantom', '400 × 400'),
    data('sinogram', '40 views × 400 bins, σ = 0.15'),
    data('fbp', `relative error ${digits(acquisition.fbpError)}`),
    undefined,
    ...results,
  ];
}

export function ctCharts(rows: PaperRow[]): Chart[] {
  return (['error', 'objective'] as const).map((quantity) => ({
    title: quantity === 'error' ? 'Relative error' : 'Objective',
    xTitle: 'iteration',
    logY: true,
    series: rows.flatMap(({ lambda, runs }, row) =>
      runs.map(({ curve }, i) => ({
        name: `${lambda} ${NAMES[i]}`,
        colour: i === 0 ? 0 : 1,
        dash: DASHES[row],
        x: curve.map((point) => point.iteration),
        y: curve.map((point) => point[quantity]),
      })),
    ),
  }));
}
