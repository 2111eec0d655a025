import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as ct from '../../dist/node/index.js';
import { spawnThread } from '../../dist/node/node.js';
import { ballProjections, BALLS } from '../support/balls.js';
import { pythonWith } from '../support/python.js';
import { npy, reconstruct } from './command.js';
import { iterationMs, median, simulate, table } from './common.js';
import { startScipy } from './scipy.js';

const ROUNDS = 7;

/** Balls in a cube of this size, under a cone of 19°, with 1% noise. */
function coneScan(size, views) {
  const geometry = {
    beam: 'cone',
    width: size,
    height: size,
    depth: size,
    pixelSize: 1,
    bins: size,
    rows: size,
    binSize: 2,
    rowSize: 2,
    sourceOrigin: 3 * size,
    sourceDetector: 6 * size,
    anglesDeg: ct.equispacedAngles(views, 0, 360),
  };
  const scale = size / 16;
  const balls = BALLS.map(({ x, y, z, radius, value }) => ({
    x: x * scale,
    y: y * scale,
    z: z * scale,
    radius: radius * scale,
    value: value / scale,
  }));
  return { geometry, sinogram: ct.addRelativeNoise(ballProjections(geometry, balls, 1), 0.01, 1) };
}

function wallSeconds(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** The arguments that reconstruct this scan from files. */
function filesOf(folder, { geometry, sinogram }) {
  const json = join(folder, 'geometry.json');
  writeFileSync(json, JSON.stringify(geometry));
  const shape = [geometry.anglesDeg.length, geometry.rows, geometry.bins];
  return [
    npy(folder, 'projections', shape, sinogram),
    '--geometry',
    json,
    '--out',
    join(folder, 'out.npy'),
  ];
}

/** Its FDK of the same sizes, on one thread, from projections that it has made itself. Undefined if it is absent. */
function plastimatchFdk(folder) {
  function run(line) {
    const env = { ...process.env, OMP_NUM_THREADS: '1', ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS: '1' };
    const args = line.split(' ').map((word) => word.replaceAll('_', ' '));
    const { status, error, stdout } = spawnSync('plastimatch', args, { cwd: folder, env });
    if (!error && status !== 0) throw new Error(`plastimatch failed: ${stdout}`);
    return !error;
  }
  if (
    !run(
      'synth --pattern sphere --radius 48 --dim 32_32_32 --volume-size 128_128_128 --output ball.mha',
    )
  )
    return undefined;
  run('drr -t pfm -a 90 -N 4 -r 128_128 -z 256_256 --sad 384 --sid 768 -O views/v -I ball.mha');
  return () => {
    const seconds = wallSeconds(() => run('fdk -I views -r 128_128_128 -z 128_128_128 -O fdk.mha'));
    if (statSync(join(folder, 'fdk.mha')).size < 4 * 128 ** 3)
      throw new Error('It made no volume.');
    return seconds;
  };
}

export default async function volumes() {
  const python = pythonWith('scipy');
  if (!python) return console.log('\nThe volumes are skipped: their yardstick needs SciPy.');
  const yardstick = await startScipy(python, simulate(400, 40));
  const folder = mkdtempSync(join(tmpdir(), 'adjoint-bench-'));
  try {
    await speeds(folder, yardstick);
    await scaling();
    memory(folder);
  } finally {
    yardstick.close();
    rmSync(folder, { recursive: true });
  }
}

async function speeds(folder, yardstick) {
  const scan = coneScan(128, 90);
  const files = [...filesOf(folder, scan), '--threads', '1'];
  const iteration = (settings, options) => async () => {
    const { curve } = await ct.reconstruct(scan, { ...settings, iterations: 7 }, options);
    return median(curve.slice(2).map(({ seconds }, i) => seconds - curve[i + 1].seconds));
  };
  const works = Object.entries({
    'One TV iteration, default steps': iteration({}),
    'The same on two threads': iteration({}, { threads: 2, spawn: spawnThread }),
    'One iteration, plain steps': iteration({ tolerance: 0 }),
    'The same, voxel-driven': iteration({ tolerance: 0, backprojector: 'pixel' }),
    'The FDK command': () => wallSeconds(() => reconstruct(...files, '--method', 'fbp')),
    'plastimatch’s FDK command': plastimatchFdk(folder),
    'The TV command': () => wallSeconds(() => reconstruct(...files)),
  }).filter(([, measure]) => measure);
  const rounds = works.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, [, measure]] of works.entries()) {
      const unit = await yardstick.time();
      const seconds = await measure();
      rounds[i].push({ seconds, yardsticks: (1000 * seconds) / unit });
    }
  }
  const middle = (i, name) => median(rounds[i].map((round) => round[name]));
  table(
    'A cone of 128³ × 90 views, by the clock',
    works.map(([work], i) => ({
      work,
      seconds: middle(i, 'seconds'),
      yardsticks: middle(i, 'yardsticks'),
    })),
  );
}

async function scaling() {
  const rows = [];
  for (const [size, views] of [
    [64, 90],
    [128, 45],
    [128, 180],
    [256, 90],
  ]) {
    const ms = await iterationMs(coneScan(size, views), 3);
    rows.push({ size, views, 'ns for a voxel and view': (1e6 * ms) / (size ** 3 * views) });
  }
  table('An iteration on cones of other sizes', rows);
}

function memory(folder) {
  const rows = [
    [1024, 64, { method: 'fbp' }],
    [256, 90, { method: 'tv' }],
  ].map(([size, views, settings]) => {
    const scan = coneScan(size, views);
    const foreseen = ct.volumeCost({ geometry: scan.geometry, truncated: false }, settings);
    const { seconds, megabytes } = reconstruct(
      ...filesOf(folder, scan),
      '--method',
      settings.method,
      '--threads',
      '1',
    );
    const told = { 'foreseen seconds': foreseen.seconds, 'foreseen MB': foreseen.bytes / 2 ** 20 };
    return { ...settings, size, views, seconds, 'peak MB': megabytes, ...told };
  });
  table('Large volumes, as whole commands', rows);
}
