/** The library's front door: one call from a scan, or from an experiment, to its results. */
import { InputError } from '../core/errors.ts';
import { imageLength, sinogramLength } from '../core/geometry.ts';
import { checkLength } from '../core/operators/operator.ts';
import { parseGeometry } from '../core/parseGeometry.ts';
import type { WeightSettings } from '../core/solvers/tv/autoWeights.ts';
import type { Scan } from '../core/solvers/tv/problem.ts';
import { validate } from '../core/validate.ts';
import type { ByteSource } from '../io/dataFile.ts';
import { DEFAULT_SIDE, DEFAULT_WEIGHTS } from './defaults.ts';
import {
  parseExperiment,
  sideSchema,
  weightsSchema,
  type Experiment,
  type Side,
} from './experiment.ts';
import { Runner } from './run/runner.ts';
import { usefulThreads, type Resources } from './run/workbench.ts';
import { solve, type Reconstruction, type SolveOptions } from './solve.ts';
import { createSubjectBuilder, subjectOf, type Subject } from './subject.ts';

export type ReconstructSettings = Partial<WeightSettings & Side>;
export type ComputeOptions = Resources & Pick<SolveOptions, 'onProgress' | 'onWarning' | 'signal'>;

/** Fills in and checks flat settings. Unlike the paper's case, x ≥ 0 is on unless turned off. */
export function splitSettings(settings: ReconstructSettings): {
  weights: WeightSettings;
  side: Side;
} {
  const weights: Record<string, unknown> = { ...DEFAULT_WEIGHTS, nonnegative: true };
  const side: Record<string, unknown> = { ...DEFAULT_SIDE };
  for (const [name, value] of Object.entries(settings)) {
    if (value !== undefined) (name in DEFAULT_WEIGHTS ? weights : side)[name] = value;
  }
  return {
    weights: validate(weightsSchema, weights, 'Settings'),
    side: validate(sideSchema, side, 'Settings'),
  };
}

export async function reconstruct(
  scan: Scan,
  settings: ReconstructSettings = {},
  options: ComputeOptions & { truncated?: boolean } = {},
): Promise<Reconstruction> {
  const { weights, side } = splitSettings(settings);
  checkScan(scan);
  return solveOnce(subjectOf(scan, { truncated: options.truncated }), weights, side, options);
}

/** `files` are the user's files that the experiment names. */
export async function runExperiment(
  experiment: Experiment,
  { files, ...options }: ComputeOptions & { files?: readonly ByteSource[] } = {},
): Promise<{ subject: Subject; runs: Reconstruction[] }> {
  const { source, weights, sides } = parseExperiment(experiment);
  const builder = createSubjectBuilder(files);
  const subject = await builder.build(source).finally(builder.close);
  const runs: Reconstruction[] = [];
  for (const side of sides) runs.push(await solveOnce(subject, weights, side, options));
  return { subject, runs };
}

async function solveOnce(
  subject: Subject,
  weights: WeightSettings,
  side: Side,
  options: ComputeOptions,
) {
  const { threads = 1, spawn, engine } = options;
  const runner = new Runner((geometry) => ({
    threads: usefulThreads(geometry, threads),
    spawn,
    engine,
  }));
  return solve(runner, subject, weights, side, options).finally(() => runner.dispose());
}

function checkScan({ geometry, sinogram, mask, truth }: Scan): void {
  parseGeometry(geometry);
  checkLength('The sinogram', sinogram, sinogramLength(geometry));
  if (mask) checkLength('The mask', mask, sinogram.length);
  if (truth) checkLength('The truth', truth, imageLength(geometry));
  checkFinite('The sinogram', sinogram, geometry.bins);
}

export function checkFinite(what: string, values: Float32Array, width: number): void {
  const at = values.findIndex((value) => !Number.isFinite(value));
  if (at < 0) return;
  throw new InputError(
    `${what} holds ${values[at]} in row ${Math.floor(at / width)}, column ${at % width}.`,
  );
}
