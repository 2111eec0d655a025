import { addGaussianNoise } from '../../dist/node/index.js';
import { pythonWith } from '../support/python.js';
import { iterationMs, median, simulate, table } from './common.js';
import { startScipy } from './scipy.js';

const ROUNDS = 11;

export default async function peer() {
  const python = pythonWith('scipy');
  if (!python)
    return console.log('\nThe peer is skipped: no Python has SciPy (on Debian: python3-scipy).');
  const scattered = [...addGaussianNoise(new Float32Array(40), 360, 1)];
  const cases = {
    equispaced: simulate(400, 40),
    'random angles, axis 7.3 bins off': simulate(400, 40, { anglesDeg: scattered, centre: 206.8 }),
  };
  const rows = [];
  for (const [name, scan] of Object.entries(cases))
    rows.push({ views: name, ...(await race(python, scan)) });
  table('A whole iteration against SciPy’s forward plus adjoint: 400², 40 views, one thread', rows);
}

/** The two take turns, and each ratio is of neighbouring turns. */
async function race(python, scan) {
  const rival = await startScipy(python, scan);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const scipy = await rival.time();
    const exact = await iterationMs(scan, 25);
    rounds.push({ scipy, exact, line: await iterationMs(scan, 25, { backprojector: 'line' }) });
  }
  rival.close();
  const typical = (pick) => median(rounds.map(pick));
  return {
    'SciPy, ms': typical(({ scipy }) => scipy),
    'exact, ms': typical(({ exact }) => exact),
    'times faster': typical(({ scipy, exact }) => scipy / exact),
    'line, ms': typical(({ line }) => line),
    'line saves, %': Math.round(100 * typical(({ line, exact }) => 1 - line / exact)),
    'SciPy’s matrix, MB': Math.round(rival.megabytes),
  };
}
