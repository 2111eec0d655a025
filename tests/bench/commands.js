import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as ct from '../../dist/node/index.js';
import { pythonWith } from '../support/python.js';
import { readFloat32Npy, sharedPath } from '../support/shared.js';
import { iterationMs, median, simulate, table, unevenFan } from './common.js';
import { npy, reconstruct } from './command.js';
import { startScipy } from './scipy.js';

const ROUNDS = 3;

export default async function commands() {
  const python = pythonWith('scipy');
  if (!python) return console.log('\nThe commands are skipped: their yardstick needs SciPy.');
  const yardstick = await startScipy(python, simulate(400, 40));
  const folder = mkdtempSync(join(tmpdir(), 'adjoint-bench-'));
  const rows = [];
  try {
    for (const [work, measure] of cases(folder)) {
      const rounds = [];
      for (let round = 0; round < ROUNDS; round++) {
        const unit = await yardstick.time();
        const result = await measure(round);
        rounds.push({ ...result, yardsticks: (1000 * result.seconds) / unit });
      }
      const { iterations = '', distance = '' } = rounds[0];
      const [seconds, yardsticks] = ['seconds', 'yardsticks'].map((name) =>
        median(rounds.map((round) => round[name])),
      );
      rows.push({ work, seconds, yardsticks, iterations, 'from the limit': distance });
    }
  } finally {
    yardstick.close();
    rmSync(folder, { recursive: true });
  }
  table('CPU time of whole commands, and in yardsticks: SciPy’s forward plus adjoint', rows);
}

function* cases(folder) {
  const out = join(folder, 'out.npy');
  /** The first round also holds the image against that of a run to a tight tolerance. */
  const converged =
    (...flags) =>
    (round) => {
      const result = reconstruct(...flags, '--out', out);
      if (round > 0) return result;
      const image = readFloat32Npy(out);
      reconstruct(...flags, '--tolerance', '1e-4', '--iterations', '1500', '--out', out);
      return { ...result, distance: ct.relativeError(image, readFloat32Npy(out)) };
    };

  const helsinki = sharedPath('data/htc2022/htc2022_ta_full.mat');
  if (existsSync(helsinki)) {
    yield ['Helsinki slice, default TV', converged(helsinki)];
    yield ['Its first 90°', () => reconstruct(helsinki, '--views', '0:181', '--out', out)];
  }
  const tooth = sharedPath('data/tooth/tooth.h5');
  if (existsSync(tooth)) yield ['Tooth, default TV', converged(tooth)];

  const fan = simulate(512, 90, unevenFan(512, 90));
  for (const projector of ['distance', 'strip']) {
    const seconds = async () => (await iterationMs(fan, 9, { projector })) / 1000;
    yield [`One fan iteration, ${projector}`, async () => ({ seconds: await seconds() })];
  }

  const large = npy(folder, 'large', [1500, 2048], simulate(2048, 1500, { percent: 1 }).sinogram);
  const half = ['--angles', '0:180'];
  yield [
    'FBP, 2048 bins × 1500 views',
    () => reconstruct(large, ...half, '--method', 'fbp', '--out', out),
  ];

  const stack = npy(folder, 'stack', [256, 64, 512], stackOf(64, 512, 256));
  const slices = (round) => ['--slices', '0:64', '--out', join(folder, `run${round}_.npy`)];
  yield [
    '64 slices of 512² × 256 views, TV',
    (round) => reconstruct(stack, ...half, ...slices(round)),
  ];
}

/** Views × slices × bins of Shepp-Logan, which fades along the stack, with 1% noise in each slice. */
function stackOf(slices, bins, views) {
  const { geometry } = simulate(bins, views);
  const clean = ct.analyticSinogram('shepp-logan', geometry);
  const stack = new Float32Array(views * slices * bins);
  for (let slice = 0; slice < slices; slice++) {
    const faded = clean.map((value) => value * (1 - (0.5 * slice) / slices));
    const noisy = ct.addRelativeNoise(faded, 0.01, slice);
    for (let view = 0; view < views; view++)
      stack.set(noisy.subarray(view * bins, (view + 1) * bins), (view * slices + slice) * bins);
  }
  return stack;
}
