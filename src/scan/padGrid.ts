import { binSizeAtAxis, centreOf, type Geometry } from '../core/geometry.ts';
import { LIMITS } from '../core/limits.ts';
import type { Scan } from '../core/scan.ts';
import { extent } from '../core/vector.ts';
import { columnMeans } from './prepare/plane.ts';

export interface PaddedScan {
  /** The same data on a larger image with the same pixels. */
  scan: Scan;
  /** The part of an image on the larger grid that the original grid covers. */
  crop(image: Float32Array): Float32Array;
}

/** Around a zoomed image the padding stops at this multiple of its size, to bound the cost. */
const MOST_GROWTH = 4;

/**
 * An iterative method must explain each line integral by the pixels it has. Whatever lies outside
 * its grid, in a truncated scan or around a zoomed image, is piled up along the border as a bright
 * rim. Solving on this larger grid and cropping gives that matter somewhere to go.
 */
export function padGrid(scan: Scan, room = roomFor(scan)): PaddedScan {
  const { geometry } = scan;
  const { width, height } = geometry;
  const side = paddedSide(geometry, room);
  const [left, top] = [width, height].map((length) => Math.max(0, Math.floor((side - length) / 2)));
  const padded = { ...geometry, width: width + 2 * left, height: height + 2 * top };
  // Around an oblong image even a square that clears the source can reach it with a corner.
  if (!clearsSource(padded)) return { scan, crop: (image) => image.slice() };
  return {
    scan: { ...scan, geometry: padded, truth: undefined },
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

/** In pixels. `room` is in fields of view. */
export function paddedSide(geometry: Geometry, room = 1.5): number {
  return Math.min(
    (2 * room * fieldRadius(geometry)) / geometry.pixelSize,
    MOST_GROWTH * Math.max(geometry.width, geometry.height),
    largestSide(geometry),
  );
}

/** Whether rays that pass outside the image's inner circle meet the object. */
export function overflowsImage({ geometry, sinogram }: Scan): boolean {
  const { bins, width, height, pixelSize } = geometry;
  const reach = (Math.min(width, height) * pixelSize) / 2 / binSizeAtAxis(geometry);
  const means = columnMeans(sinogram, bins);
  const [, highest] = extent(means);
  return means.some(
    (mean, bin) => Math.abs(bin - centreOf(geometry)) > reach && mean > 0.1 * highest,
  );
}

/** The padded width in fields of view: more where the views have hardly begun to fall at the ends. */
function roomFor({ geometry: { bins }, sinogram }: Scan): number {
  const means = columnMeans(sinogram, bins);
  const usual = means.reduce((sum, mean) => sum + mean) / bins;
  return Math.min(means[0], means[bins - 1]) > 0.7 * usual ? 2 : 1.5;
}

/** How far from the axis the outermost ray passes. */
export function fieldRadius(geometry: Geometry): number {
  const centre = centreOf(geometry);
  return Math.max(centre + 0.5, geometry.bins - 0.5 - centre) * binSizeAtAxis(geometry);
}

export function largestSide(geometry: Geometry): number {
  if (geometry.beam === 'parallel') return LIMITS.side;
  return Math.min(LIMITS.side, Math.SQRT2 * (geometry.sourceOrigin / geometry.pixelSize - 2));
}

function clearsSource(geometry: Geometry): boolean {
  const reach = (Math.hypot(geometry.width, geometry.height) / 2 + 1) * geometry.pixelSize;
  return geometry.beam === 'parallel' || geometry.sourceOrigin > reach;
}
