import type { Frame } from '../src/live/frames.ts';
import { LiveRun, type RunRequest } from '../src/live/liveRun.ts';
import { serve } from '../src/state/workers/protocol.ts';
import { spawnThread } from './spawnThread.ts';

const run = new LiveRun(spawnThread);

const handlers = {
  start: (request: RunRequest, emit: (frame: Frame) => void) => run.start(request, emit),
  play: (playing: boolean) => run.play(playing),
  rest: (ms: number) => run.rest(ms),
  step: () => run.step(),
};
export type RunHandlers = typeof handlers;
serve(handlers);
