/** From data on a system to a run: the data term's preparation, the weights, and the method. */
import { singleUseProjector } from '../backends/wasm/projector.ts';
import { resolveWeights } from '../core/models/autoWeights.ts';
import type { PreparedData } from '../core/models/dataTerms/dataTerm.ts';
import { DATA_TERMS } from '../core/models/dataTerms/table.ts';
import type { Model } from '../core/models/model.ts';
import type { Sampling } from '../core/models/sampling.ts';
import { dataScale, type DataScale, type ScanStatistics } from '../core/models/statistics.ts';
import type { LinearOperator } from '../core/operators/operator.ts';
import type { Measurements, Scan } from '../core/scan.ts';
import { maskedNorm } from '../core/vector.ts';
import { crossValidatedLambda } from './crossValidation.ts';
import type { Task } from './methods/method.ts';
import { METHODS } from './methods/table.ts';
import { Run } from './run.ts';
import type { RunSettings } from './settings.ts';
import { signWarnings } from './sign.ts';
import type { ImagingSystem } from './system.ts';

/** Data on the grid of one system. */
export interface Observed {
  data: Measurements;
  /** Of a volume: the row that stands for all, so that every slab gets the same weights. */
  typical?: Scan;
  statistics: ScanStatistics;
  /** Of the grid that the user asked for, which the automatic weights are for. */
  sampling: Sampling;
  start(): Float32Array;
  /** From the system's grid to the user's. */
  crop(image: Float32Array): Float32Array;
  /** Much of the object lies below zero. */
  negative?: boolean;
  warnings: string[];
}

/** What all runs of one model on these data share. */
export interface Setup extends Omit<Observed, 'statistics'> {
  scale: DataScale;
  /** The last λ₁ that cross-validation chose, and the other weights at the time. */
  chosen?: { lambda: number; among: string };
}

export function setUp(
  { statistics, ...observed }: Observed,
  system: ImagingSystem,
  model: Model,
): Setup {
  const { typical } = observed;
  const { viewLength } = system.sampling;
  const prepare = (data: Measurements, projector: LinearOperator): PreparedData =>
    DATA_TERMS[model.dataTerm].prepare?.(data, { viewLength, projector, typical }) ?? {
      data,
      warnings: [],
    };
  const all = prepare(observed.data, system.projector);
  const { data, curvature } = typical
    ? prepare(typical, singleUseProjector(typical.geometry, model.projector))
    : all;
  const scale = dataScale(data, curvature, statistics, observed.sampling);
  return { ...observed, data: all.data, scale, warnings: [...observed.warnings, ...all.warnings] };
}

export interface StartOptions {
  /** Goes on from the state that the last run on these data left in the system. */
  warm?: boolean;
  /** The λ₁ of that run. */
  lastLambda?: number;
  signal?: AbortSignal;
}

/** The duals of a much larger λ₁, under the long τ of a small one, would throw the image far off. */
const MOST_FALL = 30;

export async function startRun(
  setup: Setup,
  system: ImagingSystem,
  { model, weights: given, side }: RunSettings,
  { warm = false, lastLambda = 0, signal }: StartOptions = {},
): Promise<Run> {
  const method = METHODS[side.method];
  const taskFor = (lambda: typeof given.lambda, data = setup.data): Task => ({
    data,
    model,
    scale: setup.scale,
    weights: resolveWeights({ ...given, lambda }, { ...setup, model }),
    settings: side,
    dataNorm: maskedNorm(data.sinogram, data.mask),
    start: setup.start,
  });
  let { lambda } = given;
  if (lambda === 'cv' && method.variational) {
    const among = JSON.stringify(given);
    if (setup.chosen?.among !== among) {
      setup.chosen = { lambda: await crossValidatedLambda(taskFor, system, signal), among };
    }
    lambda = setup.chosen.lambda;
  }
  const task = taskFor(lambda);
  const near = lastLambda <= MOST_FALL * task.weights.lambda;
  const onSign = system.geometry ? signWarnings(task, method, setup.negative) : [];
  const shown = { ...setup, warnings: [...setup.warnings, ...onSign] };
  return new Run(task, method, await method.start(task, system, warm && near), system, shown);
}
