import type { Geometry } from '../../core/geometry.ts';
import { EDGE_RAMP } from '../../core/operators/footprint.ts';
import type { ProjectorKind } from '../../core/operators/operator.ts';
import type { Device, Grid } from './device.ts';
import { directionTable, frameOf } from './kernels/frame.ts';
import { RAY_FIELDS, rayTable, thinAdjoint, thinForward } from './kernels/thinRays.ts';
import {
  parallelStripForward,
  pixelAdjoint,
  stripAdjoint,
  wideForward,
} from './kernels/wideRays.ts';
import type { Shape } from './platform.ts';

/** A projector between grids. Each direction compiles on first use and overwrites its result. */
export interface Projection {
  forward(image: Grid): Promise<Grid>;
  adjoint(sinogram: Grid): Promise<Grid>;
}

export function shapesOf({ width, height, bins, anglesDeg }: Geometry) {
  return { image: [width, height] as Shape, sinogram: [bins, anglesDeg.length] as Shape };
}

function kernelBodies(fan: boolean, kind: ProjectorKind): [forward: string, adjoint: string] {
  if (kind === 'pixel') return [wideForward(fan, kind), pixelAdjoint(fan)];
  if (kind !== 'strip') return [thinForward(fan), thinAdjoint(fan, kind)];
  return [fan ? wideForward(fan, kind) : parallelStripForward(), stripAdjoint(fan)];
}

export async function createProjection(
  device: Device,
  geometry: Geometry,
  kind: ProjectorKind,
): Promise<Projection> {
  const frame = frameOf(geometry);
  const { width, height, bins, views } = frame;
  const shapes = shapesOf(geometry);
  device.checkFits(`An image of ${width} × ${height} pixels`, shapes.image);
  device.checkFits(`A sinogram of ${views} views × ${bins} bins`, shapes.sinogram);

  const ramp = kind === 'joseph' ? 1 : EDGE_RAMP[geometry.beam];
  const values: Record<string, Grid | number> = { ...frame, ramp };
  if (kind === 'line' || kind === 'joseph') {
    const shape: Shape = [bins, RAY_FIELDS, views];
    device.checkFits(`The ${kind} projector for ${views} views × ${bins} bins`, shape);
    values.rays = await device.slot(shape)(rayTable(geometry, kind));
  }
  values.directions = await device.slot([2, views])(directionTable(geometry));

  const [forwardBody, adjointBody] = kernelBodies(geometry.beam === 'fan', kind);
  const forward = device.kernel(forwardBody, shapes.sinogram);
  const adjoint = device.kernel(adjointBody, shapes.image);
  return {
    forward: (image) => forward({ image, ...values }),
    adjoint: (sinogram) => adjoint({ sinogram, ...values }),
  };
}
