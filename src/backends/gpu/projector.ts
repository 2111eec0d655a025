import type { Geometry } from '../../core/geometry.ts';
import type { ProjectorKind } from '../../core/operators/operator.ts';
import type { BackendName } from '../../core/solvers/tv/engine.ts';
import type { GpuMode } from './modes.ts';

export interface GpuProjector {
  readonly backend: BackendName;
  forward(image: Float32Array): Promise<Float32Array<ArrayBuffer>>;
  adjoint(sinogram: Float32Array): Promise<Float32Array<ArrayBuffer>>;
  dispose(): void;
}

export async function createGpuProjector(
  _geometry: Geometry,
  kind: ProjectorKind,
  mode: GpuMode,
): Promise<GpuProjector> {
  throw new Error(`There is no ${kind} projector for ${mode} yet.`);
}
