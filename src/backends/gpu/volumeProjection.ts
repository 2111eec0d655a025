import type { ProjectorKind } from '../../core/operators/operator.ts';
import { separableRow } from '../../core/volume/entries.ts';
import { planeOf, type VolumeGeometry } from '../../core/volume/geometry.ts';
import type { Device } from './device.ts';
import { constant } from './gridMath.ts';
import { directionTable } from './kernels/frame.ts';
import { separableAdjoint, separableForward, volumeFrameOf } from './kernels/separable.ts';
import { inPieces, type Gather } from './pieces.ts';

/**
 * A volume's projector between the host's arrays. Each direction keeps its whole input in one 3-D
 * grid, which GPU.js folds into a square texture on WebGL2, and computes its result in pieces.
 */
export async function createVolumeProjection(
  device: Device,
  geometry: VolumeGeometry,
  kind: ProjectorKind,
) {
  const frame = volumeFrameOf(geometry);
  const { width, height, slices, bins, rows, views, binWidth, rowsPerSlice } = frame;
  const volume: Gather = {
    what: `A volume of ${width} × ${height} × ${slices} voxels`,
    shape: [width, height, slices],
    body: separableAdjoint(separableRow(kind)),
    indices: ['column', 'line', 'slice'],
    reads: views * (2 + 1 / binWidth) * (1 + rowsPerSlice),
  };
  const projections: Gather = {
    what: `A scan of ${views} views × ${rows} rows × ${bins} bins`,
    shape: [bins, rows, views],
    body: separableForward(separableRow(kind)),
    indices: ['bin', 'row', 'view'],
    reads: Math.max(width, height) * (2 + binWidth) * (1 + 1 / rowsPerSlice),
  };
  device.checkFits(volume.what, volume.shape);
  device.checkFits(projections.what, projections.shape);
  device.checkFits(projections.what, [2, views]);
  const directions = await constant(device, [2, views], directionTable(planeOf(geometry)));

  function between(from: Gather, to: Gather) {
    const put = device.slot(from.shape);
    const gather = inPieces(device, to);
    return async (values: Float32Array) =>
      gather({ source: await put(values), directions, ...frame });
  }
  return { forward: between(volume, projections), adjoint: between(projections, volume) };
}
