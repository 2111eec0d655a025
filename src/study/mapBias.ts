/** The bias in one cell of a map, and the range of λ over which it matters. */
import type { Experiment } from '../experiment/experiment.ts';
import { withExactAdjoint } from '../reconstruction/assess/exactTwin.ts';
import type { Evidence } from '../reconstruction/assess/finding.ts';
import { harmOf, type Harm } from '../reconstruction/assess/words.ts';
import type { Status } from '../reconstruction/run.ts';
import { checkRange, type MapPlan } from './mapPlan.ts';
import { withSwept, type SweepRange } from './sweepPlan.ts';
import type { CaseSolver } from './sweepSolver.ts';

export interface CellBias {
  views: number;
  /** Of the mismatched run. */
  status: Status;
  /** ‖x̂ − x*‖/‖x*‖. Absent if either run diverged. */
  share?: number;
  /** False if a run that should converge stopped at its limit. */
  settled: boolean;
  /** x*'s own error, where there is a phantom. */
  anyway?: number;
  /** Absent if the exact run diverged, since the mismatch is then not to blame. */
  harm?: Harm;
}

/** The mismatched side on the right, and on the left the same with the exact adjoint. */
export function againstExact(experiment: Experiment, index: 0 | 1): Experiment {
  const { model, weights, sides } = experiment;
  const side = sides[index];
  const exact = withExactAdjoint({ model, weights, side }).side;
  return { ...experiment, sides: [exact, side], single: undefined };
}

/** Both runs start afresh, so that a cell does not depend on its neighbours. */
export async function measureBias(solver: CaseSolver, experiment: Experiment, side: 0 | 1) {
  const { scan, runs, distance } = await solver.solve(againstExact(experiment, side));
  const [exact, { run, curve }] = runs;
  const { method, status, task, stepper } = run;
  const settled = !method.variational || runs.every((one) => one.run.status === 'converged');
  const bias: CellBias = { views: scan.geometry.anglesDeg.length, status, settled };
  if (exact.run.status !== 'diverged') {
    const error = (bias.anyway = exact.curve[exact.curve.length - 1].error);
    const anyway = error === undefined ? undefined : { share: error, from: 'truth' as const };
    const share = (bias.share = status === 'diverged' ? undefined : distance);
    bias.harm = share === undefined ? 'ruinous' : harmOf({ share, settled, anyway });
  }
  const { tuning } = stepper;
  const evidence: Evidence = { method, status, curve, weights: task.weights, tuning };
  return { bias, evidence };
}

/** How far an end of the range may lie from the automatic λ. */
const MOST_DECADES = 3;

/** Fills in the absent ends, going by decades from the automatic λ down to ruin and up to no harm. */
export async function lambdaRange(
  solver: CaseSolver,
  experiment: Experiment,
  { side, lambda: given }: MapPlan,
): Promise<SweepRange> {
  checkRange('λ', given);
  const weights = { ...experiment.weights, lambda: 'auto' as const };
  const run = await solver.start(againstExact({ ...experiment, weights }, side), 1);
  const automatic = run.task.weights.lambda || 1;
  async function search(start: number, factor: number, wanted: Harm): Promise<number> {
    for (let decades = 1; ; decades++) {
      const lambda = Number((start * factor ** decades).toPrecision(1));
      if (decades === MOST_DECADES) return lambda;
      const { bias } = await measureBias(solver, withSwept(experiment, 'lambda', lambda), side);
      if (bias.harm === wanted) return lambda;
    }
  }
  return {
    from: given.from ?? (await search(Math.min(automatic, given.to ?? Infinity), 0.1, 'ruinous')),
    to: given.to ?? (await search(Math.max(automatic, given.from ?? 0), 10, 'harmless')),
    count: given.count,
  };
}
