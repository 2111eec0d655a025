import { imageLength, sinogramLength, type Geometry } from '../../core/geometry.ts';
import type { BackendName } from '../../core/models/engine.ts';
import {
  checkLength,
  checkProjector,
  PROJECTOR_KINDS,
  type ProjectorKind,
} from '../../core/operators/operator.ts';
import { isVolume, type AnyGeometry } from '../../core/volume/geometry.ts';
import { withDevice, type Device } from './device.ts';
import { GPU_KERNELS } from './kernels/table.ts';
import type { GpuMode } from './modes.ts';
import { createProjection, shapesOf } from './projection.ts';
import { createVolumeProjection } from './volumeProjection.ts';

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

/** Unchecked: see lazyGpu.ts. */
export async function createGpuProjector(
  geometry: AnyGeometry,
  kind: ProjectorKind,
  mode: GpuMode,
  maxReads?: number,
): Promise<GpuProjector> {
  checkProjector(geometry, kind, PROJECTOR_KINDS);
  const volume = isVolume(geometry);
  async function build(device: Device): Promise<GpuProjector> {
    const projection = volume
      ? await createVolumeProjection(device, geometry, kind)
      : await createImageProjection(device, geometry, kind);
    return {
      get backend() {
        return volume || GPU_KERNELS[kind] ? device.backend : 'reference';
      },
      async forward(image) {
        checkLength(volume ? 'The volume' : 'The image', image, imageLength(geometry));
        return projection.forward(image);
      },
      async adjoint(sinogram) {
        checkLength(volume ? 'The scan' : 'The sinogram', sinogram, sinogramLength(geometry));
        return projection.adjoint(sinogram);
      },
      dispose: device.dispose,
    };
  }
  return withDevice(mode, build, maxReads);
}

/** An image's projector between the host's arrays. */
async function createImageProjection(device: Device, geometry: Geometry, kind: ProjectorKind) {
  const { forward, adjoint } = await createProjection(device, geometry, kind);
  const shapes = shapesOf(geometry);
  const [putImage, putSinogram] = [shapes.image, shapes.sinogram].map(device.slot);
  return {
    forward: async (image: Float32Array) => device.read(await forward(await putImage(image))),
    adjoint: async (data: Float32Array) => device.read(await adjoint(await putSinogram(data))),
  };
}
