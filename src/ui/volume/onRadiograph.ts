/** Where a region and a slice lie on the radiograph, in shares of its width and height. */
import { clamp } from '../../core/clamp.ts';
import { binSizeAtAxis, centreOf } from '../../core/geometry.ts';
import { planeOf, rowOfSlice, rowsOf, sliceOfRow } from '../../core/volume/geometry.ts';
import { slicesIn, widthOf, type Region } from '../../live/volume/region.ts';
import type { usePlan } from '../../state/volume/plan.ts';

export type Shown = NonNullable<ReturnType<typeof usePlan.getState>['outline']>;

/** A region's edges are drawn where they project from the plane through the axis. */
export function onRadiograph(outline: Shown) {
  const { geometry, options } = outline;
  const { depth, width, pixelSize, bins } = geometry;
  const { binning = 1 } = options;
  const rows = rowsOf(geometry);
  const plane = planeOf(geometry);
  const axis = (centreOf(plane) + 0.5) / bins;
  const voxel = pixelSize / binSizeAtAxis(plane) / bins;
  const [firstRow, endRow] = [options.rows?.start ?? 0, options.rows?.end ?? rows * binning];
  return {
    axis,
    /** The detector's width over its height. */
    aspect:
      geometry.beam === 'cone'
        ? (bins * geometry.binSize) / (rows * geometry.rowSize)
        : bins / rows,
    box(region: Region) {
      const [top, bottom] = slicesIn(region, outline).map((edge) =>
        clamp((rowOfSlice(geometry, edge - 0.5) + 0.5) / rows, 0, 1),
      );
      const half = (widthOf(region, outline) * voxel) / 2;
      return { top, bottom, left: Math.max(0, axis - half), right: Math.min(1, axis + half) };
    },
    /** As a region's `top` or `bottom`. */
    depthAt: (y: number) => clamp((sliceOfRow(geometry, y * rows - 0.5) + 0.5) / depth, 0, 1),
    /** As a region's `width`. At the far side of the picture it is the whole. */
    widthAt: (x: number) =>
      Math.abs(x - axis) >= Math.max(axis, 1 - axis)
        ? 1
        : Math.min(1, (2 * Math.abs(x - axis)) / (voxel * width)),
    /** Rows are the file's own, as in the option `slice`. */
    placeOfRow: (row: number) => (row + 0.5) / binning / rows,
    rowAt: (y: number) => clamp(Math.floor(y * rows * binning), firstRow, endRow - 1),
  };
}
