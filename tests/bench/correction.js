import { reconstruct, relativeError } from '../../dist/node/index.js';
import { simulate, table } from './common.js';

export default async function correction() {
  const rows = [];
  for (const [name, scan] of [
    ['128², 20 views', simulate(128, 20)],
    ['128², 90 views', simulate(128, 90)],
    ['128², 20 views, 5% noise', simulate(128, 20, { percent: 5 })],
    ['128², 40 views, bins of 1.5 pixels', simulate(128, 40, { bins: 86, binSize: 1.5 })],
    ['64², 60 views, bins of 2 pixels', simulate(64, 60, { bins: 32, binSize: 2, percent: 1 })],
    ['96², 40 views, bins of 4 pixels', simulate(96, 40, { bins: 24, binSize: 4 })],
    ['96², 40 views, bins of 8 pixels', simulate(96, 40, { bins: 12, binSize: 8 })],
  ]) {
    const settings = { nonnegative: false, iterations: 2000, tolerance: 2e-5 };
    const minimiser = (await reconstruct(scan, settings)).image;
    const row = { case: name };
    for (const correctEvery of [0, 5, 25, 100, 500]) {
      const { image, status } = await reconstruct(scan, {
        ...settings,
        backprojector: 'line',
        correctEvery,
      });
      row[correctEvery ? `K = ${correctEvery}` : 'uncorrected'] =
        status === 'diverged' ? status : relativeError(image, minimiser).toExponential(0);
    }
    rows.push(row);
  }
  table(
    'Relative distance of the line backprojector’s run to the exact minimiser, within 2000 iterations',
    rows,
  );
}
