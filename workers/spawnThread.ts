import type { SpawnThread } from '../src/backends/wasm/threadPool.ts';

const spawn: SpawnThread = (setup) =>
  new Promise((resolve, reject) => {
    const thread = new Worker(new URL('pool.ts', import.meta.url), { type: 'module' });
    thread.addEventListener('message', () => resolve(() => thread.terminate()));
    thread.addEventListener('error', ({ message }) =>
      reject(new Error(`A solver thread did not start: ${message || 'its script did not load'}.`)),
    );
    thread.postMessage(setup);
  });

/** Threads share memory, which only an isolated page may do. */
export const spawnThread = crossOriginIsolated ? spawn : undefined;
