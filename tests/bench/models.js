import { createProjector, reconstruct } from '../../dist/node/index.js';
import { median, simulate, table } from './common.js';

const MODELS = [
  ['TV, least squares', {}],
  ['TV, weighted least squares', { dataTerm: 'weighted' }],
  ['TV, Poisson', { dataTerm: 'poisson' }],
  ['TGV, least squares', { regulariser: 'tgv' }],
  ['TGV, weighted least squares', { regulariser: 'tgv', dataTerm: 'weighted' }],
  ['TGV, Poisson', { regulariser: 'tgv', dataTerm: 'poisson' }],
];

/** The median CPU time of a whole iteration, which a busy machine disturbs less than the clock. */
async function iterationCost(scan, iterations, settings = {}) {
  const times = [];
  function onProgress() {
    const { user, system } = process.cpuUsage();
    times.push(user + system);
  }
  await reconstruct(scan, { ...settings, iterations, tolerance: 0 }, { onProgress });
  return median(times.slice(1).map((time, i) => time - times[i]));
}

export default async function models() {
  const { geometry, sinogram, truth } = simulate(400, 40);
  const builtIn = { geometry, sinogram: sinogram.map((z) => Math.max(0, z)), truth };
  // A scan that brings its own operator takes the general path.
  const own = { ...builtIn, operator: createProjector(geometry, 'strip') };
  // Each cost is set against TV's just before it. The first ratio is thus the noise around 1.
  async function ratio(scan, iterations, settings) {
    const rounds = [];
    for (let round = 0; round < 5; round++) {
      const tv = await iterationCost(builtIn, 40);
      rounds.push((await iterationCost(scan, iterations, settings)) / tv);
    }
    return median(rounds);
  }
  const rows = [];
  for (const [model, settings] of MODELS) {
    rows.push({
      model,
      WebAssembly: await ratio(builtIn, 40, settings),
      'general path': await ratio(own, 12, settings),
    });
  }
  table(
    'CPU time of an iteration over that of TV in WebAssembly: 400², 40 views, automatic steps, one thread',
    rows,
  );
}
