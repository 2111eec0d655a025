import { create } from 'zustand';
import { VERSION, type Experiment, type Side } from '../experiment/experiment.ts';
import type { Frame } from '../experiment/live/frames.ts';
import type { Scene } from '../experiment/live/scene.ts';
import type { Picture } from '../experiment/picture.ts';
import type { Progress } from '../experiment/run/run.ts';
import { useExperiment, type SideIndex } from './experiment.ts';

/** A side's last frame, with the scene and settings that it is a result of. */
export interface RunResult extends Omit<Frame, 'points'> {
  scene: Scene;
  settings: Experiment['weights'];
  side: Side;
  curve: Progress[];
}

type Pair<T> = [T, T];

export interface Results {
  scene?: Scene;
  /** Shown until there is a scene. */
  firstPhantom?: Picture;
  /** The current source gave no scene; what is shown is from before. */
  sceneFailed: boolean;
  runs: Pair<RunResult | undefined>;
  /** Why a side could not run with the current settings. */
  failures: Pair<string | undefined>;
  playing: boolean;
}

export const useResults = create<Results>(() => ({
  sceneFailed: false,
  runs: [undefined, undefined],
  failures: [undefined, undefined],
  playing: true,
}));

export function setSide(index: SideIndex, run: RunResult | undefined, failure?: string): void {
  useResults.setState(({ runs, failures }) => ({
    runs: index === 0 ? [run, runs[1]] : [runs[0], run],
    failures: index === 0 ? [failure, failures[1]] : [failures[0], failure],
  }));
}

/** Whether a result answers the experiment as it now stands. */
export function isCurrent(
  run: RunResult | undefined,
  index: SideIndex,
  experiment: Experiment,
): boolean {
  const { source, weights, sides } = experiment;
  return run?.scene.source === source && run.settings === weights && run.side === sides[index];
}

/** The experiment that made what is on screen, which after a failure is not the current one. */
export function shownExperiment(): Experiment {
  const [left, right] = useResults.getState().runs;
  if (!left || !right) return useExperiment.getState();
  return {
    version: VERSION,
    source: left.scene.source,
    weights: left.settings,
    sides: [left.side, right.side],
  };
}
