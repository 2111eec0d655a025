/** Makes a volume, and reports its slices as they come. */
import type { SpawnThread } from '../../backends/wasm/threadPool.ts';
import { InputError } from '../../core/errors.ts';
import type { VolumeHeader } from '../../export/volumeFormats.ts';
import type { Status } from '../../reconstruction/run.ts';
import type { ReconstructSettings } from '../../reconstruction/settings.ts';
import { reconstructVolume } from '../../reconstruction/volume/reconstructVolume.ts';
import type { LoadedVolume } from '../../scan/loadedVolume.ts';
import { estimateOf, pageBytes } from './estimate.ts';
import { shapeOfRegion, type Machine } from './order.ts';

export type VolumeEvent =
  | { kind: 'start'; header: VolumeHeader; firstSlice: number }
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

export async function makeVolume(
  volume: LoadedVolume,
  settings: ReconstructSettings,
  { spawn, ...machine }: Machine & { spawn?: SpawnThread },
  emit: (event: VolumeEvent) => void,
): Promise<Outcome> {
  const { source, slices, spacing, unit } = volume;
  const estimate = estimateOf(volume, settings, machine);
  if (estimate.refusal) throw new InputError(estimate.refusal);
  const shape = shapeOfRegion(volume);
  emit({ kind: 'start', header: { shape, spacing, unit }, firstSlice: slices[0] });

  const began = performance.now();
  const seconds = () => (performance.now() - began) / 1000;
  const progressIsDue = every(PROGRESS_MS);
  const iterateIsDue = every(iteratePause(shape[0] * shape[1] * shape[2]));
  let iteration = -1;
  const result = await reconstructVolume(source, settings, {
    slices,
    spawn,
    threads: machine.threads,
    memory: machine.memory - pageBytes(volume, settings),
    onSlices: ([first], values) => emit({ kind: 'slices', at: first - slices[0], values }),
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
  const { status, last, weights, warnings } = result;
  return {
    status,
    seconds: seconds(),
    iterations: last?.iteration,
    lambda: weights?.lambda,
    warnings: [...volume.warnings, ...warnings],
  };
}
