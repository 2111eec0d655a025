/** A reconstruction from start to end, for callers that want only the result. */
import type { BackendName } from '../core/models/engine.ts';
import type { Model } from '../core/models/model.ts';
import type { Weights } from '../core/models/weights.ts';
import type { AnyGeometry } from '../core/volume/geometry.ts';
import { assess, type Assessment } from './assess/assess.ts';
import type { SearchOptions } from './assess/modes.ts';
import { checkNotBlank, isBlank } from './blank.ts';
import { finish, type RunListeners } from './finish.ts';
import type { PreparedScan } from './preparedScan.ts';
import type { Reconstructor } from './reconstructor.ts';
import type { Progress, Run, Status } from './run.ts';
import type { RunSettings } from './settings.ts';
import type { StartOptions } from './startRun.ts';

export interface Reconstruction {
  image: Float32Array;
  status: Status;
  /** One entry an iteration; never empty. */
  curve: Progress[];
  last: Progress;
  model: Model;
  weights: Weights;
  backend: BackendName;
  threads: number;
  /** The error bound of a mismatched variational run. */
  bound?: number;
  /** From the start of the run to its last iteration, with set-up. */
  solveSeconds: number;
  warnings: string[];
  /** With the option `assess`. */
  assessment?: Assessment;
}

export interface ResultOptions extends RunListeners {
  /** Measures whether the run settles and how far off it ends, which takes several runs' time. */
  assess?: boolean | SearchOptions;
}

export type SolveOptions = ResultOptions & StartOptions;

export function solve(
  reconstructor: Reconstructor,
  prepared: PreparedScan<AnyGeometry>,
  settings: RunSettings,
  options: SolveOptions = {},
): Promise<Reconstruction> {
  return resultOf(() => reconstructor.start(prepared, settings, options), options);
}

export async function resultOf(
  start: () => Promise<Run>,
  listeners: ResultOptions,
): Promise<Reconstruction> {
  listeners.signal?.throwIfAborted();
  const began = performance.now();
  const run = await start();
  const { image, curve, bound, ended } = await finish(run, listeners);
  const { status, backend, threads, task } = run;
  // An empty part of a larger grid is a result like any other.
  const isPart = image.length < run.system.projector.columns && isBlank(run, image);
  const empty = checkNotBlank(run, isPart ? await run.stepper.image() : image);
  empty.forEach((warning) => listeners.onWarning?.(warning));
  const warnings = [...run.warnings, ...empty];
  const { signal, assess: asked } = listeners;
  const search = asked === true ? {} : asked;
  const assessment = search && (await assess(run, curve, { ...search, signal }));
  return {
    ...(assessment && { assessment }),
    image,
    status,
    curve,
    last: curve[curve.length - 1],
    model: task.model,
    weights: task.weights,
    backend,
    threads,
    bound,
    solveSeconds: (ended - began) / 1000,
    warnings,
  };
}
