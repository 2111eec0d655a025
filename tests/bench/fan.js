import { equispacedAngles, reconstruct, relativeError } from '../../dist/node/index.js';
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
  for (const [name, scan] of [
    ['320², 91 views', simulate(320, 91, fullTurn(320, 91))],
    ['320², 92 views, in families', simulate(320, 92, fullTurn(320, 92))],
  ]) {
    races.push({ scan: name, ...(await race(scan)) });
  }
  table('The strip with the distance-driven backprojector, against its exact adjoint', races);
}

async function race(scan) {
  const common = { nonnegative: false, tolerance: 3e-4 };
  const cheap = { ...common, backprojector: 'distance' };
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const exact = await reconstruct(scan, common);
    rounds.push({ exact, corrected: await reconstruct(scan, { ...cheap, correctEvery: 'auto' }) });
  }
  const { exact, corrected } = rounds[0];
  return {
    iterations: `${corrected.last.iteration} / ${exact.last.iteration}`,
    time: median(rounds.map((round) => round.corrected.solveSeconds / round.exact.solveSeconds)),
    apart: relativeError(corrected.image, exact.image),
    'apart, uncorrected': relativeError((await reconstruct(scan, cheap)).image, exact.image),
  };
}
