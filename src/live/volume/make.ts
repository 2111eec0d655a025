/** Makes a volume, and reports its slices as they come. */
import type { SpawnThread } from '../../backends/wasm/threadPool.ts';
import { InputError } from '../../core/errors.ts';
import type { Span } from '../../core/space.ts';
import type { VolumeHeader } from '../../export/volumeFormats.ts';
import { countOf } from '../../io/sizes.ts';
import type { Status } from '../../reconstruction/run.ts';
import type { ReconstructSettings } from '../../reconstruction/settings.ts';
import { reconstructVolume } from '../../reconstruction/volume/reconstructVolume.ts';
import type { LoadedVolume } from '../../scan/loadedVolume.ts';
import { estimateOf } from './estimate.ts';
import type { Browser } from './order.ts';
import { thinned, thinSlices } from './thinned.ts';

export type VolumeEvent =
  /** What the page is to hold: every `step`-th voxel along each axis. */
  | { kind: 'start'; header: VolumeHeader; firstSlice: number; step: number }
  /** Finished slices, from slice `at` of the region on. */
  | { kind: 'slices'; at: number; values: Float32Array }
  | { kind: 'iterate'; iteration: number; values: Float32Array }
  | { kind: 'progress'; share: number; secondsLeft: number };

export interface Outcome {
  status: Status;
  seconds: number;
  /** FDK has neither. */
  iterations?: number;
  lambda?: number;
  warnings: string[];
}

const PROGRESS_MS = 200;
/** An iterate is copied and painted, which must stay a small part of the work. */
const iteratePause = (voxels: number) => Math.max(700, voxels / 5000);
/** By this share of the work, the pace so far counts as much as the estimate from before. */
const TELLING_SHARE = 0.03;

/** Whether it is time again. The first call says so. */
function every(ms: number): () => boolean {
  let next = 0;
  return () => performance.now() >= next && Boolean((next = performance.now() + ms));
}

export interface Means extends Browser {
  spawn?: SpawnThread;
  /** Takes all the slices, while the page gets a thinned copy. */
  file?: WritableStream<Float32Array>;
}

export async function makeVolume(
  volume: LoadedVolume,
  settings: ReconstructSettings,
  { spawn, file, ...browser }: Means,
  emit: (event: VolumeEvent) => void,
): Promise<Outcome> {
  const { source, slices } = volume;
  const estimate = estimateOf(volume, settings, { ...browser, writesFiles: file !== undefined });
  if (estimate.refusal) throw new InputError(estimate.refusal);
  const { step, ...header } = file ? thinned(estimate.header) : { ...estimate.header, step: 1 };
  emit({ kind: 'start', header, firstSlice: Math.round(slices[0] / step), step });

  const writer = file?.getWriter();
  async function deliver([first]: Span, values: Float32Array): Promise<void> {
    const at = first - slices[0];
    const shown = step > 1 ? thinSlices(estimate.header, at, values, step) : { at, values };
    emit({ kind: 'slices', ...shown });
    await writer?.write(values);
  }

  const began = performance.now();
  const seconds = () => (performance.now() - began) / 1000;
  const progressIsDue = every(PROGRESS_MS);
  const iterateIsDue = every(iteratePause(countOf(header.shape)));
  let iteration = -1;
  const result = await reconstructVolume(source, settings, {
    slices,
    spawn,
    threads: browser.threads,
    onSlices: deliver,
    async onIterate(read) {
      iteration++;
      if (iterateIsDue()) emit({ kind: 'iterate', iteration, values: await read() });
    },
    onShare(share) {
      if (!progressIsDue()) return;
      const whole = (seconds() + TELLING_SHARE * estimate.seconds) / (share + TELLING_SHARE);
      emit({ kind: 'progress', share, secondsLeft: (1 - share) * whole });
    },
  });
  await writer?.close();
  const { status, last, weights, warnings } = result;
  return {
    status,
    seconds: seconds(),
    iterations: last?.iteration,
    lambda: weights?.lambda,
    warnings: [...volume.warnings, ...warnings],
  };
}
