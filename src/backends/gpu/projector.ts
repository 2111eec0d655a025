import { imageLength, sinogramLength, type Geometry } from '../../core/geometry.ts';
import type { BackendName } from '../../core/models/engine.ts';
import {
  checkLength,
  checkProjector,
  PROJECTOR_KINDS,
  type ProjectorKind,
} from '../../core/operators/operator.ts';
import { withDevice } from './device.ts';
import { GPU_KERNELS } from './kernels/table.ts';
import type { GpuMode } from './modes.ts';
import { createProjection, shapesOf } from './projection.ts';

/** Await each call before making the next. A lost device rejects with DeviceLostError. */
export interface GpuProjector {
  /**
   * What ran the last call: `cpu` if GPU.js had to fall back from `webasm`, and `reference` for a
   * projector that has no GPU.js kernels.
   */
  readonly backend: BackendName;
  forward(image: Float32Array): Promise<Float32Array<ArrayBuffer>>;
  adjoint(sinogram: Float32Array): Promise<Float32Array<ArrayBuffer>>;
  dispose(): void;
}

/** A ray-driven projector and its pixel-driven transpose. `webasm` and `cpu` also run in Node. */
export async function createGpuProjector(
  geometry: Geometry,
  kind: ProjectorKind,
  mode: GpuMode,
): Promise<GpuProjector> {
  checkProjector(geometry, kind, PROJECTOR_KINDS);
  return withDevice(mode, async (device) => {
    const projection = await createProjection(device, geometry, kind);
    const shapes = shapesOf(geometry);
    const putImage = device.slot(shapes.image);
    const putSinogram = device.slot(shapes.sinogram);
    return {
      get backend() {
        return GPU_KERNELS[kind] ? device.backend : 'reference';
      },
      async forward(image) {
        checkLength('The image', image, imageLength(geometry));
        return device.read(await projection.forward(await putImage(image)));
      },
      async adjoint(sinogram) {
        checkLength('The sinogram', sinogram, sinogramLength(geometry));
        return device.read(await projection.adjoint(await putSinogram(sinogram)));
      },
      dispose: device.dispose,
    };
  });
}
