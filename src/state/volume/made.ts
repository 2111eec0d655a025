/** The volume that is being made, or was made last. */
import { create } from 'zustand';
import { messageOf } from '../../core/errors.ts';
import type { DisplayWindow } from '../../core/picture.ts';
import type { VolumeHeader } from '../../export/volumeFormats.ts';
import { countOf } from '../../io/sizes.ts';
import type { Outcome, VolumeEvent } from '../../live/volume/make.ts';
import type { Order } from '../../live/volume/order.ts';
import { goTo, usePage } from '../address.ts';
import { same, useExperiment } from '../experiment.ts';
import { useFiles } from '../files.ts';
import { inform } from '../notices.ts';
import { useResults } from '../results.ts';
import { isRunning, scheduler, togglePlay } from '../studio.ts';
import { Cancelled } from '../workers/client.ts';
import { browser, currentOrder, onOtherScan, orderOf, tunedSettings, useChoice } from './choice.ts';
import { releaseWorker, usePlan } from './plan.ts';

export interface Made {
  order: Order;
  /** Of the files that it was made from. */
  filesRevision: number;
  cone: boolean;
  window: DisplayWindow;
  state: 'running' | 'finished' | 'cancelled' | 'failed';
  /** Finished slices are written into `values` in place, and `revision` rises. */
  volume?: VolumeHeader & { values: Float32Array };
  revision: number;
  /** Above 1 the volume goes to a file, and only every so many voxels are held. */
  step: number;
  slicesDone: number;
  /** The one that `values` holds. */
  iteration?: number;
  /** With an automatic choice resolved. */
  lambda?: number;
  share: number;
  secondsLeft?: number;
  outcome?: Outcome;
  failure?: string;
}

export const useMade = create<{ made?: Made }>(() => ({}));

let worker: ReturnType<typeof releaseWorker> | undefined;

/** What is there stays. */
export const cancelVolume = () => worker?.stop();

onOtherScan(() => {
  cancelVolume();
  useMade.setState({ made: undefined });
});

function changesOf(event: VolumeEvent, { volume, revision }: Made): Partial<Made> {
  if (event.kind === 'progress') return { share: event.share, secondsLeft: event.secondsLeft };
  if (event.kind === 'start') {
    const { header, step } = event;
    const values = new Float32Array(countOf(header.shape));
    return { volume: { ...header, values }, step };
  }
  if (!volume) return {};
  if (event.kind === 'iterate') {
    volume.values.set(event.values);
    return { iteration: event.iteration, lambda: event.lambda, revision: revision + 1 };
  }
  const area = volume.shape[1] * volume.shape[2];
  volume.values.set(event.values, event.at * area);
  return { slicesDone: event.at + event.values.length / area, revision: revision + 1 };
}

/** The two sides pause for the task, and go on after it unless the user has taken over. */
async function withSidesPaused<T>(task: () => Promise<T>): Promise<T> {
  const paused = isRunning(useResults.getState());
  if (paused) togglePlay();
  try {
    return await scheduler.claimCores(task);
  } finally {
    const now = useResults.getState();
    if (paused && !now.playing && isRunning({ ...now, playing: true })) togglePlay();
  }
}

/** With a `sink`, the slices go there as they come. Unless all of them do, it is aborted. */
export async function makeVolume(sink?: UnderlyingSink<Float32Array>): Promise<void> {
  const order = currentOrder();
  const { outline, estimate } = usePlan.getState();
  if (worker || !order || !outline || !estimate || estimate.refusal) return sink?.abort?.();
  const own = (worker = releaseWorker());
  function update(changes: (made: Made) => Partial<Made>): void {
    const { made } = useMade.getState();
    if (made?.order === order) useMade.setState({ made: made && { ...made, ...changes(made) } });
  }
  function receive(event: VolumeEvent): void {
    try {
      update((made) => changesOf(event, made));
    } catch (error) {
      own.stop(new Error(`The page could not hold the volume: ${messageOf(error)}.`));
    }
  }
  const settings = tunedSettings(order);
  useMade.setState({
    made: {
      order,
      filesRevision: useFiles.getState().revision,
      cone: outline.geometry.beam === 'cone',
      window: outline.window,
      state: 'running',
      revision: 0,
      step: 1,
      slicesDone: 0,
      share: 0,
      secondsLeft: estimate.seconds,
    },
  });
  goTo('volume');
  // A stream can be handed to a worker, and holds that back while the disk is slower.
  const pipe = sink && new TransformStream<Float32Array, Float32Array>();
  const stopped = new AbortController();
  const written = pipe?.readable.pipeTo(new WritableStream(sink), stopped);
  const request = { ...order, settings, browser: browser(), file: pipe?.writable };
  async function run(): Promise<Outcome> {
    const call = own.call('make', request, receive, pipe && [pipe.writable]);
    return (await Promise.all([call, written]))[0];
  }
  const end: Partial<Made> = await withSidesPaused(run).then(
    (outcome) => ({ state: 'finished', outcome }),
    (error) =>
      error instanceof Cancelled
        ? { state: 'cancelled' }
        : { state: 'failed', failure: messageOf(error) },
  );
  stopped.abort();
  own.stop();
  worker = undefined;
  update(() => end);
  if (end.state !== 'cancelled' && usePage.getState().page !== 'volume') {
    const show = { label: 'Show it', run: () => goTo('volume') };
    inform('volume', `The volume has ${end.state}.`, show);
  }
}

/** Whether the button would now make another volume than this. */
export function useOutdated({ order, filesRevision }: Made): boolean {
  const choice = useChoice();
  const revision = useFiles((state) => state.revision);
  const current = useExperiment((experiment) => same(orderOf(experiment, choice), order));
  return !current || revision !== filesRevision;
}
