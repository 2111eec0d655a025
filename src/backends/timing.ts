/** Short timings on the user's machine. */
import { sinogramLength, type Geometry } from '../core/geometry.ts';
import type { Engine } from '../core/models/engine.ts';
import { DEFAULT_MODEL, type Model } from '../core/models/model.ts';
import { kindOf, type Backprojector } from '../core/operators/operator.ts';
import { fftLength } from '../core/operators/viewFilter.ts';
import { quantile } from '../core/vector.ts';
import { createGpuEngine } from './lazyGpu.ts';
import type { SolverBackend } from './names.ts';
import { WasmContext } from './wasm/context.ts';
import { wasmEngine } from './wasm/engine.ts';

/** Rounds that only let the code be compiled. */
const WARM_UP = 2;
const BUDGET_MS = 400;

/** Enough of the views to time with: the cost of each is the same. */
const MAX_VIEWS = 64;

/**
 * Milliseconds per iteration, in each round. The engines take turns on one thread, so whatever
 * else the machine is doing slows them alike.
 */
export async function timeInTurns(engines: Engine[], budgetMs = BUDGET_MS): Promise<number[][]> {
  const rounds: number[][] = [];
  for (let spent = 0; rounds.length < WARM_UP + 3 || spent < budgetMs;) {
    const round: number[] = [];
    for (const engine of engines) {
      const start = performance.now();
      await engine.iterate();
      await engine.sums();
      round.push(performance.now() - start);
    }
    if (rounds.push(round) > WARM_UP) spent += round.reduce((sum, ms) => sum + ms);
  }
  return rounds.slice(WARM_UP);
}

/** An engine that does all the work of a real iteration, on made-up data and with tiny steps. */
export async function idlingEngine(
  geometry: Geometry,
  backprojector: Backprojector,
  backend: SolverBackend,
  model: Model = DEFAULT_MODEL,
) {
  const scan = { geometry, sinogram: new Float32Array(sinogramLength(geometry)).fill(1) };
  const options = {
    planned: [model.projector, kindOf(backprojector, model.projector)],
    solver: model,
  };
  const engine =
    backend === 'wasm'
      ? wasmEngine(WasmContext.solo(geometry, options), scan, backprojector, model)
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

/** The share of an exact iteration's time that the backprojector saves; negative if it costs more. */
export async function mismatchSaving(
  geometry: Geometry,
  backprojector: Backprojector,
  backend: SolverBackend,
  model: Model = DEFAULT_MODEL,
) {
  const engines = [
    await idlingEngine(geometry, 'exact', backend, model),
    await idlingEngine(geometry, backprojector, backend, model),
  ];
  const rounds = await timeInTurns(engines);
  for (const engine of engines) engine.dispose();
  return (
    1 -
    quantile(
      rounds.map(([exact, mismatched]) => mismatched / exact),
      0.5,
    )
  );
}

/** Milliseconds per iteration on each back end that works, for up to 64 of the geometry's views. */
export async function timeBackends(
  geometry: Geometry,
  backends: SolverBackend[],
  make = idlingEngine,
) {
  const every = Math.ceil(geometry.anglesDeg.length / MAX_VIEWS);
  const sample = { ...geometry, anglesDeg: geometry.anglesDeg.filter((_, i) => i % every === 0) };
  const times: Partial<Record<SolverBackend, number>> = {};
  for (const backend of backends) {
    let engine: Engine | undefined;
    try {
      engine = await make(sample, 'exact', backend);
      times[backend] = quantile((await timeInTurns([engine], BUDGET_MS / 4)).flat(), 0.5);
    } catch {
      // A back end that cannot run this scan is simply not a candidate.
    }
    engine?.dispose();
  }
  return times;
}
