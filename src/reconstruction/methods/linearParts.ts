/** The linear parts of the methods that have one. See core/stability/linearPart.ts. */
import { DATA_TERMS } from '../../core/models/dataTerms/table.ts';
import { problemSteps, viewFilter } from '../../core/models/generalEngine.ts';
import { problemOf } from '../../core/models/model.ts';
import type { Measurements } from '../../core/scan.ts';
import { createSirt } from '../../core/solvers/sirt.ts';
import type { LinearIteration } from '../../core/stability/growth.ts';
import { chambollePockPart } from '../../core/stability/linearPart.ts';
import type { ImagingSystem } from '../system.ts';
import { chooseSteps } from './chooseSteps.ts';
import type { Task, Tuning } from './method.ts';

/** No data, under the mask and the weights of the least-squares term that is closest to the task's. */
export function zeroData(
  { data, model }: Task,
  { projector, sampling }: ImagingSystem,
): Measurements {
  const context = { projector, viewLength: sampling.viewLength };
  return {
    sinogram: new Float32Array(projector.rows),
    mask: data.mask,
    rayWeights: DATA_TERMS[model.dataTerm].prepare?.(data, context).curvature,
  };
}

export function variationalPart(task: Task, system: ImagingSystem, tuning?: Tuning) {
  if (!tuning) return undefined;
  const { data, model, weights } = task;
  // Quick steps that fail give way to the plain ones, so those decide whether the run settles.
  const { steps } = tuning.steps.inner
    ? chooseSteps(task, system, problemOf(system.inversion(data), model, weights))
    : tuning;
  const whole = problemOf(
    system.inversion(zeroData(task, system)),
    { ...model, dataTerm: 'weighted', regulariser: 'tv' },
    { ...weights, nonnegative: false },
    steps.ramp && viewFilter(steps.ramp, system.sampling.viewLength),
  );
  const problem = { ...whole, blocks: whole.blocks.slice(0, 1) };
  return chambollePockPart(problem, problemSteps(steps, problem), tuning.correctEvery);
}

export function sirtPart(
  { data: { mask } }: Task,
  { projector, back }: ImagingSystem,
): LinearIteration {
  const zero = new Float32Array(projector.rows);
  return {
    size: projector.columns,
    pixels: projector.columns,
    undamped: true,
    advance(start, count, out) {
      const sirt = createSirt(projector, back, zero, { mask, start });
      for (let i = 0; i < count; i++) sirt.step();
      out.set(sirt.x);
    },
  };
}
