import { workOf } from '../core/geometry.ts';
import { activeSides } from '../experiment/experiment.ts';
import type { Acquisition } from '../live/acquisition.ts';
import type { Frame } from '../live/frames.ts';
import type { Progress } from '../reconstruction/run.ts';
import { solverBackend } from './compute.ts';
import { useExperiment, type SideIndex } from './experiment.ts';
import { crossValidates } from './model.ts';
import { usePreferences } from './preferences.ts';
import { failureOf, setSide, useResults } from './results.ts';
import { latestOnly } from './scheduler/latest.ts';
import { coresPerSolver, SLOW_WORK } from './scheduler/policy.ts';
import { Cancelled } from './workers/client.ts';
import { runWorker } from './workers/spawn.ts';
import { buffersOf } from './workers/transfer.ts';

/** Keeps one side's worker on the current experiment, and its frames in the results. */
export function createLiveSide(index: SideIndex) {
  const worker = runWorker();
  let sent: Acquisition | undefined;
  /** The acquisition's scan, in arrays that can be given away. */
  let spare: Acquisition['prepared'] | undefined;
  // A new worker must set up again, so one is only ended for work on a scan that is out of date.
  const enqueue = latestOnly(() => sent !== useResults.getState().acquisition && worker.stop());
  /** Stops waiting for a cross-validation, which takes long and which the next start ends. */
  let giveWay: (() => void) | undefined;
  let latest = 0;
  let mayBeWarm = true;
  const isActive = () => activeSides(useExperiment.getState()).includes(index);
  const tell = (call: Promise<void>) => void call.catch(() => {});

  /** Settles at the first frame. */
  function start(): Promise<void> {
    const { acquisition, playing } = useResults.getState();
    const { source, model, weights: settings, sides, single } = useExperiment.getState();
    if (acquisition?.source !== source || !isActive()) return Promise.resolve();
    if (sent && sent !== acquisition && workOf(sent.prepared.scan.geometry) > SLOW_WORK)
      worker.stop();
    const side = sides[index];
    const transfer = buffersOf(spare);
    const request = {
      prepared: spare ?? (worker.alive && sent === acquisition ? undefined : acquisition.prepared),
      model,
      weights: settings,
      side,
      warm: mayBeWarm,
      backend: solverBackend(),
      threads: usePreferences.getState().threads,
      cores: coresPerSolver(navigator.hardwareConcurrency, activeSides({ single }).length),
    };
    const id = ++latest;
    let curve: Progress[] = [];
    sent = acquisition;
    spare = undefined;
    mayBeWarm = true;

    if (useResults.getState().failures[index]) setSide(index, useResults.getState().runs[index]);

    return new Promise((resolve) => {
      giveWay = crossValidates(useExperiment.getState(), index) ? resolve : undefined;
      function show({ points, ...frame }: Frame): void {
        if (id !== latest) return;
        curve = [...curve.slice(0, (points[0]?.iteration ?? Infinity) - 1), ...points];
        setSide(index, {
          ...frame,
          curve,
          acquisition: acquisition as Acquisition,
          model,
          settings,
          side,
        });
        resolve();
      }
      tell(worker.call('play', playing));
      worker
        .call('start', request, show, transfer)
        .catch((error) => {
          if (id !== latest || error instanceof Cancelled) return;
          setSide(index, useResults.getState().runs[index], failureOf(error));
        })
        .finally(resolve);
    });
  }

  /** Of several restarts that are merged into one, any cold one makes it cold. */
  function restart(warm: boolean): void {
    mayBeWarm &&= warm;
    if (sent === useResults.getState().acquisition) giveWay?.();
    enqueue(start);
  }

  function prepare(): void {
    if (isActive()) worker.start();
  }

  return {
    prepare,
    /** Drops the run and its scan, and has a new worker ready for the next if the side is in use. */
    abandon(): void {
      sent = spare = undefined;
      worker.stop();
      prepare();
    },
    /** Starts on a new acquisition, with a copy of its scan. */
    supply(copy: Acquisition['prepared']): void {
      spare = isActive() ? copy : undefined;
      restart(false);
    },
    restart,
    play: (playing: boolean) => worker.alive && tell(worker.call('play', playing)),
    rest: (ms: number) => worker.alive && tell(worker.call('rest', ms)),
    step: () => worker.alive && tell(worker.call('step', undefined)),
  };
}
