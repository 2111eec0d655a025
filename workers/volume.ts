import { createVolumeJobs } from '../src/live/volume/jobs.ts';
import { serve } from '../src/state/workers/protocol.ts';
import { spawnThread } from './spawnThread.ts';

const handlers = createVolumeJobs(spawnThread);
export type VolumeHandlers = typeof handlers;
serve(handlers);
