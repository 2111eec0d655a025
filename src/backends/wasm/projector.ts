import type { ProjectorFactory } from '../../core/operators/operator.ts';
import { Workspace } from './workspace.ts';

/** The fast projector: float32 WebAssembly SIMD on the calling thread. */
export const wasmProjector: ProjectorFactory = (geometry, kernel) =>
  Workspace.solo(geometry, { planned: kernel === 'fbp' ? [] : [kernel] }).projector(kernel);
