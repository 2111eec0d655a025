/** A reconstruction from start to end, for callers that want only the result. */
import { psnr } from '../core/metrics/psnr.ts';
import { ssim } from '../core/metrics/ssim.ts';

import type { BackendName } from '../core/models/engine.ts';
import type { Weights } from '../core/models/model.ts';
import type { Scan } from '../core/scan.ts';
import { extent } from '../core/vector.ts';
import type { RunSettings } from './settings.ts';
import type { Progress, Status } from './run.ts';
import type { Reconstructor } from './reconstructor.ts';
import type { PreparedScan } from './preparedScan.ts';

export interface Reconstruction {
  image: Float32Array;
  status: Status;
  /** One entry an iteration; never empty. */
  curve: Progress[];
  last: Progress;
  weights: Weights;
  backend: BackendName;
  threads: number;
  /** The error bound of a mismatched TV run. */
  bound?: number;
  /** From the start of the run to its last iteration, with set-up. */
  solveSeconds: number;
  warnings: string[];
}

export interface SolveOptions {
  /** Called after each iteration, and awaited. */
  onProgress?: (progress: Progress) => void | Promise<void>;
  /** Called with each warning as it arises, so those on the steps come before any iteration. */
  onWarning?: (warning: string) => void;
  signal?: AbortSignal;
  warm?: boolean;
}

export async function solve(
  reconstructor: Reconstructor,
  prepared: PreparedScan,
  settings: RunSettings,
  { onProgress, onWarning, signal, warm }: SolveOptions = {},
): Promise<Reconstruction> {
  const start = performance.now();
  const run = await reconstructor.start(prepared, settings, warm);
  const curve: Progress[] = [];
  let told = 0;
  function tell(): void {
    for (const { warnings } = run; told < warnings.length; told++) onWarning?.(warnings[told]);
  }
  tell();
  while (run.status === 'running') {
    signal?.throwIfAborted();
    const progress = await run.step();
    curve.push(progress);
    tell();
    await onProgress?.(progress);
  }
  const solveSeconds = (performance.now() - start) / 1000;
  const certificate = run.status === 'diverged' ? undefined : await run.certify();
  const { status, backend, threads, warnings, task } = run;
  const image = await run.image();
  const last = curve[curve.length - 1];
  return {
    image,
    status,
    curve,
    last,
    weights: task.weights,
    backend,
    threads,
    bound: certificate?.bound,
    solveSeconds,
    warnings,
  };
}

/** PSNR and SSIM against the truth, over the truth's own range; nothing for a measured scan. */
export function qualityOf(
  image: Float32Array,
  { geometry, truth }: Scan,
): { psnr?: number; ssim?: number } {
  if (!truth) return {};
  const [min, max] = extent(truth);
  const range = max - min || 1;
  return {
    psnr: psnr(image, truth, range),
    ssim: ssim(image, truth, geometry.width, geometry.height, range),
  };
}
