import { wasmProjector } from '../../backends/wasm/projector.ts';
import { messageOf } from '../../core/errors.ts';
import { formatNumber } from '../../core/formatNumber.ts';
import type { Steps, Engine } from '../../core/models/engine.ts';
import { dualValue, fixedPointResiduals } from '../../core/models/objective.ts';
import { smoothFbp } from '../../core/models/statistics.ts';
import {
  autoSteps,
  balancedSteps,
  manualSteps,
  rebalancer,
  scalarSteps,
  stepLoad,
} from '../../core/models/steps.ts';
import { ctErrorBound, theoremSteps } from '../../core/theory/ct.ts';
import type { ScannerSystem } from '../scannerSystem.ts';
import type { Stepper, Task } from './method.ts';

/** `warm` goes on from the state that the last run on this scan left in the workbench. */
export async function tvStepper(
  task: Task,
  system: ScannerSystem,
  warm: boolean,
): Promise<Stepper> {
  const { scan, weights, side, dataNorm } = task;
  let steps = chooseSteps(task, system);
  const rebalance = side.steps === 'auto' ? rebalancer(steps) : undefined;
  const mismatched = side.backprojector !== 'exact';
  const correctEvery = mismatched ? side.correctEvery : 0;
  const warnings: string[] = [];
  if (side.steps === 'manual' && stepLoad(steps, system.stripNorm) > 1) {
    warnings.push(
      `These steps are too long: τσ‖A‖² is ${formatNumber(stepLoad(steps, system.stripNorm))}, and convergence needs at most 1. The run may diverge.`,
    );
  }

  if (weights.nonnegative && isLargelyNegative(scan.sinogram, task.statistics.noise)) {
    warnings.push(
      'Many line integrals are clearly negative, which no image with x ≥ 0 explains. Check the flat, or allow negative values.',
    );
  }

  let engine: Engine;
  let iterations = 0;
  // Where a run starts; later, the last image read, which is all that survives a lost device.
  let latest = startOf(task, system);

  async function setUp(keepState: boolean): Promise<void> {
    engine = await system.engineFor(scan);
    engine.configure(weights, steps);
    if (keepState) return;
    const [q, p] = [new Float32Array(scan.sinogram.length), new Float32Array(2 * latest.length)];
    await engine.setState({ x: latest, q, p });
  }

  async function orOnCpu<T>(action: () => Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (error) {
      if (!system.fallBack()) throw error;
      warnings.push(`${messageOf(error)} The run goes on on the CPU.`);
      await setUp(false);
      return action();
    }
  }

  await orOnCpu(() => setUp(warm && system.holds(scan)));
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
      const gap = objective - dualValue(state, scan, weights, system.strip);
      if (!mismatched || correctEvery) return { gap };
      return { gap, bound: ctErrorBound(system.strip, system.back, state.q, weights) };
    },
  };
}

function chooseSteps(
  { scan: { geometry }, statistics, weights, side }: Task,
  system: ScannerSystem,
): Steps {
  switch (side.steps) {
    case 'auto':
      return autoSteps(system.ramp, geometry, weights, statistics.range);
    case 'balanced':
      return balancedSteps(system.stripNorm, geometry, weights);
    case 'scalar':
      return scalarSteps(system.stripNorm);
    case 'theorem':
      return theoremSteps(weights, system.norms);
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
function startOf({ scan, statistics, side }: Task, { strip }: ScannerSystem): Float32Array {
  if (side.steps !== 'auto') return new Float32Array(strip.columns);
  return statistics.start.length === strip.columns
    ? statistics.start
    : smoothFbp(scan, wasmProjector);
}
