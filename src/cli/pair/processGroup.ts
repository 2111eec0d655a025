/** A shell command that ends with this process, together with everything that it has started. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';

/**
 * Waits for its input to close, and then kills its target. The system closes that input however this
 * process ends, so it works while a thread is blocked, and needs no signal handler.
 */
const WATCHDOG = 'read _; kill -s KILL -- "$1"';
/** Holds the command back until a line on its input says that the watchdog is there. */
const GATE = 'read _ && exec /bin/sh -c "$1"';

/** `target` is a process's number, or minus a group's. */
export function startWatchdog(target: number) {
  return spawn('/bin/sh', ['-c', WATCHDOG, 'watchdog', String(target)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
}

export function startGroup(command: string) {
  const stdio: ['pipe', 'pipe', 'inherit'] = ['pipe', 'pipe', 'inherit'];
  const hasGroups = process.platform !== 'win32';
  const child = hasGroups
    ? spawn('/bin/sh', ['-c', GATE, 'gate', command], { detached: true, stdio })
    : spawn(command, { shell: true, stdio });
  const watchdog = hasGroups && child.pid ? startWatchdog(-child.pid) : undefined;
  if (watchdog) child.stdin.write('\n');
  const exits = [child, watchdog].map((one) => one && once(one, 'exit').catch(() => {}));
  return {
    child,
    async kill(): Promise<void> {
      if (watchdog) watchdog.stdin.end();
      else if (child.pid) spawn('taskkill', ['/pid', String(child.pid), '/t', '/f']);
      await Promise.all(exits);
    },
  };
}
