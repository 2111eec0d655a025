import { binSizeAtAxis, centreOf, type Geometry } from '../core/geometry.ts';
import { LIMITS } from '../core/limits.ts';
import type { Scan } from '../core/solvers/tv/problem.ts';

export interface PaddedScan {
  /** The same data on a larger image with the same pixels. */
  scan: Scan;
  /** The part of an image on the larger grid that the original grid covers. */
  crop(image: Float32Array): Float32Array;
}

/** How much wider than the field of view the padded grid is. */
const ROOM = 1.5;

/**
 * An iterative method must explain each line integral by the pixels it has. Whatever lies outside
 * its grid, in a truncated scan or around a zoomed image, is piled up along the border as a bright
 * rim. Solving on this larger grid and cropping gives that matter somewhere to go.
 */
export function padGrid(scan: Scan, room = ROOM): PaddedScan {
  const { geometry, sinogram, mask } = scan;
  const { width, height } = geometry;
  const side = Math.min(
    (2 * room * fieldRadius(geometry)) / geometry.pixelSize,
    largestSide(geometry),
  );
  const [left, top] = [width, height].map((length) => Math.max(0, Math.floor((side - length) / 2)));
  const padded = { ...geometry, width: width + 2 * left, height: height + 2 * top };
  // Around an oblong image even a square that clears the source can reach it with a corner.
  if (!clearsSource(padded)) return { scan, crop: (image) => image.slice() };
  return {
    scan: { geometry: padded, sinogram, ...(mask && { mask }) },
    crop(image) {
      const cropped = new Float32Array(width * height);
      for (let row = 0; row < height; row++) {
        const start = (top + row) * padded.width + left;
        cropped.set(image.subarray(start, start + width), row * width);
      }
      return cropped;
    },
  };
}

/** How far from the axis the outermost ray passes. */
function fieldRadius(geometry: Geometry): number {
  const centre = centreOf(geometry);
  return Math.max(centre + 0.5, geometry.bins - 0.5 - centre) * binSizeAtAxis(geometry);
}

function largestSide(geometry: Geometry): number {
  if (geometry.beam === 'parallel') return LIMITS.side;
  return Math.min(LIMITS.side, Math.SQRT2 * (geometry.sourceOrigin / geometry.pixelSize - 2));
}

function clearsSource(geometry: Geometry): boolean {
  const reach = (Math.hypot(geometry.width, geometry.height) / 2 + 1) * geometry.pixelSize;
  return geometry.beam === 'parallel' || geometry.sourceOrigin > reach;
}
