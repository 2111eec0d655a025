import type { BackendName } from '../core/models/engine.ts';
import type { GraphicsMode } from './gpu/modes.ts';

export type SolverBackend = 'wasm' | GraphicsMode;

export const BACKEND_NAMES: Record<BackendName, string> = {
  reference: 'plain float64',
  wasm: 'WebAssembly SIMD',
  webgpu: 'GPU.js WebGPU',
  webgl2: 'GPU.js WebGL2',
  webasm: 'GPU.js webasm',
  cpu: 'GPU.js JavaScript',
};

export function fastestOf(times: Partial<Record<SolverBackend, number>>): SolverBackend {
  const ranked = Object.entries(times).toSorted(([, a], [, b]) => a - b);
  return (ranked[0]?.[0] as SolverBackend | undefined) ?? 'wasm';
}
