import { jobs } from '../src/experiment/live/jobs.ts';
import { serve } from '../src/state/workers/protocol.ts';

export type JobHandlers = typeof jobs;
serve(jobs);
