import type { JobHandlers } from '../../../workers/jobs.ts';
import type { RunHandlers } from '../../../workers/run.ts';
import type { VolumeHandlers } from '../../../workers/volume.ts';
import { complainOfMissingCode } from '../notices.ts';
import type { BackgroundJob } from '../scheduler/scheduler.ts';
import { WorkerClient } from './client.ts';

export type JobWorker = WorkerClient<JobHandlers>;
export type Job<Input> = BackgroundJob<Input, JobWorker>;

export function runWorker() {
  return new WorkerClient<RunHandlers>(
    () => new Worker(new URL('../../../workers/run.ts', import.meta.url), { type: 'module' }),
    complainOfMissingCode,
  );
}

export function jobWorker() {
  return new WorkerClient<JobHandlers>(
    () => new Worker(new URL('../../../workers/jobs.ts', import.meta.url), { type: 'module' }),
    complainOfMissingCode,
  );
}

export function volumeWorker() {
  return new WorkerClient<VolumeHandlers>(
    () => new Worker(new URL('../../../workers/volume.ts', import.meta.url), { type: 'module' }),
    complainOfMissingCode,
  );
}
