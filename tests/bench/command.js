import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));
/**
 * Makes a command tell, as it exits, the CPU seconds of all its threads and its peak memory. On Linux,
 * maxRSS would start from that of the benchmark itself.
 */
const TELL_USAGE = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  import { existsSync, readFileSync, writeSync } from 'node:fs';
  if (isMainThread) process.on('exit', () => {
    const { user, system } = process.cpuUsage();
    const status = '/proc/self/status';
    const peak = existsSync(status) && readFileSync(status, 'utf8').split('VmHWM:')[1];
    const megabytes = (parseInt(peak) || process.resourceUsage().maxRSS) / 1024;
    writeSync(3, JSON.stringify({ seconds: (user + system) / 1e6, megabytes }));
  });`;

/** Runs the built command. `seconds` is its CPU time. */
export function reconstruct(...flags) {
  const args = ['--import', TELL_USAGE, CLI, 'reconstruct', ...flags, '--json'];
  const stdio = ['ignore', 'pipe', 'pipe', 'pipe'];
  const { status, output } = spawnSync(process.execPath, args, { stdio, encoding: 'utf8' });
  if (status !== 0) throw new Error(output[2]);
  return { ...JSON.parse(output[3]), iterations: JSON.parse(output[1]).iterations };
}

export function npy(folder, name, shape, values) {
  const path = join(folder, `${name}.npy`);
  const fields = `{'descr': '<f4', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  const header = Buffer.from(`\x93NUMPY\x01\0\x76\0${fields.padEnd(117)}\n`, 'latin1');
  writeFileSync(path, Buffer.concat([header, new Uint8Array(values.buffer)]));
  return path;
}
