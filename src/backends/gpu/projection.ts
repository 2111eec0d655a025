import type { Geometry } from '../../core/geometry.ts';
import { applyAdjoint, applyForward, type ProjectorKind } from '../../core/operators/operator.ts';
import { referenceProjector } from '../../core/operators/referenceProjector.ts';
import { EDGE_RAMP } from '../../core/projectors/pixelInView.ts';
import { here, type Device, type Grid } from './device.ts';
import { directionTable, frameOf } from './kernels/frame.ts';
import { GPU_KERNELS } from './kernels/table.ts';
import { RAY_FIELDS, rayTable } from './kernels/thinRays.ts';
import type { Plane, Shape } from './platform.ts';
import { inTiles } from './tiles.ts';

/** A projector between grids. Each direction compiles on first use and overwrites its result. */
export interface Projection {
  forward(image: Grid): Promise<Grid>;
  adjoint(sinogram: Grid): Promise<Grid>;
}

export function shapesOf({ width, height, bins, anglesDeg }: Geometry) {
  return { image: [width, height] as Plane, sinogram: [bins, anglesDeg.length] as Plane };
}

export async function createProjection(
  device: Device,
  geometry: Geometry,
  kind: ProjectorKind,
): Promise<Projection> {
  const frame = frameOf(geometry);
  const { width, height, bins, views, binWidth } = frame;
  const shapes = shapesOf(geometry);
  device.checkFits(`An image of ${width} × ${height} pixels`, shapes.image);
  device.checkFits(`A sinogram of ${views} views × ${bins} bins`, shapes.sinogram);

  const kernels = GPU_KERNELS[kind];
  if (!kernels) return projectionOnHost(device, geometry, kind);

  const ramp = kernels.ramp ?? EDGE_RAMP[geometry.beam];
  const values: Record<string, Grid | number> = { ...frame, ramp };
  if (kernels.readsRays) {
    const shape: Shape = [bins, RAY_FIELDS, views];
    device.checkFits(`The ${kind} projector for ${views} views × ${bins} bins`, shape);
    values.rays = await device.slot(shape)(rayTable(geometry, kind));
  }
  values.directions = await device.slot([2, views])(directionTable(geometry));

  const fan = geometry.beam === 'fan';
  // A ray meets a few pixels in each lane, and a pixel a few bins in each view.
  const alongRay = Math.max(width, height) * (3 + 2 * binWidth);
  const overViews = views * (2 + 2 / binWidth);
  const forward = inTiles(device, kernels.forward(fan), shapes.sinogram, alongRay);
  const adjoint = inTiles(device, kernels.adjoint(fan), shapes.image, overViews);
  return {
    forward: (image) => forward({ image, ...values }),
    adjoint: (sinogram) => adjoint({ sinogram, ...values }),
  };
}

/** The plain reference, with a trip to the host and back for each call. */
function projectionOnHost(device: Device, geometry: Geometry, kind: ProjectorKind): Projection {
  const reference = referenceProjector(geometry, kind);
  const { image, sinogram } = shapesOf(geometry);
  function viaHost(apply: typeof applyForward, from: Shape, to: Shape) {
    // Only a kernel's result can be read, so values pass through a kernel on both ways.
    const copy = device.kernel(`return ${here('source', from)};`, from);
    const upload = device.slot(to);
    const keep = device.kernel(`return ${here('source', to)};`, to);
    return async (source: Grid) => {
      const result = apply(reference, await device.read(await copy({ source })));
      return keep({ source: await upload(result) });
    };
  }
  return {
    forward: viaHost(applyForward, image, sinogram),
    adjoint: viaHost(applyAdjoint, sinogram, image),
  };
}
