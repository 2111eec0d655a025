/** The system of a geometry: the fast projectors, with their memory, threads and engines. */
import { WasmContext } from '../backends/wasm/context.ts';
import { wasmEngine, wasmSupports } from '../backends/wasm/engine.ts';
import { wasmProjector } from '../backends/wasm/projector.ts';
import type { SpawnThread } from '../backends/wasm/threadPool.ts';
import { fbp } from '../core/fbp/fbp.ts';
import { workOf, type Geometry } from '../core/geometry.ts';
import { supportsDefault, type EngineFactory } from '../core/models/engine.ts';
import type { Model } from '../core/models/model.ts';
import { coarseCopy, taperedRamp } from '../core/models/ramp.ts';
import { samplingOf } from '../core/models/sampling.ts';
import { blended } from '../core/operators/combine.ts';
import { kindOf } from '../core/operators/operator.ts';
import type { Side } from './settings.ts';
import { ImagingSystem, type SystemParts } from './system.ts';

/** What a run may compute with. By default: WebAssembly on the calling thread. */
export interface Resources {
  threads?: number;
  spawn?: SpawnThread;
  /** Another home for the iteration, such as a GPU. */
  engine?: EngineFactory;
}

/** Pixels × views that make one more thread worth its start and its synchronising. */
const WORK_PER_THREAD = 2e6;

export function usefulThreads(
  geometry: Geometry,
  available: number,
  workPerThread = WORK_PER_THREAD,
): number {
  return Math.max(1, Math.min(available, Math.floor(workOf(geometry) / workPerThread)));
}

export async function scannerSystem(
  geometry: Geometry,
  model: Model,
  { backprojector, blend }: Pick<Side, 'backprojector' | 'blend'>,
  { threads = 1, spawn, engine }: Resources = {},
): Promise<ImagingSystem> {
  const kind = blend === 0 ? model.projector : kindOf(backprojector, model.projector);
  const options = { planned: [model.projector, kind], solver: model };
  const context =
    threads > 1 && spawn
      ? await WasmContext.threaded(geometry, options, threads, spawn)
      : WasmContext.solo(geometry, options);
  const projector = context.projector(model.projector);
  const named = (exact: boolean) => (exact || kind === model.projector ? 'exact' : backprojector);
  const mixed = kind !== model.projector && blend !== 1;
  return new ImagingSystem({
    ...geometryParts(geometry),
    projector,
    back: kind === model.projector ? projector : blended(projector, context.projector(kind), blend),
    hasAdjoint: true,
    hasTranspose: true,
    taperedRamp: () => {
      const coarse = WasmContext.solo(coarseCopy(geometry), { planned: [model.projector] });
      const filter = taperedRamp(geometry, coarse.projector(model.projector));
      coarse.dispose();
      return filter;
    },
    chosenEngine: engine && {
      // An EngineFactory is told only a backprojector's name.
      supports: mixed ? () => false : (engine.supports ?? supportsDefault),
      create: (data, _, exact) => engine({ ...data, geometry }, named(exact)),
    },
    cpuEngine: {
      supports: wasmSupports,
      create: (data, model, exact) =>
        wasmEngine(context, { ...data, geometry }, named(exact), model, blend),
    },
    threads: context.threads,
    dispose: () => context.dispose(),
  });
}

/** What a geometry tells a system, whoever computes its projections. */
export function geometryParts(
  geometry: Geometry,
): Pick<SystemParts, 'sampling' | 'geometry' | 'fbp'> {
  return {
    geometry,
    sampling: samplingOf(geometry),
    fbp: (data, window) => fbp({ ...data, geometry }, wasmProjector, window),
  };
}
