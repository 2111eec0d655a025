/** One side of a simulated experiment, run for a figure of the story. */
import { imagePicture, type Picture } from '../../core/picture.ts';
import { planeOf } from '../../core/volume/geometry.ts';
import type { Experiment } from '../../experiment/experiment.ts';
import { finish } from '../../reconstruction/finish.ts';
import { Reconstructor } from '../../reconstruction/reconstructor.ts';
import type { Progress, Status } from '../../reconstruction/run.ts';
import { scans } from './backproject.ts';

export interface Iterate {
  image: Picture;
  status: Status;
  iteration: number;
  /** Relative to the phantom. */
  error: number;
}

/** A run that ends within this time shows only its result. */
const FRAME_MS = 150;

const reconstructor = new Reconstructor();
let underWay: AbortController | undefined;

/** It always starts afresh, so that a result does not depend on the way the slider came. */
export async function iterate(
  { source, model, weights, sides }: Experiment,
  index: 0 | 1,
  emit: (iterate: Iterate) => void,
): Promise<Iterate> {
  const { signal } = (underWay = new AbortController());
  const prepared = await scans.build(source);
  const run = await reconstructor.start(prepared, { model, weights, side: sides[index] });
  const iterateOf = (values: Float32Array, { iteration, error }: Progress): Iterate => ({
    image: imagePicture(planeOf(prepared.scan.geometry), values),
    status: run.status,
    iteration,
    error: error!,
  });
  let due = performance.now() + FRAME_MS;
  async function onProgress(progress: Progress): Promise<void> {
    if (performance.now() < due || !run.isRunning()) return;
    due = performance.now() + FRAME_MS;
    emit(iterateOf(await run.image(), progress));
  }
  const { image, curve } = await finish(run, { signal, onProgress });
  return iterateOf(image, curve[curve.length - 1]);
}

/** Makes the run under way reject. Unlike ending the worker, this keeps the scan. */
export const abandon = () => underWay?.abort();
