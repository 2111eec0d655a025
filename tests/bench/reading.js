import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import h5wasm from 'h5wasm/node';
import { CLI } from '../support/cli.js';
import { simulate, table } from './common.js';

const [VIEWS, ROWS, COLUMNS] = [360, 256, 512];

/** Noisy counts of 16 bits in DataExchange's layout, with one gzip chunk a frame. */
async function writeVolume(path) {
  const { sinogram, geometry } = simulate(COLUMNS, VIEWS);
  const mean = sinogram.map((value) => 20000 * Math.exp(-value / 100));
  const counts = new Uint16Array(VIEWS * ROWS * COLUMNS);
  for (let i = 0, state = 1; i < counts.length; i++) {
    state = (48271 * state) % (2 ** 31 - 1);
    counts[i] = mean[Math.floor(i / (ROWS * COLUMNS)) * COLUMNS + (i % COLUMNS)] + (state % 256);
  }
  await h5wasm.ready;
  const file = new h5wasm.File(path, 'w');
  const exchange = file.create_group('exchange');
  exchange.create_dataset({ name: 'theta', data: Float64Array.from(geometry.anglesDeg) });
  exchange.create_dataset({
    name: 'data',
    data: counts,
    shape: [VIEWS, ROWS, COLUMNS],
    chunks: [1, ROWS, COLUMNS],
    compression: 'gzip',
    compression_opts: 1,
  });
  file.close();
}

/** Loaded ahead of the command, and tells what its whole process has used. */
const METER = `
  import { readFileSync, writeSync } from 'node:fs';
  process.on('exit', () => {
    const read = Number(/rchar: (\\d+)/.exec(readFileSync('/proc/self/io', 'utf8'))[1]);
    writeSync(3, JSON.stringify({ read, ...process.resourceUsage() }));
  });`;

function measure(path, out, flags) {
  const meter = `data:text/javascript,${encodeURIComponent(METER)}`;
  const command = [CLI, 'reconstruct', path, '--method', 'fbp', '--size', '32', '--out', out];
  const { status, stderr, output } = spawnSync(
    process.execPath,
    ['--import', meter, ...command, ...flags.split(' ')],
    { stdio: ['ignore', 'ignore', 'pipe', 'pipe'], encoding: 'utf8' },
  );
  if (status !== 0) throw new Error(stderr);
  const { read, maxRSS } = JSON.parse(output[3]);
  return {
    flags: `\`${flags}\``,
    'read, MB': Math.round(read / 2 ** 20),
    'over the file’s size': read / statSync(path).size,
    'peak, MB': Math.round(maxRSS / 1024),
  };
}

export default async function reading() {
  if (!existsSync('/proc/self/io')) return console.log('\nOnly Linux counts the bytes read.');
  const folder = mkdtempSync(join(tmpdir(), 'adjoint-studio-'));
  try {
    const path = join(folder, 'scan.h5');
    await writeVolume(path);
    const size = Math.round(statSync(path).size / 2 ** 20);
    table(
      `All that the process reads, its code and its temporary file too, for ${VIEWS} gzip frames of ${ROWS} × ${COLUMNS} in ${size} MB`,
      [
        '--slice 0',
        '--slices 0:16 --threads 2',
        `--slices 0:${ROWS} --threads 2`,
        `--slices 0:${ROWS} --threads 2 --read-memory 16`,
      ].map((flags, i) => measure(path, join(folder, `${i}/slice.npy`), flags)),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
