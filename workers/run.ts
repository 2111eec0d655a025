import type { SpawnThread } from '../src/backends/wasm/threadPool.ts';
import type { Frame } from '../src/live/frames.ts';
import { LiveRun, type RunRequest } from '../src/live/liveRun.ts';
import { serve } from '../src/state/workers/protocol.ts';

const spawn: SpawnThread = (setup) =>
  new Promise((resolve, reject) => {
    const thread = new Worker(new URL('pool.ts', import.meta.url), { type: 'module' });
    thread.addEventListener('message', () => resolve(() => thread.terminate()));
    thread.addEventListener('error', () => reject(new Error('A solver thread did not start.')));
    thread.postMessage(setup);
  });

const run = new LiveRun(crossOriginIsolated ? spawn : undefined);

const handlers = {
  start: (request: RunRequest, emit: (frame: Frame) => void) => run.start(request, emit),
  play: (playing: boolean) => run.play(playing),
  rest: (ms: number) => run.rest(ms),
  step: () => run.step(),
};
export type RunHandlers = typeof handlers;
serve(handlers);
