import { wasmEngine } from '../../backends/wasm/engine.ts';
import type { SpawnThread } from '../../backends/wasm/team.ts';
import { Workspace } from '../../backends/wasm/workspace.ts';
import { workOf, type Geometry } from '../../core/geometry.ts';
import { operatorNorm } from '../../core/operators/norms.ts';
import { kindOf, type Backprojector, type LinearOperator } from '../../core/operators/operator.ts';
import type { TvEngine, TvEngineFactory } from '../../core/solvers/tv/engine.ts';
import type { Scan } from '../../core/solvers/tv/problem.ts';
import { normalisedRamp } from '../../core/solvers/tv/ramp.ts';
import { ctNorms, type CtNorms } from '../../core/theory/ct.ts';

/** What a run may compute with. By default: WebAssembly on the calling thread. */
export interface Resources {
  threads?: number;
  spawn?: SpawnThread;
  /** Another home for the TV iteration, such as a GPU. */
  engine?: TvEngineFactory;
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
export class Workbench {
  readonly geometry: Geometry;
  readonly backprojector: Backprojector;
  readonly strip: LinearOperator;
  readonly back: LinearOperator;
  private readonly space: Workspace;
  private otherEngine?: TvEngineFactory;
  private current?: { scan: Scan; engine: TvEngine };
  private known: { ramp?: Float64Array; stripNorm?: number; norms?: CtNorms } = {};

  static async open(geometry: Geometry, backprojector: Backprojector, resources: Resources = {}) {
    const { threads = 1, spawn, engine } = resources;
    const options = { planned: ['strip', kindOf(backprojector)] as const, solver: true };
    const space =
      threads > 1 && spawn
        ? await Workspace.threaded(geometry, options, threads, spawn)
        : Workspace.solo(geometry, options);
    return new Workbench(space, backprojector, engine);
  }

  private constructor(space: Workspace, backprojector: Backprojector, engine?: TvEngineFactory) {
    this.space = space;
    this.geometry = space.geometry;
    this.backprojector = backprojector;
    this.otherEngine = engine;
    this.strip = space.projector('strip');
    this.back = backprojector === 'exact' ? this.strip : space.projector(backprojector);
  }

  get threads(): number {
    return this.space.threads;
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

  async engineFor(scan: Scan): Promise<TvEngine> {
    if (this.current && this.holds(scan)) return this.current.engine;
    this.forget();
    const engine = await (this.otherEngine?.(scan, this.backprojector) ??
      wasmEngine(this.space, scan, this.backprojector));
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
    this.space.dispose();
  }
}
