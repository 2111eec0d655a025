/** Chambolle-Pock on the model's problem, in whichever engine the system offers for it. */
import { InputError, messageOf } from '../../core/errors.ts';
import {
  objectiveOf,
  residualsOf,
  supportsDefault,
  type Engine,
  type EngineState,
} from '../../core/models/engine.ts';
import { dualsOf, stateAt } from '../../core/models/generalEngine.ts';
import { problemOf } from '../../core/models/model.ts';
import { dualObjective } from '../../core/solvers/duality.ts';
import { ctErrorBound } from '../../core/theory/ct.ts';
import type { ImagingSystem } from '../system.ts';
import { chooseQuickSteps, chooseSteps } from './chooseSteps.ts';
import { Correction } from './correction.ts';
import { forkEngine } from './fork.ts';
import { leastDistanceOf, type Pace } from './leastDistance.ts';
import { variationalPart } from './linearParts.ts';
import type { MethodRow, Stepped, Stepper, Task } from './method.ts';
import { QuickControl } from './quickControl.ts';
import { StepControl } from './stepControl.ts';

export const variationalMethod: MethodRow = {
  label: 'TV',
  uses: [
    'projector',
    'dataTerm',
    'regulariser',
    'lambda',
    'dataWeight',
    'ridge',
    'epsilon',
    'tgvRatio',
    'nonnegative',
    'backprojector',
    'blend',
    'steps',
    'tau',
    'sigma',
    'correctEvery',
    'iterations',
    'tolerance',
  ],
  variational: true,
  // A few times what the automatic steps take on hard scans. The other rules are far slower.
  iterationLimit: ({ steps }) => (steps === 'auto' ? 1000 : 5000),
  start: variationalStepper,
  linearPart: variationalPart,
};

async function variationalStepper(
  task: Task,
  system: ImagingSystem,
  warm: boolean,
): Promise<Stepper> {
  const { data, model, weights, settings, dataNorm } = task;
  const schedule = chooseQuickSteps(task, system);
  const correction = new Correction(
    system.mismatched ? settings.correctEvery : 0,
    Boolean(schedule),
  );
  if (correction.period && !system.hasAdjoint) {
    throw new InputError(
      'The mismatch correction needs the exact adjoint, and this operator has none.',
    );
  }
  const problem = problemOf(system.inversion(data), model, weights);
  const warnings: string[] = [];
  let engine: Engine;
  let [iterations, restarts] = [0, 0];
  let lags: number[] = [];
  // The last image read, which is all that survives a lost device.
  let latest: Float32Array | undefined;
  const automatic = settings.steps === 'auto';
  let control = schedule ? new QuickControl(schedule) : ruleControl();
  const warmed = warm && system.holds(data, model, control.steps);

  function pace(): Pace {
    const creeps = system.mismatched || !automatic || model.dataTerm === 'poisson';
    if (control instanceof QuickControl && !warmed)
      return correction.period ? 'corrected' : 'quick';
    return creeps ? 'creeping' : 'usual';
  }

  function ruleControl(): StepControl {
    const { steps, warnings: onSteps } = chooseSteps(task, system, problem);
    warnings.push(...onSteps);
    if (system.passesOverEngine(model, steps)) {
      warnings.push(
        'The chosen engine does not support this model or mask, so the run is on the CPU.',
      );
    }
    return new StepControl(steps, () => engine.image(), {
      rebalances: automatic,
      mayLengthen: !(system.geometry && supportsDefault(model, steps)),
      // A period of 1, where an automatic one ends, is the exact iteration. The first steps suit that.
      backsOff: automatic && system.mismatched && ![1, 'auto'].includes(settings.correctEvery),
    });
  }

  async function begin(keepState: boolean): Promise<void> {
    [iterations, lags] = [0, []];
    if (control instanceof StepControl) control.restart();
    engine = await system.engineFor(data, model, control.steps);
    engine.configure(weights, control.steps);
    if (keepState) return;
    // The automatic rule starts from a smooth image; the others from zero, as in the paper.
    const image = latest ?? (automatic ? task.start() : new Float32Array(0));
    await engine.setState(stateAt(image, problem));
  }

  function beginAgain(): Promise<void> {
    latest = undefined;
    return begin(false);
  }

  async function orOnCpu<T>(action: () => Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (error) {
      if (!system.fallBack()) throw error;
      warnings.push(`${messageOf(error)} The run goes on on the CPU.`);
      restarts++;
      await begin(false);
      return action();
    }
  }

  const gapOf = (objective: number, state: EngineState) =>
    objective - dualObjective(problem, dualsOf(state, problem));

  async function step(): Promise<Stepped> {
    const start = performance.now();
    const { steps } = control;
    const refreshed = correction.isDue(iterations);
    if (refreshed) await engine.refreshCorrection();
    await engine.iterate();
    const sums = await engine.sums();
    const residuals = residualsOf(sums, steps, weights, dataNorm);
    const fixedPoint = Math.max(residuals.primal, residuals.dual);
    const force = Math.sqrt(sums.imageStep) / steps.tau;
    const move = sums.imageStep && steps.relaxation * Math.sqrt(sums.imageStep / sums.image);
    lags.push(sums.dataStep && Math.sqrt(sums.dataStep) / dataNorm);
    const leastDistance = leastDistanceOf(pace(), move, lags);
    await control.review(++iterations, sums, residuals);
    if (control.steps !== steps) engine.configure(weights, control.steps);
    if (control instanceof QuickControl && control.failed) await recover();
    if (correction.wantsGap(iterations, force)) {
      // Without λ₂ the gap is infinite. Just after a refresh, the force on x is the exact iteration's.
      const objective = objectiveOf(sums, weights);
      const gap = weights.ridge > 0 ? gapOf(objective, await engine.getState()) : force;
      if (correction.review(gap)) await beginAgain();
    }
    return {
      ...sums,
      fixedPoint,
      force,
      leastDistance,
      // Between refreshes a corrected run may rest at a point that the next one will move.
      stale: correction.period > 0 && !refreshed,
      seconds: (performance.now() - start) / 1000,
    };
  }

  async function recover(): Promise<boolean> {
    if (control instanceof QuickControl) control = ruleControl();
    else if (!correction.becomeExact() && !(await control.recover())) return false;
    await beginAgain();
    return true;
  }

  await orOnCpu(() => begin(warmed && !restarts));
  return {
    get backend() {
      return engine.backend;
    },
    get restarts() {
      return restarts;
    },
    get retreats() {
      const leftQuick = schedule && control instanceof StepControl ? 1 : 0;
      return leftQuick + control.backOffs + correction.shortenings;
    },
    get tuning() {
      return { steps: control.steps, backOffs: control.backOffs, correctEvery: correction.period };
    },
    get warnings() {
      return [...warnings, ...control.warnings];
    },
    step: () => orOnCpu(step),
    confirm() {
      // A given period with a given tolerance keeps its iterates.
      if (settings.correctEvery === 'auto' || settings.tolerance === 'auto') correction.hasten();
    },
    recover: () => orOnCpu(recover),
    image: () => orOnCpu(async () => (latest = await engine.image())),
    fork: (pause) => forkEngine(engine, correction.period, iterations, pause),
    async certify(objective) {
      if (!system.hasAdjoint) return undefined;
      const state = await orOnCpu(() => engine.getState());
      if (iterations === 0) return undefined;
      const gap = gapOf(objective, state);
      if (!system.mismatched || correction.period) return { gap };
      return { gap, bound: ctErrorBound(system.projector, system.back, state.q, weights) };
    },
  };
}
