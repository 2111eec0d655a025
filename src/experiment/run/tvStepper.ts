import { wasmProjector } from '../../backends/wasm/projector.ts';
import { messageOf } from '../../core/errors.ts';
import type { Steps, TvEngine } from '../../core/solvers/tv/engine.ts';
import { dualValue, fixedPointResiduals } from '../../core/solvers/tv/objective.ts';
import {
  autoSteps,
  balancedSteps,
  manualSteps,
  rebalancer,
  scalarSteps,
  stepLoad,
} from '../../core/solvers/tv/steps.ts';
import { smoothFbp } from '../../core/solvers/tv/survey.ts';
import { ctErrorBound, theoremSteps } from '../../core/theory/ct.ts';
import { figure } from '../../core/theory/figures.ts';
import type { Stepper, Task } from './stepper.ts';
import type { Workbench } from './workbench.ts';

/** `warm` goes on from the state that the last run on this scan left in the workbench. */
export async function tvStepper(task: Task, bench: Workbench, warm: boolean): Promise<Stepper> {
  const { scan, weights, side, dataNorm } = task;
  let steps = chooseSteps(task, bench);
  const rebalance = side.steps === 'auto' ? rebalancer(steps) : undefined;
  const mismatched = side.backprojector !== 'exact';
  const correctEvery = mismatched ? side.correctEvery : 0;
  const warnings: string[] = [];
  if (side.steps === 'manual' && stepLoad(steps, bench.stripNorm) > 1) {
    warnings.push(
      `These steps are too long: τσ‖A‖² is ${figure(stepLoad(steps, bench.stripNorm))}, and convergence needs at most 1. The run may diverge.`,
    );
  }

  if (weights.nonnegative && isLargelyNegative(scan.sinogram, task.survey.noise)) {
    warnings.push(
      'Many line integrals are clearly negative, which no image with x ≥ 0 explains. Check the flat, or allow negative values.',
    );
  }

  let engine: TvEngine;
  let iterations = 0;
  // Where a run starts; later, the last image read, which is all that survives a lost device.
  let latest = startOf(task, bench);

  async function setUp(keepState: boolean): Promise<void> {
    engine = await bench.engineFor(scan);
    engine.configure(weights, steps);
    if (keepState) return;
    const [q, p] = [new Float32Array(scan.sinogram.length), new Float32Array(2 * latest.length)];
    await engine.setState({ x: latest, q, p });
  }

  async function orOnCpu<T>(action: () => Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (error) {
      if (!bench.fallBack()) throw error;
      warnings.push(`${messageOf(error)} The run goes on on the CPU.`);
      await setUp(false);
      return action();
    }
  }

  await orOnCpu(() => setUp(warm && bench.holds(scan)));
  return {
    get backend() {
      return engine.backend;
    },
    warnings,
    step: () =>
      orOnCpu(async () => {
        const start = performance.now();
        if (correctEvery && iterations % correctEvery === 0) await engine.refreshCorrection();
        await engine.iterate();
        const sums = await engine.sums();
        iterations++;
        const residuals = fixedPointResiduals(sums, steps, weights, dataNorm);
        const fixedPoint = Math.max(residuals.primal, residuals.dual);
        const rebalanced = rebalance?.(iterations, residuals);
        if (rebalanced) engine.configure(weights, (steps = rebalanced));
        // Between refreshes a corrected run may rest at a point that the next one will move.
        const stale = correctEvery > 0 && (iterations - 1) % correctEvery !== 0;
        return { ...sums, fixedPoint, stale, seconds: (performance.now() - start) / 1000 };
      }),
    image: () => orOnCpu(async () => (latest = await engine.image())),
    async certify(objective) {
      const state = await orOnCpu(() => engine.getState());
      const gap = objective - dualValue(state, scan, weights, bench.strip);
      if (!mismatched || correctEvery) return { gap };
      return { gap, bound: ctErrorBound(bench.strip, bench.back, state.q, weights) };
    },
  };
}

function chooseSteps({ scan: { geometry }, survey, weights, side }: Task, bench: Workbench): Steps {
  switch (side.steps) {
    case 'auto':
      return autoSteps(bench.ramp, geometry, weights, survey.range);
    case 'balanced':
      return balancedSteps(bench.stripNorm, geometry, weights);
    case 'scalar':
      return scalarSteps(bench.stripNorm);
    case 'theorem':
      return theoremSteps(weights, bench.norms);
    case 'manual':
      return manualSteps(side.tau, side.sigma);
  }
}

/** Whether what lies below zero by more than noise is over a twentieth of the data. */
function isLargelyNegative(sinogram: Float32Array, noise: number): boolean {
  let [negative, all] = [0, 0];
  for (let i = 0; i < sinogram.length; i++) {
    all += Math.abs(sinogram[i]);
    if (sinogram[i] < -3 * noise) negative -= sinogram[i];
  }
  return negative > all / 20;
}

/** The automatic rule starts from a smooth FBP; the others from zero, as in the paper. */
function startOf({ scan, survey, side }: Task, { strip }: Workbench): Float32Array {
  if (side.steps !== 'auto') return new Float32Array(strip.columns);
  return survey.start.length === strip.columns ? survey.start : smoothFbp(scan, wasmProjector);
}
