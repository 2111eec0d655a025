import { jobs } from '../src/live/jobs.ts';
import type { verdictJobs } from '../src/live/verdictJobs.ts';
import { serve } from '../src/state/workers/protocol.ts';

export type JobHandlers = typeof jobs & typeof verdictJobs;
serve(jobs, async () => (await import('../src/live/verdictJobs.ts')).verdictJobs);
