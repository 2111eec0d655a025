/** The slice on screen about other centres, kept up to date while someone looks. */
import { create } from 'zustand';
import { messageOf } from '../../core/errors.ts';
import { imageLength } from '../../core/geometry.ts';
import { useExperiment } from '../experiment.ts';
import { useResults } from '../results.ts';
import { scheduler } from '../studio.ts';
import { Cancelled } from '../workers/client.ts';
import { jobWorker } from '../workers/spawn.ts';
import { haveSameTrials, sliceOnTrial, type SliceOnTrial } from './slice.ts';
import { stripOf, type Strip } from './strip.ts';

interface Trials {
  step: number;
  shift: number;
  /** Both are absent unless the slice on screen is the experiment's, but for its centre. */
  slice?: SliceOnTrial;
  strip?: Strip;
  /** By centre, as far as they are done. */
  images: ReadonlyMap<number, Float32Array>;
  failure?: string;
}

export const useTrials = create<Trials>(() => ({ step: 1, shift: 0, images: new Map() }));

const worker = jobWorker();
/** The centres that the worker has yet to deliver. */
let awaited = new Set<number>();

function cancel(): void {
  worker.stop();
  awaited = new Set();
}

function clear(): void {
  cancel();
  useTrials.setState(({ step }) => ({ step, shift: 0, images: new Map() }), true);
}

async function compute({ scan, centre, binning }: SliceOnTrial, trials: number[]): Promise<void> {
  cancel();
  const own = (awaited = new Set(trials));
  try {
    await scheduler.claimCores(() =>
      worker.call('trialCentres', { scan, centre, binning, trials }, (done) => {
        own.delete(done.centre);
        useTrials.setState(({ images }) => ({
          images: new Map(images).set(done.centre, done.values),
        }));
      }),
    );
  } catch (error) {
    if (!(error instanceof Cancelled)) useTrials.setState({ failure: messageOf(error) });
  }
  if (awaited === own) cancel();
}

/** Keeps the images that are still wanted, and has the others made, from the middle outwards. */
function review(): void {
  const { source } = useExperiment.getState();
  const { acquisition } = useResults.getState();
  const slice = acquisition && sliceOnTrial(acquisition, source);
  const before = useTrials.getState().slice;
  if (!slice || (before && !haveSameTrials(before, slice))) clear();
  if (!slice) return;

  const { step, strip: last, images: done, shift: moved } = useTrials.getState();
  const { current, detector, scan } = slice;
  const shift = last?.current === current ? moved : 0;
  const strip = stripOf({ current, step, shift, detector, pixels: imageLength(scan.geometry) });
  const known = [...done, [slice.centre, acquisition.fbp] as const];
  const images = new Map(known.filter(([centre]) => strip.centres.includes(centre)));
  useTrials.setState({ slice, strip, shift, images, failure: undefined });

  const middle = strip.centres[strip.centres.length >> 1];
  const missing = strip.centres
    .filter((centre) => !images.has(centre))
    .toSorted((a, b) => Math.abs(a - middle) - Math.abs(b - middle));
  // While a new centre is on its way the slider may still be moving, and the grid may change.
  if (missing.length === 0 || acquisition.source !== source) cancel();
  else if (!missing.every((centre) => awaited.has(centre))) void compute(slice, missing);
}

export function moveTrials(changes: Partial<Pick<Trials, 'step' | 'shift'>>): void {
  useTrials.setState(changes);
  review();
}

/** Until the function that is returned is called, which also frees the images. */
export function watchTrials(): () => void {
  const subscriptions = [
    useExperiment.subscribe((now, before) => now.source !== before.source && review()),
    useResults.subscribe((now, before) => now.acquisition !== before.acquisition && review()),
  ];
  review();
  return () => {
    for (const end of subscriptions) end();
    clear();
  };
}
