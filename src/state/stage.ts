/**
 * The one way into the results, which keeps them to one problem: a scan, a model and its weights.
 * Answers to the next problem wait here while the last stays on screen, and replace it all at once.
 */
import type { Experiment } from '../experiment/experiment.ts';
import type { Acquisition, Glimpse } from '../live/acquisition.ts';
import { SIDES, type SideIndex } from './experiment.ts';
import { useResults, type Failure, type Results, type RunResult } from './results.ts';
import { HOLD_MS } from './scheduler/policy.ts';

/** An experiment with its scan at hand. */
export interface Case {
  acquisition: Acquisition;
  experiment: Experiment;
}

export const sameProblem = (one: Case, other?: Partial<Case>) =>
  one.acquisition === other?.acquisition &&
  one.experiment.model === other.experiment?.model &&
  one.experiment.weights === other.experiment.weights;

const withSide = <T>([left, right]: [T, T], index: SideIndex, value: T): [T, T] =>
  index === 0 ? [value, right] : [left, value];

/** `onFree` is called when an answer or the clock has ended the wait for a case. */
export function createStage(onFree: () => void) {
  let next: (Case & Pick<Results, 'runs'>) | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** Only a side that has a picture to lose is waited for. */
  function awaited(): Case | undefined {
    const { runs, failures } = useResults.getState();
    return SIDES.some((i) => runs[i] && !failures[i] && !next?.runs[i]) ? next : undefined;
  }

  function drop(): void {
    clearTimeout(timer);
    next = timer = undefined;
  }

  function show(): void {
    const shown = next;
    drop();
    useResults.setState({ ...shown, glimpse: undefined });
  }

  function showIfReady(): void {
    if (!next || awaited()) return;
    const { acquisition, runs } = useResults.getState();
    // Where new settings gave nothing but failures, the last results stay.
    if (next.acquisition !== acquisition || next.runs.some(Boolean) || !runs.some(Boolean)) show();
  }

  function review(): void {
    if (!next) return;
    showIfReady();
    if (!awaited()) onFree();
  }

  function setFailure(index: SideIndex, failure?: Failure): void {
    const { failures } = useResults.getState();
    if (failure !== failures[index])
      useResults.setState({ failures: withSide(failures, index, failure) });
  }

  return {
    awaited,
    /** Turns to a case. `startSides` sets the runs to work on it. */
    open({ acquisition, experiment }: Case, startSides: () => void): void {
      const opened = { acquisition, experiment };
      const shown = useResults.getState();
      if (sameProblem(opened, shown)) useResults.setState({ experiment });
      else if (next && sameProblem(opened, next)) next.experiment = experiment;
      else {
        drop();
        next = { ...opened, runs: [undefined, undefined] };
        if (acquisition !== shown.acquisition) {
          timer = setTimeout(() => {
            show();
            onFree();
          }, HOLD_MS);
        }
      }
      startSides();
      showIfReady();
    },
    answer(index: SideIndex, of: Case, run: RunResult): void {
      const shown = useResults.getState();
      if (sameProblem(of, shown)) useResults.setState({ runs: withSide(shown.runs, index, run) });
      if (!next || !sameProblem(of, next)) return;
      next.runs = withSide(next.runs, index, run);
      review();
    },
    fail(index: SideIndex, failure: Failure): void {
      setFailure(index, failure);
      review();
    },
    forgetFailure: (index: SideIndex) => setFailure(index),
    /** Takes a side off the screen, and waits for it no longer. */
    clearSide(index: SideIndex): void {
      if (next) next.runs = withSide(next.runs, index, undefined);
      useResults.setState(({ runs, failures }) => ({
        runs: withSide(runs, index, undefined),
        failures: withSide(failures, index, undefined),
      }));
      showIfReady();
    },
    /** Takes everything off the screen. */
    clear(glimpse?: Glimpse): void {
      drop();
      useResults.setState(
        ({ playing }) => ({ ...useResults.getInitialState(), playing, glimpse }),
        true,
      );
    },
  };
}

export type Stage = ReturnType<typeof createStage>;
