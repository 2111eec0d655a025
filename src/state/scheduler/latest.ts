import { PATIENCE_MS } from './policy.ts';

/**
 * Runs one task at a time and, of those waiting, only the newest. A dragged slider thus shows
 * results as fast as they come, and builds no backlog. Tasks handle their own errors, and `abort`
 * must make the running one resolve.
 */
export function latestOnly(abort: () => void, patienceMs = PATIENCE_MS) {
  let running = false;
  let waiting: (() => Promise<void>) | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function losePatience(): void {
    timer = undefined;
    abort();
  }

  async function drain(): Promise<void> {
    running = true;
    for (let task; (task = waiting);) {
      waiting = undefined;
      await task();
      clearTimeout(timer);
      timer = undefined;
    }
    running = false;
  }

  return (task: () => Promise<void>): void => {
    waiting = task;
    if (running) timer ??= setTimeout(losePatience, patienceMs);
    else void drain();
  };
}
