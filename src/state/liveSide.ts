import { workOf } from '../core/geometry.ts';
import { activeSides } from '../experiment/experiment.ts';
import type { Acquisition } from '../live/acquisition.ts';
import type { Frame } from '../live/frames.ts';
import type { Progress } from '../reconstruction/run.ts';
import { solverBackend } from './compute.ts';
import { useExperiment, type SideIndex } from './experiment.ts';
import { crossValidates } from './model.ts';
import { usePreferences } from './preferences.ts';
import { failureOf, useResults } from './results.ts';
import { latestOnly } from './scheduler/latest.ts';
import { coresPerSolver, SLOW_WORK } from './scheduler/policy.ts';
import type { Case, Stage } from './stage.ts';
import { Cancelled } from './workers/client.ts';
import { runWorker } from './workers/spawn.ts';
import { buffersOf } from './workers/transfer.ts';

export interface Task extends Case {
  /** The acquisition's scan, in arrays that can be given away. Each side takes one. */
  copies: Acquisition['prepared'][];
}

/** Keeps one side's worker on its latest task, and hands its frames to the stage. */
export function createLiveSide(index: SideIndex, stage: Stage) {
  const worker = runWorker();
  let wanted: Task | undefined;
  let sent: Acquisition | undefined;
  // A new worker must set up again, so one is only ended for work on a scan that is out of date.
  const enqueue = latestOnly(() => sent !== wanted?.acquisition && worker.stop());
  /** Stops waiting for a cross-validation, which takes long and which the next start ends. */
  let giveWay: (() => void) | undefined;
  let latest = 0;
  let mayBeWarm = true;
  const tell = (call: Promise<void>) => void call.catch(() => {});

  /** Settles at the first frame. */
  function start(): Promise<void> {
    const task = wanted;
    if (!task) return Promise.resolve();
    const { acquisition, experiment } = task;
    const { model, weights: settings, sides } = experiment;
    if (sent && sent !== acquisition && workOf(sent.prepared.scan.geometry) > SLOW_WORK)
      worker.stop();
    const side = sides[index];
    const known = worker.alive && sent === acquisition;
    const copy = known ? undefined : task.copies.pop();
    const request = {
      prepared: known ? undefined : (copy ?? acquisition.prepared),
      model,
      weights: settings,
      side,
      warm: mayBeWarm,
      backend: solverBackend(),
      threads: usePreferences.getState().threads,
      cores: coresPerSolver(navigator.hardwareConcurrency, activeSides(experiment).length),
    };
    const id = ++latest;
    let curve: Progress[] = [];
    sent = acquisition;
    mayBeWarm = true;

    return new Promise((resolve) => {
      giveWay = crossValidates(experiment, index) ? resolve : undefined;
      const show = ({ points, ...frame }: Frame): void => {
        if (id !== latest) return;
        curve = [...curve.slice(0, (points[0]?.iteration ?? Infinity) - 1), ...points];
        stage.answer(index, task, { ...frame, curve, acquisition, model, settings, side });
        resolve();
      };
      tell(worker.call('play', useResults.getState().playing));
      worker
        .call('start', request, show, buffersOf(copy))
        .catch((error) => {
          if (id === latest && task === wanted && !(error instanceof Cancelled))
            stage.fail(index, failureOf(error));
        })
        .finally(resolve);
    });
  }

  function prepare(): void {
    if (activeSides(useExperiment.getState()).includes(index)) worker.start();
  }

  return {
    prepare,
    /** Drops the run and its scan, and has a new worker ready for the next if the side is in use. */
    abandon(): void {
      sent = wanted = undefined;
      worker.stop();
      prepare();
    },
    /** Starts anew if the task asks something else of this side, or with `afresh`. */
    follow(task: Task, afresh: boolean): void {
      const [now, before] = [task.experiment, wanted?.experiment];
      const goesOn =
        !afresh &&
        task.acquisition === wanted?.acquisition &&
        now.model === before?.model &&
        now.sides[index] === before.sides[index];
      if (goesOn && now.weights === before.weights) return;
      // Of several restarts that are merged into one, any cold one makes it cold.
      mayBeWarm &&= goesOn && usePreferences.getState().warmStart;
      wanted = { ...task };
      stage.forgetFailure(index);
      if (sent === task.acquisition) giveWay?.();
      enqueue(start);
    },
    play: (playing: boolean) => worker.alive && tell(worker.call('play', playing)),
    rest: (ms: number) => worker.alive && tell(worker.call('rest', ms)),
    step: () => worker.alive && tell(worker.call('step', undefined)),
  };
}
