/** Keeps the two sides in step, so that a dragged slider gives both of them the same values. */
import { activeSides, type Experiment } from '../experiment/experiment.ts';
import type { Glimpse } from '../live/acquisition.ts';
import { SIDES, useExperiment } from './experiment.ts';
import { createLiveSide, type Task } from './liveSide.ts';
import { crossValidates } from './model.ts';
import { useResults } from './results.ts';
import { createStage, sameProblem } from './stage.ts';

const stage = createStage(advance);
export const sides = SIDES.map((index) => createLiveSide(index, stage));

/** The newest scan, with the newest settings that were meant for it. */
let newest: Task | undefined;
let due: 'changes' | 'afresh' | undefined;

/** Whether the answers that are under way should be shown before the sides turn to this task. */
function mustWait(task: Task): boolean {
  const awaited = stage.awaited();
  if (!awaited || sameProblem(task, awaited)) return false;
  // The wait for a new scan's runs is short, and a cross-validation is not worth waiting for.
  if (awaited.acquisition !== useResults.getState().acquisition) return true;
  const { acquisition, experiment } = awaited;
  const validates = activeSides(experiment).some((i) => crossValidates(experiment, i));
  return acquisition === task.acquisition && !validates;
}

function advance(): void {
  const task = newest;
  if (!task || !due || mustWait(task)) return;
  const afresh = due === 'afresh';
  due = undefined;
  // With no runs on screen, a scan that is already out of date is only shown in passing.
  const passing =
    task.experiment.source !== useExperiment.getState().source &&
    !useResults.getState().runs.some(Boolean);
  stage.open(task, () => {
    if (!passing) for (const i of activeSides(task.experiment)) sides[i].follow(task, afresh);
  });
}

/** Solves a scan, with the settings that it was asked for unless it has newer ones. */
export function solve(task: Task): void {
  newest = task;
  followSettings(useExperiment.getState());
}

export function followSettings(experiment: Experiment, before = experiment): void {
  const { source, single } = experiment;
  if (single && !before.single) {
    sides[1].abandon();
    stage.clearSide(1);
  }
  if (!newest) return;
  const suits = newest.acquisition.source === source;
  newest = { ...newest, experiment: suits ? experiment : { ...newest.experiment, single } };
  due ??= 'changes';
  advance();
}

export function reset(): void {
  due = 'afresh';
  advance();
}

/** Ends the runs, and leaves on screen only the glimpse of the next scan. */
export function abandonScan(glimpse?: Glimpse): void {
  newest = undefined;
  for (const side of sides) side.abandon();
  stage.clear(glimpse);
}
