/** How fast this machine backprojects. */
import { WasmContext } from '../../backends/wasm/context.ts';
import { equispacedAngles } from '../../core/geometry.ts';
import type { VolumeGeometry } from '../../core/volume/geometry.ts';

/** Finding a column's shadow costs as much as this many of its voxels. */
const COLUMN_VOXELS = 45;

/** Reading, weighting and filtering a ray costs as much as this many voxels and views. */
export const READ_AND_FILTER = 90;

/** In voxels × views. */
export function backprojectionWork({ width, height, depth, anglesDeg }: VolumeGeometry): number {
  return width * height * (depth + COLUMN_VOXELS) * anglesDeg.length;
}

let measured: number | undefined;

/** The best of a few small backprojections, about 20 ms in all. */
export function secondsPerVoxelView(): number {
  if (measured) return measured;
  const grids = { width: 16, height: 16, depth: 128, pixelSize: 1, bins: 24, binSize: 2 };
  const cone = { rows: 128, rowSize: 2, sourceOrigin: 400, sourceDetector: 800 };
  const geometry = {
    beam: 'cone',
    ...grids,
    ...cone,
    anglesDeg: equispacedAngles(32, 0, 360),
  } as const;
  const context = WasmContext.solo(geometry, {});
  const times = Array.from({ length: 16 }, () => {
    const start = performance.now();
    context.backproject('strip', context.layout.data);
    return performance.now() - start;
  });
  context.dispose();
  // A browser's clock may be too coarse to see one.
  return (measured = Math.max(0.3, Math.min(...times)) / 1000 / backprojectionWork(geometry));
}
