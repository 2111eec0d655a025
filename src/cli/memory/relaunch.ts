/**
 * Node reserves 10 GB of addresses for each WebAssembly memory, however small, unless it is started
 * with a flag. So under a limit the command starts itself again, and stands in for that process.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import {
  NO_TRAP_HANDLER,
  nodeReservesGigabytes,
  PAGE_BYTES,
} from '../../backends/wasm/memories.ts';
import { startWatchdog } from '../pair/processGroup.ts';
import { fail } from '../report.ts';
import { addressesInUse, addressLimit } from './addressSpace.ts';
import { outOfMemory } from './outOfMemory.ts';

/** Passed on, so that the work has ended when this process has. The watchdog covers all others. */
const PASSED_ON = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** How Node ends when an allocation of its own fails. */
const CRASHES = ['SIGABRT', 'SIGTRAP', 'SIGSEGV'];
/** WebAssembly's own limit, 4 GB. */
const MOST_PAGES = 2 ** 16;

export const mustRelaunch = () =>
  addressLimit() < Infinity &&
  nodeReservesGigabytes() &&
  process.allowedNodeEnvironmentFlags.has(NO_TRAP_HANDLER);

export async function relaunch(): Promise<void> {
  const { execPath, execArgv, argv, env } = process;
  // A memory that can grow, as HDF5's can, would reserve nearly all that is free.
  const pages = Math.floor((addressLimit() - addressesInUse()) / 2 / PAGE_BYTES);
  const flags = [NO_TRAP_HANDLER, `--wasm-max-mem-pages=${Math.min(pages, MOST_PAGES)}`];
  const child = spawn(execPath, [...flags, ...execArgv, ...argv.slice(1)], {
    stdio: 'inherit',
    // glibc would reserve 64 MB for the heap of each thread.
    env: { MALLOC_ARENA_MAX: '2', ...env },
  });
  const watchdog = child.pid ? startWatchdog(child.pid).on('error', () => {}) : undefined;
  const passOn = (signal: NodeJS.Signals) => child.kill(signal);
  for (const name of PASSED_ON) process.on(name, passOn);
  const [code, signal] = await once(child, 'exit');
  watchdog?.kill('SIGKILL');
  for (const name of PASSED_ON) process.off(name, passOn);

  if (CRASHES.includes(signal)) {
    return fail(`${outOfMemory()} That is the likely cause of Node’s crash (${signal}).`);
  }
  // As a shell would report it, in case Node ignores the signal.
  process.exitCode = code ?? 128 + constants.signals[signal as NodeJS.Signals];
  if (signal) process.kill(process.pid, signal);
}
