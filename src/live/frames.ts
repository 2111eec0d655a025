import { qualityOf } from '../core/metrics/quality.ts';
import type { BackendName } from '../core/models/engine.ts';
import type { Weights } from '../core/models/weights.ts';
import type { DisplayWindow } from '../core/picture.ts';
import type { AnyGeometry } from '../core/volume/geometry.ts';
import { checkNotBlank } from '../reconstruction/blank.ts';
import type { Tuning } from '../reconstruction/methods/method.ts';
import type { PreparedScan } from '../reconstruction/preparedScan.ts';
import type { Progress, Run, Status } from '../reconstruction/run.ts';
import { createReach } from './reach.ts';
import { createCountdown } from './timeLeft.ts';

export interface Frame {
  status: Status;
  /** The iterations since the last frame. The first may be that frame's last again, with its gap. */
  points: Progress[];
  image: Float32Array;
  /** Rx − z, where there is no truth to compare with. */
  misfit?: Float32Array;
  /** What the automatic window must hold. Absent where the truth or an FBP has set that already. */
  reach?: DisplayWindow;
  /** With every automatic choice resolved. */
  weights: Weights;
  /** No objective lies below this. It is 0 but for the Poisson term, whose objective may be negative. */
  objectiveFloor: number;
  /** On the clock. Absent until the run can tell, and while it rests. */
  secondsLeft?: number;
  psnr?: number;
  ssim?: number;
  bound?: number;
  tuning?: Tuning;
  backend: BackendName;
  threads: number;
  warnings: string[];
}

/** Frames come quickly at first, while the image still changes much, and then less often. */
const FRAME_MS = { least: 40, most: 250, shareOfElapsed: 0.4 };
/** The page paints several panels from each frame, and must not take a core for it. */
const paintingPause = (pixels: number) => Math.min(2500, pixels / 1000 - 150);
const QUALITY_MS = 500;

/** Gathers iterations into frames, and spaces out the measurements that cost as much as one. */
export function createReporter(
  run: Run,
  prepared: PreparedScan<AnyGeometry>,
  emit: (frame: Frame) => void,
  iterative = true,
) {
  let points: Progress[] = [];
  let unsettled = false;
  const began = performance.now();
  let nextFrame = 0;
  let nextQuality = performance.now() + QUALITY_MS;
  let nextCertificate = 5;
  const slow: Pick<Frame, 'psnr' | 'ssim' | 'bound'> = {};
  const countDown = createCountdown();
  const followReach = createReach();
  let secondsLeft: number | undefined;
  /** When the last iteration ended, unless the run has rested since. */
  let stepped: number | undefined;

  async function certify(): Promise<void> {
    if (run.status !== 'diverged') slow.bound = (await run.certify())?.bound;
  }

  async function flush(resting: boolean): Promise<void> {
    const start = performance.now();
    if (resting) stepped = secondsLeft = undefined;
    if (resting && run.progress) {
      await certify();
      if (points.length === 0) points.push(run.progress);
    }
    const image = await run.image();
    if (resting || start >= nextQuality) {
      Object.assign(slow, qualityOf(image, prepared.scan));
      nextQuality = start + Math.max(QUALITY_MS, 10 * (performance.now() - start));
    }
    const misfit = prepared.scan.truth ? undefined : await run.misfit();
    const { status, backend, threads, task } = run;
    const warnings = [...run.warnings, ...(run.isRunning() ? [] : checkNotBlank(run, image))];
    emit({
      status,
      points,
      image,
      misfit,
      reach: misfit && iterative ? followReach(image, status, run.progress?.residual) : undefined,
      weights: task.weights,
      objectiveFloor: run.objectiveFloor,
      secondsLeft,
      ...slow,
      tuning: run.stepper.tuning,
      backend,
      threads,
      warnings,
    });
    points = [];
    unsettled = !resting;
    const { least, most, shareOfElapsed } = FRAME_MS;
    const paced = Math.min(most, least + shareOfElapsed * (start - began));
    nextFrame =
      performance.now() +
      Math.max(paced, paintingPause(image.length), 3 * (performance.now() - start));
  }

  async function add(progress: Progress): Promise<void> {
    points.push(progress);
    unsettled = true;
    const now = performance.now();
    if (stepped !== undefined)
      secondsLeft = countDown((now - stepped) / 1000, progress.iterationsLeft);
    stepped = now;
    if (run.status !== 'running') return flush(true);
    if (progress.iteration >= nextCertificate) {
      await certify();
      nextCertificate = progress.iteration + Math.max(10, Math.floor(progress.iteration / 20));
    }
    if (performance.now() >= nextFrame) await flush(false);
  }
  return { add, flush, unsettled: () => unsettled };
}
