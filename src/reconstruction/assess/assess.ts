/** The measured verdict on one run that has ended: whether it settles, and how far off. */
import type { Growth } from '../../core/stability/growth.ts';
import type { Stability } from '../../core/stability/stability.ts';
import { REGULARISERS } from '../../core/models/regularisers/table.ts';
import { finish } from '../finish.ts';
import type { Progress, Run } from '../run.ts';
import { biasOf, type Bias } from './bias.ts';
import { findingOf, type Finding } from './finding.ts';
import { pairStability, runGrowth, type SearchOptions } from './modes.ts';
import { biasAnswer, settlingAnswer, type Answer } from './words.ts';

export interface Assessment {
  finding: Finding;
  /** Of the pair, under scalar steps. */
  stability: Stability;
  /** Of the run's own linear part, where it has one and a mismatch. */
  growth?: Growth;
  /** Absent after divergence, and without an exact adjoint. */
  bias?: Bias;
  /** The same in words. */
  answers: { settles: Answer; bias?: Answer };
}

/** It uses up the run. A direct method has no backprojector, and so no assessment. */
export async function assess(
  run: Run,
  curve: readonly Progress[],
  { signal, ...search }: SearchOptions & { signal?: AbortSignal } = {},
): Promise<Assessment | undefined> {
  const { method, task, system } = run;
  if (method.direct) return undefined;
  // Whether a mismatched run settles may show only after its picture is final.
  if (system.mismatched) run.demandRest();
  const further = run.isRunning() ? (await finish(run, { signal })).curve : [];
  const { tuning } = run.stepper;
  const pair = pairStability(run, search);
  const own = system.mismatched ? runGrowth(run, tuning, search) : undefined;
  const evidence = {
    method,
    status: run.status,
    curve: [...curve, ...further],
    weights: task.weights,
    tuning,
    pair,
    own,
    matched: !system.mismatched,
  };
  const bias = await biasOf(run, signal);
  return {
    finding: findingOf(evidence),
    stability: pair,
    growth: own,
    bias,
    answers: {
      settles: settlingAnswer(evidence, REGULARISERS[task.model.regulariser].label),
      bias: bias && biasAnswer(bias),
    },
  };
}
