/** A figure with one control, whose result a worker computes. */
import { create } from 'zustand';
import { messageOf } from '../../core/errors.ts';
import { latestOnly } from '../scheduler/latest.ts';
import type { JobWorker } from '../workers/spawn.ts';

/** It may `emit` results that are not final. */
export type Compute<Result> = (value: number, emit: (result: Result) => void) => Promise<Result>;

export interface FigureState<Result> {
  /** The control's. */
  value: number;
  /** A result with the value that it answers, which may no longer be the control's. */
  shown?: { value: number; result: Result; final: boolean };
  failure?: string;
}

export type LiveFigure<Result> = ReturnType<typeof createLiveFigure<Result>>;

/** A run can be dropped at little cost, so it soon gives way to a newer value. */
const PATIENCE_MS = 200;

/** It computes only between `wake` and `sleep`, and keeps each final result. */
export function createLiveFigure<Result>(
  initial: number,
  worker: JobWorker,
  compute: Compute<Result>,
) {
  const useFigure = create<FigureState<Result>>(() => ({ value: initial }));
  const known = new Map<number, Result>();
  let awake = false;
  let dropped = false;
  const enqueue = latestOnly(() => {
    dropped = true;
    if (worker.alive) worker.call('abandonStoryRun', undefined).catch(() => {});
  }, PATIENCE_MS);

  /** A final answer to the control's value always comes before any other result. */
  function show(other?: FigureState<Result>['shown']): void {
    const { value, shown } = useFigure.getState();
    const result = known.get(value);
    useFigure.setState({ shown: result ? { value, result, final: true } : (other ?? shown) });
  }

  async function answer(): Promise<void> {
    const { value } = useFigure.getState();
    if (!awake || known.has(value)) return;
    dropped = false;
    try {
      const result = await compute(value, (early) => show({ value, result: early, final: false }));
      known.set(value, result);
      show({ value, result, final: true });
    } catch (error) {
      if (dropped) return;
      worker.stop();
      if (value === useFigure.getState().value) useFigure.setState({ failure: messageOf(error) });
    }
  }

  function setValue(value: number): void {
    useFigure.setState({ value, failure: undefined });
    show();
    enqueue(answer);
  }

  return {
    useFigure,
    setValue,
    wake(): void {
      awake = true;
      setValue(useFigure.getState().value);
    },
    sleep(): void {
      [awake, dropped] = [false, true];
      worker.stop();
    },
  };
}
