/** The system of a geometry: the fast projectors, with their memory, threads and engines. */
import { WasmContext } from '../backends/wasm/context.ts';
import { wasmEngine, wasmSupports, wasmSupportsVolume } from '../backends/wasm/engine.ts';
import { wasmProjector } from '../backends/wasm/projector.ts';
import type { SpawnThread } from '../backends/wasm/threadPool.ts';
import { fbp } from '../core/fbp/fbp.ts';
import { workOf, type Geometry } from '../core/geometry.ts';
import { supportsDefault, type EngineFactory } from '../core/models/engine.ts';
import type { Model } from '../core/models/model.ts';
import { coarseCopy, normalisedRamp, taperedRamp } from '../core/models/ramp.ts';
import { samplingOf } from '../core/models/sampling.ts';
import { blended } from '../core/operators/combine.ts';
import { kindOf, type LinearOperator } from '../core/operators/operator.ts';
import { bandOf } from '../core/volume/band.ts';
import { isVolume, planeOf, type AnyGeometry } from '../core/volume/geometry.ts';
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
  geometry: AnyGeometry,
  available: number,
  workPerThread = WORK_PER_THREAD,
): number {
  return Math.max(1, Math.min(available, Math.floor(workOf(geometry) / workPerThread)));
}

export async function scannerSystem(
  geometry: AnyGeometry,
  model: Model,
  { backprojector, blend }: Pick<Side, 'backprojector' | 'blend'>,
  { threads = 1, spawn, engine }: Resources = {},
): Promise<ImagingSystem> {
  const kind = blend === 0 ? model.projector : kindOf(backprojector, model.projector);
  const options = { planned: [model.projector, kind], solver: model };
  const context = await WasmContext.open(geometry, options, threads, spawn);
  const projector = context.projector(model.projector);
  const named = (exact: boolean) => (exact || kind === model.projector ? 'exact' : backprojector);
  const mixed = kind !== model.projector && blend !== 1;
  const plane = planeOf(geometry);
  /** A ramp that is scaled on a cheap copy of the geometry, with this plane. */
  function scaledOn<T extends { ramp: Float64Array }>(
    copy: Geometry,
    scale: (on: LinearOperator) => T,
  ) {
    const { band, gain } = bandOf(geometry, copy);
    const small = WasmContext.solo(band, { planned: [model.projector] });
    const filter = scale(small.projector(model.projector));
    small.dispose();
    return { ...filter, ramp: filter.ramp.map((height) => height / gain) };
  }
  return new ImagingSystem({
    ...geometryParts(geometry),
    projector,
    back: kind === model.projector ? projector : blended(projector, context.projector(kind), blend),
    hasAdjoint: true,
    hasTranspose: true,
    ramp: isVolume(geometry)
      ? () => scaledOn(plane, (on) => ({ ramp: normalisedRamp(plane, on) })).ramp
      : undefined,
    taperedRamp: () => scaledOn(coarseCopy(plane), (on) => taperedRamp(plane, on)),
    // An EngineFactory solves images, so a volume passes it over.
    chosenEngine:
      !engine || isVolume(geometry)
        ? undefined
        : {
            // An EngineFactory is told only a backprojector's name.
            supports: mixed ? () => false : (engine.supports ?? supportsDefault),
            create: (data, _, exact) => engine({ ...data, geometry }, named(exact)),
          },
    cpuEngine: {
      supports: isVolume(geometry) ? wasmSupportsVolume : wasmSupports,
      create: (data, model, exact) =>
        wasmEngine(context, { ...data, geometry }, named(exact), model, blend),
    },
    threads: context.threads,
    dispose: () => context.dispose(),
  });
}

/** What a geometry tells a system, whoever computes its projections. */
export function geometryParts(
  geometry: AnyGeometry,
): Pick<SystemParts, 'sampling' | 'geometry' | 'fbp'> {
  return {
    geometry: planeOf(geometry),
    sampling: samplingOf(geometry),
    fbp: (data, window) => fbp({ ...data, geometry }, wasmProjector, window),
  };
}
