/** What each of the story's figures asks of its worker. */
import type { Experiment } from '../../experiment/experiment.ts';
import {
  cleanScan,
  LAMBDAS,
  MISMATCHES,
  mismatchExperiment,
  SCAN_ANGLES,
  SPARSE_SCAN,
  tvExperiment,
  VIEW_COUNTS,
} from '../../experiment/story.ts';
import type { Backprojections } from '../../live/story/backproject.ts';
import type { Iterate } from '../../live/story/iterate.ts';
import { remember } from '../../scan/memo.ts';
import { jobWorker, type JobWorker } from '../workers/spawn.ts';
import { createLiveFigure, type Compute } from './liveFigure.ts';

/** A run, and the picture that it is shown beside. */
interface Beside<Reference> {
  reference: Reference;
  run: Iterate;
}

export const scanOfViews =
  (worker: JobWorker): Compute<Backprojections> =>
  (views) =>
    worker.call('storyScan', cleanScan(views));

export function tvBesideFbp(worker: JobWorker): Compute<Beside<Backprojections>> {
  const direct = remember(() => worker.call('storyScan', SPARSE_SCAN));
  return runBeside(worker, direct, (lambda) => ({ experiment: tvExperiment(lambda), side: 0 }));
}

export function mismatchBesideExact(worker: JobWorker): Compute<Beside<Iterate>> {
  const exact = remember(() =>
    worker.call('storyRun', { experiment: mismatchExperiment(0), side: 0 }),
  );
  return runBeside(worker, exact, (t) => ({ experiment: mismatchExperiment(t), side: 1 }));
}

function runBeside<Reference>(
  worker: JobWorker,
  referenceOf: () => Promise<Reference>,
  requestOf: (value: number) => { experiment: Experiment; side: 0 | 1 },
): Compute<Beside<Reference>> {
  return async (value, emit) => {
    const reference = await referenceOf();
    const run = await worker.call('storyRun', requestOf(value), (early) =>
      emit({ reference, run: early }),
    );
    return { reference, run };
  };
}

function figureOf<Result>(initial: number, computeWith: (worker: JobWorker) => Compute<Result>) {
  const worker = jobWorker();
  return createLiveFigure(initial, worker, computeWith(worker));
}

/** Its slider only uncovers the rows of one full scan. */
export const sinogramFigure = figureOf(SCAN_ANGLES.values.length, scanOfViews);
export const backprojectionFigure = figureOf(VIEW_COUNTS.initial, scanOfViews);
export const tvFigure = figureOf(LAMBDAS.initial, tvBesideFbp);
export const mismatchFigure = figureOf(MISMATCHES.initial, mismatchBesideExact);
