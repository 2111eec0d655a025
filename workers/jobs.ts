import { jobs } from '../src/live/jobs.ts';
import { serve } from '../src/state/workers/protocol.ts';

export type JobHandlers = typeof jobs;
serve(jobs);
