/**
 * Chooses λ₁ from the data: hold some views out, reconstruct from the others, and take the λ₁ whose
 * image predicts the held-out views best. It uses the exact adjoint where there is one, so both
 * sides of a comparison get the same value.
 */
import { InputError } from '../core/errors.ts';
import { DATA_TERMS } from '../core/models/dataTerms/table.ts';
import { applyForward } from '../core/operators/operator.ts';
import type { Measurements } from '../core/scan.ts';
import { finish } from './finish.ts';
import type { Task } from './methods/method.ts';
import { variationalMethod } from './methods/variational.ts';
import { Run } from './run.ts';
import { DEFAULT_SIDE } from './settings.ts';
import type { ImagingSystem } from './system.ts';

/** One view in this many is held out. More would make a sparse scan a different problem. */
const FOLD = 8;
/** With fewer, the views that are left say little about the one between them. */
const LEAST_VIEWS = 6;
/** The search goes by factors of 2 from the automatic λ₁, at most this many in each direction. */
const REACH = 6;
/** A trial is within about 1% of its limit by then, which moves the score far less than λ₁ does. */
const TRIAL = { ...DEFAULT_SIDE, tolerance: 2e-3, iterations: 200 };

export async function crossValidatedLambda(
  taskFor: (lambda: number | 'auto', data?: Measurements) => Task,
  given: ImagingSystem,
  signal?: AbortSignal,
): Promise<number> {
  const { data, model, weights } = taskFor('auto');
  const system = given.hasAdjoint ? given.matched() : given;
  const { training, heldOut, share } = splitViews(data, system);
  const prediction = DATA_TERMS[model.dataTerm].functional(heldOut, 1);

  const scores = new Map<number, number>();
  let warm = false;
  async function score(doublings: number): Promise<number> {
    const known = scores.get(doublings);
    if (known !== undefined) return known;
    const run = await trialRun(taskFor(weights.lambda * 2 ** doublings, training), system, warm);
    const { image } = await finish(run, { signal });
    warm = run.status !== 'diverged';
    const value = warm ? prediction.value(applyForward(system.projector, image)) : Infinity;
    scores.set(doublings, value);
    return value;
  }

  try {
    // The best λ₁ grows like the root of the number of views.
    return (weights.lambda * 2 ** (await downhill(score))) / Math.sqrt(share);
  } finally {
    system.forget();
  }
}

/** A rough variational run, for a task with some views masked. */
export async function trialRun(given: Task, system: ImagingSystem, warm = false): Promise<Run> {
  const task = { ...given, settings: TRIAL };
  const stepper = await variationalMethod.start(task, system, warm);
  return new Run(task, variationalMethod, stepper, system);
}

/** The views by rising angle, and the length of each. Of data without rows, each value is a view. */
export function viewsInOrder({ geometry, sampling, projector }: ImagingSystem) {
  const unknown = sampling.viewLength < projector.rows ? sampling.viewLength : 1;
  const length = geometry ? projector.rows / geometry.anglesDeg.length : unknown;
  const order = Array.from({ length: projector.rows / length }, (_, view) => view);
  if (geometry) order.sort((a, b) => geometry.anglesDeg[a] - geometry.anglesDeg[b]);
  return { order, length };
}

/** Walks from 0 in whole steps while the score falls, and ends on the parabola through the last three. */
async function downhill(score: (at: number) => Promise<number>): Promise<number> {
  const step = (await score(0)) > (await score(-1)) ? -1 : 1;
  let at = 0;
  while ((await score(at + step)) < (await score(at))) {
    at += step;
    if (Math.abs(at) === REACH) return at;
  }
  const [below, here, above] = [await score(at - 1), await score(at), await score(at + 1)];
  const shift = (below - above) / (2 * (below + above - 2 * here));
  return Number.isFinite(shift) ? at + shift : at;
}

/** Held-out views are evenly spread in angle, and never the first or last. */
function splitViews(data: Measurements, system: ImagingSystem) {
  const { projector } = system;
  const { order, length } = viewsInOrder(system);
  const views = order.length;
  if (views < LEAST_VIEWS) {
    throw new InputError(
      `Choosing λ by cross-validation needs at least ${LEAST_VIEWS} views, but there are ${views}.`,
    );
  }
  const count = Math.max(2, Math.round(views / FOLD));
  const training = data.mask?.slice() ?? new Uint8Array(projector.rows).fill(1);
  const heldOut = new Uint8Array(projector.rows);
  for (let k = 0; k < count; k++) {
    const first = order[Math.floor(((k + 0.5) * views) / count)] * length;
    heldOut.set(training.subarray(first, first + length), first);
    training.fill(0, first, first + length);
  }
  return {
    training: { ...data, mask: training },
    heldOut: { ...data, mask: heldOut },
    share: 1 - count / views,
  };
}
