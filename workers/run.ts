import type { SpawnThread } from '../src/backends/wasm/team.ts';
import type { Frame } from '../src/experiment/live/frames.ts';
import { LiveRun, type RunRequest } from '../src/experiment/live/liveRun.ts';
import { serve } from '../src/state/workers/protocol.ts';

const spawn: SpawnThread = (invitation) =>
  new Promise((resolve, reject) => {
    const thread = new Worker(new URL('team.ts', import.meta.url), { type: 'module' });
    thread.addEventListener('message', () => resolve(() => thread.terminate()));
    thread.addEventListener('error', () => reject(new Error('A solver thread did not start.')));
    thread.postMessage(invitation);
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
