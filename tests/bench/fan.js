import {
  DEFAULT_EXPERIMENT,
  equispacedAngles,
  relativeError,
  runExperiment,
} from '../../dist/node/index.js';
import { iterationMs, median, simulate, table, unevenFan } from './common.js';

const ROUNDS = 5;
const fullTurn = (size, views) => ({
  ...unevenFan(size, views),
  anglesDeg: equispacedAngles(views, 0, 360),
});

export default async function fan() {
  const scans = {
    'uneven views': simulate(512, 92, unevenFan(512, 92)),
    'families of four': simulate(512, 92, fullTurn(512, 92)),
  };
  const parallel = simulate(512, 92);
  const rows = [];
  for (const projector of ['strip', 'distance', 'line', 'joseph']) {
    const row = { projector };
    for (const [name, scan] of Object.entries(scans)) {
      const ratios = [];
      for (let round = 0; round < ROUNDS; round++) {
        const unit = await iterationMs(parallel, 5);
        ratios.push((await iterationMs(scan, 5, { projector })) / unit);
      }
      row[name] = median(ratios);
    }
    rows.push(row);
  }
  table('A fan iteration at 512² with 92 views, as a multiple of the parallel strip’s', rows);

  const races = [];
  for (const [name, views, tolerance] of [
    ['The preset: 256², 61 views', 61, 3e-4],
    ['60 views, in families', 60, 3e-4],
    ['61 views, tolerance auto', 61, 'auto'],
  ]) {
    races.push({ scan: name, ...(await race(views, tolerance)) });
  }
  table('The strip with the corrected distance backprojector, against its exact adjoint', races);
}

async function race(views, tolerance) {
  const fanBeam = { beam: 'fan', size: 256, bins: 256, rangeDeg: 360, views };
  const source = { ...DEFAULT_EXPERIMENT.source, ...fanBeam };
  const exact = { ...DEFAULT_EXPERIMENT.sides[0], tolerance };
  const sides = [exact, { ...exact, backprojector: 'distance', correctEvery: 'auto' }];
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++)
    rounds.push((await runExperiment({ ...DEFAULT_EXPERIMENT, source, sides })).runs);
  const [left, right] = rounds[0];
  return {
    iterations: `${right.last.iteration} / ${left.last.iteration}`,
    time: median(rounds.map(([a, b]) => b.solveSeconds / a.solveSeconds)),
    apart: relativeError(right.image, left.image),
  };
}
