import { wasmProjector } from '../../backends/wasm/projector.ts';
import { fbp } from '../../core/fbp/fbp.ts';
import { huberSum, misfitOf } from '../../core/models/objective.ts';
import { createCgls } from '../../core/solvers/cgls.ts';
import { createAbGmres, createBaGmres } from '../../core/solvers/gmres.ts';
import type { IterativeMethod } from '../../core/solvers/iterative.ts';
import { createSirt } from '../../core/solvers/sirt.ts';
import { distance, dot, norm, relativeError } from '../../core/vector.ts';
import type { ScannerSystem } from '../scannerSystem.ts';
import type { Method } from '../settings.ts';
import type { Stepper, Task } from './method.ts';

const CREATORS = {
  sirt: createSirt,
  cgls: createCgls,
  'ab-gmres': createAbGmres,
  'ba-gmres': createBaGmres,
};

/** The methods without TV. Their objective is still the TV problem's, so that curves compare. */
export function linearStepper(
  method: Exclude<Method, 'tv'>,
  task: Task,
  system: ScannerSystem,
): Stepper {
  const { scan, weights } = task;
  const options = { mask: scan.mask, nonnegative: weights.nonnegative };
  const solver =
    method === 'fbp'
      ? fbpMethod(task, system)
      : CREATORS[method](system.strip, system.back, scan.sinogram, options);
  const previous = new Float64Array(system.strip.columns);
  return {
    backend: 'wasm',
    warnings: [],
    get finished() {
      return solver.finished;
    },
    async step() {
      previous.set(solver.x);
      const start = performance.now();
      solver.step();
      const seconds = (performance.now() - start) / 1000;
      const { x } = solver;
      return {
        misfit: solver.residualNorm ** 2,
        huber: huberSum(x, scan, weights),
        image: dot(x, x),
        error: scan.truth ? distance(x, scan.truth) ** 2 : 0,
        fixedPoint: solver.finished ? 0 : relativeError(previous, x),
        seconds,
      };
    },
    image: async () => new Float32Array(solver.x),
  };
}

function fbpMethod({ scan, side }: Task, { strip }: ScannerSystem): IterativeMethod {
  const x = new Float32Array(strip.columns);
  let finished = false;
  return {
    x,
    step() {
      x.set(fbp(scan, wasmProjector, side.window));
      finished = true;
    },
    get finished() {
      return finished;
    },
    get residualNorm() {
      return norm(misfitOf(x, scan, strip));
    },
  };
}
