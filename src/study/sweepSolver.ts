/** Solves the sides of one experiment after another, for a sweep or a map. */
import { relativeError } from '../core/vector.ts';
import { activeSides, type Experiment } from '../experiment/experiment.ts';
import { finish } from '../reconstruction/finish.ts';
import { Reconstructor } from '../reconstruction/reconstructor.ts';
import { withFineTolerance } from '../reconstruction/settings.ts';
import type { ScanBuilder } from './scanBuilder.ts';
import { referenceSide } from './sweepSides.ts';

export type CaseSolver = ReturnType<typeof createCaseSolver>;

export function createCaseSolver(builder: ScanBuilder) {
  const reconstructors = [new Reconstructor(), new Reconstructor()];

  /** It ends that side's last run. */
  async function start({ source, model, weights, sides }: Experiment, index: 0 | 1, warm = false) {
    const side = withFineTolerance(sides[index]);
    const options = { warm: warm && side.steps === 'auto' };
    const prepared = await builder.build(source);
    return reconstructors[index].start(prepared, { model, weights, side }, options);
  }

  /** With `warm`, runs with automatic steps go on from the last case if that had the same scan. */
  async function solve(experiment: Experiment, { warm = false } = {}) {
    const { scan } = await builder.build(experiment.source);
    const runs = [];
    for (const index of activeSides(experiment)) {
      const run = await start(experiment, index, warm);
      runs.push({ run, ...(await finish(run, {})) });
    }
    const reference = referenceSide(experiment);
    const distance = experiment.single
      ? undefined
      : relativeError(runs[1 - reference].image, runs[reference].image);
    return { scan, runs, distance };
  }

  return { start, solve };
}
