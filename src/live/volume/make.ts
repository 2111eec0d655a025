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
  | { kind: 'start'; header: VolumeHeader; step: number }
  /** Finished slices, from slice `at` of the region on. */
  | { kind: 'slices'; at: number; values: Float32Array }
  | { kind: 'iterate'; iteration: number; lambda: number; values: Float32Array }
  | { kind: 'progress'; share: number; secondsLeft: number };

export interface Outcome {
  status: Status;
  seconds: number;
  /** FDK has none. */
  iterations?: number;
  warnings: string[];
}

const PROGRESS_MS = 200;
/** An iterate is copied and painted, which must stay a small part of the work. */
const iteratePause = (voxels: number) => Math.max(700, voxels / 5000);
/** By this share of the work, the pace so far counts as much as the estimate from before. */
const TELLING_SHARE = 0.03;

/** Gives a function that tells whether it is time again. Its first call says so. */
function every(ms: number): () => boolean {
  let next = 0;
  return () => {
    const due = performance.now() >= next;
    if (due) next = performance.now() + ms;
    return due;
  };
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
  emit({ kind: 'start', header, step });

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
  function makeSlab(slab: Span, index: number) {
    return reconstructVolume(source, settings, {
      slices: slab,
      spawn,
      threads: browser.threads,
      onSlices: deliver,
      async onIterate(read, { lambda }) {
        iteration++;
        if (iterateIsDue()) emit({ kind: 'iterate', iteration, lambda, values: await read() });
      },
      onShare(ofSlab) {
        if (!progressIsDue()) return;
        const share = (index + ofSlab) / estimate.slabs.length;
        const whole = (seconds() + TELLING_SHARE * estimate.seconds) / (share + TELLING_SHARE);
        emit({ kind: 'progress', share, secondsLeft: (1 - share) * whole });
      },
    });
  }
  const results = [];
  for (const [index, slab] of estimate.slabs.entries()) results.push(await makeSlab(slab, index));
  await writer?.close();
  // Only FDK has several, and they are alike.
  const [{ status, last, warnings }] = results;
  return {
    status,
    seconds: seconds(),
    iterations: last?.iteration,
    warnings: [...volume.warnings, ...warnings],
  };
}
