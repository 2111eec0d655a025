/** Short enough that a timer or a message is not felt to wait, and long beside the pause itself. */
const SLICE_MS = 10;

/**
 * Awaiting a promise that is already settled lets nothing else run. A loop awaits this, so that
 * timers and messages get their turn, and it throws once the signal has been aborted.
 */
export function createPause(signal?: AbortSignal): () => Promise<void> {
  let due = 0;
  return async () => {
    if (performance.now() >= due) {
      await nextTask();
      due = performance.now() + SLICE_MS;
    }
    signal?.throwIfAborted();
  };
}

/** Lets waiting tasks in, without the delay of a timer. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener('message', () => resolve(port1.close()));
    port1.start();
    port2.postMessage(0);
  });
}
