import { WasmContext } from '../backends/wasm/context.ts';
import { wasmEngine } from '../backends/wasm/engine.ts';
import type { SpawnThread } from '../backends/wasm/threadPool.ts';
import { workOf, type Geometry } from '../core/geometry.ts';
import type { Engine, EngineFactory } from '../core/models/engine.ts';
import { normalisedRamp } from '../core/models/ramp.ts';
import { operatorNorm } from '../core/operators/norms.ts';
import { kindOf, type Backprojector, type LinearOperator } from '../core/operators/operator.ts';
import type { Scan } from '../core/scan.ts';
import { ctNorms, type CtNorms } from '../core/theory/ct.ts';

/** What a run may compute with. By default: WebAssembly on the calling thread. */
export interface Resources {
  threads?: number;
  spawn?: SpawnThread;
  /** Another home for the TV iteration, such as a GPU. */
  engine?: EngineFactory;
}

/** Pixels × views that make one more thread worth its start and its synchronising. */
const WORK_PER_THREAD = 2e6;

export function usefulThreads(
  geometry: Geometry,
  available: number,
  workPerThread = WORK_PER_THREAD,
): number {
  const work = workOf(geometry);
  return Math.max(1, Math.min(available, Math.floor(work / workPerThread)));
}

/** What outlives a run: the memory, threads, engine and norms of one geometry and backprojector. */
export class ScannerSystem {
  readonly geometry: Geometry;
  readonly backprojector: Backprojector;
  readonly strip: LinearOperator;
  readonly back: LinearOperator;
  private readonly context: WasmContext;
  private otherEngine?: EngineFactory;
  private current?: { scan: Scan; engine: Engine };
  private known: { ramp?: Float64Array; stripNorm?: number; norms?: CtNorms } = {};

  static async open(geometry: Geometry, backprojector: Backprojector, resources: Resources = {}) {
    const { threads = 1, spawn, engine } = resources;
    const options = { planned: ['strip', kindOf(backprojector)] as const, solver: true };
    const context =
      threads > 1 && spawn
        ? await WasmContext.threaded(geometry, options, threads, spawn)
        : WasmContext.solo(geometry, options);
    return new ScannerSystem(context, backprojector, engine);
  }

  private constructor(context: WasmContext, backprojector: Backprojector, engine?: EngineFactory) {
    this.context = context;
    this.geometry = context.geometry;
    this.backprojector = backprojector;
    this.otherEngine = engine;
    this.strip = context.projector('strip');
    this.back = backprojector === 'exact' ? this.strip : context.projector(backprojector);
  }

  get threads(): number {
    return this.context.threads;
  }

  get ramp(): Float64Array {
    return (this.known.ramp ??= normalisedRamp(this.geometry, this.strip));
  }

  get stripNorm(): number {
    return (this.known.stripNorm ??= operatorNorm(this.strip, { tolerance: 1e-5 }));
  }

  get norms(): CtNorms {
    const projector = (_: Geometry, kernel: string) =>
      kernel === 'strip' ? this.strip : this.back;
    return (this.known.norms ??= ctNorms(this.geometry, this.backprojector, projector));
  }

  /** Whether the engine still has the state that the last run on this scan left. */
  holds(scan: Scan): boolean {
    return this.current?.scan.sinogram === scan.sinogram;
  }

  async engineFor(scan: Scan): Promise<Engine> {
    if (this.current && this.holds(scan)) return this.current.engine;
    this.forget();
    const engine = await (this.otherEngine?.(scan, this.backprojector) ??
      wasmEngine(this.context, scan, this.backprojector));
    this.current = { scan, engine };
    return engine;
  }

  /** Uses WebAssembly from now on. False if it did already. */
  fallBack(): boolean {
    if (!this.otherEngine) return false;
    this.otherEngine = undefined;
    this.forget();
    return true;
  }

  forget(): void {
    this.current?.engine.dispose();
    this.current = undefined;
  }

  dispose(): void {
    this.forget();
    this.context.dispose();
  }
}
