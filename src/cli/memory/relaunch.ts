/**
 * Node reserves 10 GB of addresses for each WebAssembly memory, however small, unless it is started
 * with a flag. So under a limit the command starts itself again, and stands in for that process.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { NO_TRAP_HANDLER, nodeReservesGigabytes } from '../../backends/wasm/memories.ts';
import { startWatchdog } from '../pair/processGroup.ts';
import { fail } from '../report.ts';
import { addressLimit } from './addressSpace.ts';
import { outOfMemory } from './outOfMemory.ts';

/** Passed on, so that the work has ended when this process has. The watchdog covers all others. */
const PASSED_ON = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** How Node ends when an allocation of its own fails. */
const CRASHES = ['SIGABRT', 'SIGTRAP', 'SIGSEGV'];

export const mustRelaunch = () => addressLimit() < Infinity && nodeReservesGigabytes();

export async function relaunch(): Promise<void> {
  const { execPath, execArgv, argv, env } = process;
  const child = spawn(execPath, [...execArgv, NO_TRAP_HANDLER, ...argv.slice(1)], {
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

  if (CRASHES.includes(signal))
    fail(`Node crashed (${signal}), most likely for this cause. ${outOfMemory()}`);
  else if (signal) process.kill(process.pid, signal);
  else process.exitCode = code;
}
