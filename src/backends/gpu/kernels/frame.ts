/**
 * What the projection kernels share. They compute the weights of core/projectors/.
 *
 * Lengths are in pixels. A ray that meets the axis' plane `atAxis` from the axis has the slope
 * atAxis·curvature against the beam, where curvature = pixelSize/sourceOrigin, or 0 in parallel
 * beam. A ray is walked in lanes: rows if it is steep, else columns, so that it moves at most one
 * cell sideways in each.
 *
 * Shared code is pasted in as text, because GPU.js's WebAssembly mode calls a helper function once
 * for each SIMD lane. Grids are indexed by row and column, because a flat index would be computed
 * in float32 and go wrong above 4096². A counter that does not start at a literal is a float, and
 * WGSL has no `++` for those.
 */
import { binSizeAtAxis, centreOf, direction, type Geometry } from '../../../core/geometry.ts';

/** The numbers in scope in every projection kernel. */
export function frameOf(geometry: Geometry) {
  const { width, height, pixelSize, bins } = geometry;
  return {
    width,
    height,
    pixelSize,
    bins,
    views: geometry.anglesDeg.length,
    centre: centreOf(geometry),
    /** The same in two parts, so that rays near the axis keep their precision. */
    centreWhole: Math.round(centreOf(geometry)),
    centreRest: centreOf(geometry) - Math.round(centreOf(geometry)),
    binWidth: binSizeAtAxis(geometry) / pixelSize,
    curvature: geometry.beam === 'fan' ? pixelSize / geometry.sourceOrigin : 0,
  };
}

/** Cosine and sine of each view. A shader's own are too rough, and not exact at 90°. */
export function directionTable({ anglesDeg }: Geometry): Float32Array {
  return new Float32Array(anglesDeg.flatMap((angle) => direction(angle)));
}

export const READ_DIRECTION = `
  const cos = directions[view][0];
  const sin = directions[view][1];`;

export interface Lanes {
  lanes: string;
  cells: string;
  /** The image value in a cell of the current lane. */
  at(cell: string): string;
  /** The same, and zero outside the image. */
  padded(cell: string): string;
  /** The row and column of `cell` in the current lane. */
  row: string;
  column: string;
}

function lanesAlong(rows: boolean): Lanes {
  const [lanes, cells] = rows ? ['height', 'width'] : ['width', 'height'];
  const [row, column] = rows ? ['lane', 'cell'] : ['cell', 'lane'];
  const at = (cell: string) => (rows ? `image[lane][${cell}]` : `image[${cell}][lane]`);
  const padded = (cell: string) => `(${cell} >= 0 && ${cell} < ${cells} ? ${at(cell)} : 0)`;
  return { lanes, cells, row, column, at, padded };
}

/** Runs `walk` along rows where `steep` holds, and along columns elsewhere. */
export function walkLanes(steep: string, walk: (lanes: Lanes) => string): string {
  return `if (${steep}) {${walk(lanesAlong(true))}} else {${walk(lanesAlong(false))}}`;
}

/**
 * Places the pixel (`x`, `y`) in the view: `position` in bins, `depth` relative to the axis', the
 * `slope` of its ray, and `density` in bins per pixel width across that ray.
 */
export function placePixel(fan: boolean): string {
  if (!fan) {
    return `
      const density = 1 / binWidth;
      const position = centre + (x * cos + y * sin) * density;`;
  }
  return `
    const depth = 1 + curvature * (y * cos - x * sin);
    const atAxis = (x * cos + y * sin) / depth;
    const slope = atAxis * curvature;
    const position = centre + atAxis / binWidth;
    const density = Math.sqrt(1 + slope * slope) / (depth * binWidth);`;
}

export function pixelCentre(row: string, column: string): string {
  return `
    const x = ${column} - 0.5 * (width - 1);
    const y = 0.5 * (height - 1) - ${row};`;
}

/**
 * A pixel-driven kernel. In each view it declares `nx` and `ny`, the sides of the pixel's shadow,
 * and runs `gather`, which adds to `sum` from the bins `first` to `last`. Those are the bins
 * within `pixels` pixel widths plus `extraBins` bins of the pixel's centre.
 */
export function gatherViews(
  fan: boolean,
  reach: { pixels: string; extraBins: string },
  gather: string,
): string {
  return `
    ${pixelCentre('this.thread.y', 'this.thread.x')}
    let sum = 0;
    for (let view = 0; view < views; view++) {
      ${READ_DIRECTION}
      ${placePixel(fan)}
      const nx = Math.abs(${fan ? 'cos + slope * sin' : 'cos'});
      const ny = Math.abs(${fan ? 'sin - slope * cos' : 'sin'});
      // In a fan the side of the pixel nearest the source is magnified most.
      const reach = (${reach.pixels}) ${fan ? '/ (binWidth * (depth - curvature))' : '* density'}
        + ${reach.extraBins};
      const first = Math.max(0, Math.ceil(position - reach));
      const last = Math.min(bins - 1, Math.floor(position + reach));
      ${gather}
    }
    return pixelSize * sum;`;
}
