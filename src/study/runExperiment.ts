import { activeSides, parseExperiment, type Experiment } from '../experiment/experiment.ts';
import type { ByteSource } from '../io/dataFile.ts';
import { reconstructPrepared, type ComputeOptions } from '../reconstruction/reconstruct.ts';
import type { Reconstruction } from '../reconstruction/solve.ts';
import { createScanBuilder } from './scanBuilder.ts';

/** Runs both sides, or the first of a `single` experiment. `files` are the user's files that the experiment names. */
export async function runExperiment(
  experiment: Experiment,
  { files, ...options }: ComputeOptions & { files?: readonly ByteSource[] } = {},
) {
  const { source, model, weights, sides, single } = parseExperiment(experiment);
  const builder = createScanBuilder(files);
  const prepared = await builder.build(source).finally(builder.close);
  const runs: Reconstruction[] = [];
  for (const index of activeSides({ single })) {
    const side = sides[index];
    runs.push(await reconstructPrepared(prepared, { model, weights, side }, options));
  }
  return {
    prepared,
    runs,
    /** @deprecated The same as `prepared`, with `survey` for its `statistics`. */
    subject: { ...prepared, survey: prepared.statistics },
  };
}
