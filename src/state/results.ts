import { create } from 'zustand';
import { InputError, messageOf } from '../core/errors.ts';
import type { Experiment } from '../experiment/experiment.ts';
import type { Acquisition, Glimpse } from '../live/acquisition.ts';
import type { Frame } from '../live/frames.ts';
import type { Progress } from '../reconstruction/run.ts';
import type { Side } from '../reconstruction/settings.ts';
import { SIDES, useExperiment, type SideIndex } from './experiment.ts';

/** A side's last frame, with the acquisition and settings that it is a result of. */
export interface RunResult extends Omit<Frame, 'points'> {
  acquisition: Acquisition;
  model: Experiment['model'];
  settings: Experiment['weights'];
  side: Side;
  curve: Progress[];
}

export type Runs = readonly (RunResult | undefined)[];

export interface Failure {
  message: string;
  /** False for bad input, which would fail in the same way again. */
  worthRetrying: boolean;
}

export const failureOf = (error: unknown): Failure => ({
  message: messageOf(error),
  worthRetrying: !(error instanceof InputError),
});

type Pair<T> = [T, T];

/** All of one experiment: the runs are on this acquisition, and share their model and weights. */
export interface Results {
  acquisition?: Acquisition;
  /** A run may still show its side's earlier settings; `shownExperiment` allows for that. */
  experiment?: Experiment;
  /** Shown until there is an acquisition. */
  glimpse?: Glimpse;
  /** The current source gave no acquisition; what is shown is from before. */
  acquisitionFailed: boolean;
  runs: Pair<RunResult | undefined>;
  /** Why a side could not run with the current settings. */
  failures: Pair<Failure | undefined>;
  playing: boolean;
}

export const useResults = create<Results>(() => ({
  acquisitionFailed: false,
  runs: [undefined, undefined],
  failures: [undefined, undefined],
  playing: true,
}));

/** Whether a result answers the experiment as it now stands. */
export function isCurrent(
  run: RunResult | undefined,
  index: SideIndex,
  experiment: Experiment,
): boolean {
  const { source, model, weights, sides } = experiment;
  return (
    run?.acquisition.source === source &&
    run.model === model &&
    run.settings === weights &&
    run.side === sides[index]
  );
}

export function currentRuns(): RunResult[] {
  const { runs } = useResults.getState();
  return SIDES.flatMap((i) => (isCurrent(runs[i], i, useExperiment.getState()) && runs[i]) || []);
}

/** The run whose weights the controls show: an up-to-date one, and of those one that uses them. */
export function leadingRun(runs: Results['runs']): RunResult | undefined {
  const current = SIDES.filter((i) => isCurrent(runs[i], i, useExperiment.getState()));
  const candidates = (current.length > 0 ? current : SIDES).flatMap((i) => runs[i] ?? []);
  return candidates.find(({ side }) => side.method === 'tv') ?? candidates[0];
}

/** Only a run that uses λ cross-validates it. Another's objective has a different λ, and does not compare. */
export const hasObjective = ({ settings, side }: RunResult) =>
  settings.lambda !== 'cv' || side.method === 'tv';

/** Whether the scan on screen is measured, or else the one on its way. */
export function useMeasured(): boolean {
  const shown = useResults((state) => state.acquisition?.source.kind);
  return useExperiment(({ source }) => (shown ?? source.kind) === 'measured');
}

export const geometryOf = ({ prepared }: Acquisition) => prepared.scan.geometry;

/** The experiment that made these results. After a change or a failure it is not the current one. */
export function shownExperiment({ experiment, runs }: Results = useResults.getState()): Experiment {
  if (!experiment) return useExperiment.getState();
  const [left, right] = SIDES.map((i) => runs[i]?.side ?? experiment.sides[i]);
  return { ...experiment, sides: [left, right] };
}
