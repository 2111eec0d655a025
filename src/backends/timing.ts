/** Short timings on the user's machine. */
import { messageOf } from '../core/errors.ts';
import { sinogramLength, type Geometry } from '../core/geometry.ts';
import type { Engine } from '../core/models/engine.ts';
import { DEFAULT_MODEL } from '../core/models/model.ts';
import { kindOf, type Backprojector } from '../core/operators/operator.ts';
import { fftLength } from '../core/operators/viewFilter.ts';
import { quantile } from '../core/vector.ts';
import { createGpuEngine } from './lazyGpu.ts';
import type { SolverBackend } from './names.ts';
import { WasmContext } from './wasm/context.ts';
import { wasmEngine } from './wasm/engine.ts';

/** Rounds that only let the code be compiled. */
const WARM_UP = 2;
const BUDGET_MS = 100;

/** Enough of the views to time with: the cost of each is the same. */
const MAX_VIEWS = 64;

/** The median milliseconds of an iteration. */
async function iterationMs(engine: Engine): Promise<number> {
  const rounds: number[] = [];
  for (let spent = 0; rounds.length < WARM_UP + 3 || spent < BUDGET_MS;) {
    const start = performance.now();
    await engine.iterate();
    await engine.sums();
    const ms = performance.now() - start;
    if (rounds.push(ms) > WARM_UP) spent += ms;
  }
  return quantile(rounds.slice(WARM_UP), 0.5);
}

/** An engine that does all the work of a real iteration, on made-up data and with tiny steps. */
export async function idlingEngine(
  geometry: Geometry,
  backprojector: Backprojector,
  backend: SolverBackend,
) {
  const scan = { geometry, sinogram: new Float32Array(sinogramLength(geometry)).fill(1) };
  const options = {
    planned: [DEFAULT_MODEL.projector, kindOf(backprojector)],
    solver: DEFAULT_MODEL,
  };
  const engine =
    backend === 'wasm'
      ? wasmEngine(WasmContext.solo(geometry, options), scan, backprojector)
      : await createGpuEngine(scan, backprojector, backend);
  const step = 0.1 / Math.sqrt(sinogramLength(geometry) * geometry.width);
  const ramp = new Float64Array(fftLength(geometry.bins)).fill(1);
  engine.configure(
    { dataWeight: 1, lambda: 1, ridge: 0.01, epsilon: 0.01, nonnegative: false },
    {
      tau: step,
      sigmaQ: step / geometry.pixelSize ** 2,
      sigmaP: step,
      omega: 1,
      relaxation: 1,
      ramp,
    },
  );
  return engine;
}

export interface Timings {
  /** Milliseconds per iteration on each back end that works. */
  times: Partial<Record<SolverBackend, number>>;
  /** Why each of the others does not, such as a GPU whose results are not the CPU's. */
  faults: Partial<Record<SolverBackend, string>>;
}

/** On up to 64 of the geometry's views. */
export async function timeBackends(
  geometry: Geometry,
  backends: SolverBackend[],
  make = idlingEngine,
): Promise<Timings> {
  const every = Math.ceil(geometry.anglesDeg.length / MAX_VIEWS);
  const sample = { ...geometry, anglesDeg: geometry.anglesDeg.filter((_, i) => i % every === 0) };
  const { times, faults }: Timings = { times: {}, faults: {} };
  for (const backend of backends) {
    let engine: Engine | undefined;
    try {
      engine = await make(sample, 'exact', backend);
      times[backend] = await iterationMs(engine);
    } catch (error) {
      faults[backend] = messageOf(error);
    }
    engine?.dispose();
  }
  return { times, faults };
}
