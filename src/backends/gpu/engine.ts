import type { Backprojector } from '../../core/operators/operator.ts';
import type { TvEngine } from '../../core/solvers/tv/engine.ts';
import type { Scan } from '../../core/solvers/tv/problem.ts';
import type { GraphicsMode } from './modes.ts';

export async function createGpuEngine(
  _scan: Scan,
  backprojector: Backprojector,
  mode: GraphicsMode,
): Promise<TvEngine> {
  throw new Error(`There is no ${backprojector} engine for ${mode} yet.`);
}
