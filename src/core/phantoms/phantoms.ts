import { direction } from '../geometry.ts';
import { LIMITS } from '../limits.ts';
import { integerIn, oneOf, validate } from '../validate.ts';
import { isVolume, shapeOf, type AnyGeometry } from '../volume/geometry.ts';
import { lowContrastDiscs, resolutionRods, sheppLogan, slopes, type Ellipse } from './ellipses.ts';
import { sheppLoganHead, voxelise, type Ellipsoid } from './ellipsoids.ts';
import { projectEllipsoids } from './ellipsoidShadows.ts';
import { projectEllipses } from './lineIntegrals.ts';

export const PHANTOMS = ['shepp-logan', 'resolution', 'low-contrast', 'slopes'] as const;
export type PhantomName = (typeof PHANTOMS)[number];

const BUILDERS: Record<PhantomName, () => Ellipse[]> = {
  'shepp-logan': sheppLogan,
  resolution: resolutionRods,
  'low-contrast': lowContrastDiscs,
  slopes,
};

export function phantomEllipses(name: PhantomName): Ellipse[] {
  return BUILDERS[validate(oneOf(PHANTOMS), name, 'The phantom')]();
}

/** Those that have a 3-D form. */
export const VOLUME_PHANTOMS = ['shepp-logan'] as const;

const VOLUME_BUILDERS: Record<(typeof VOLUME_PHANTOMS)[number], () => Ellipsoid[]> = {
  'shepp-logan': sheppLoganHead,
};

export function phantomEllipsoids(name: PhantomName): Ellipsoid[] {
  return VOLUME_BUILDERS[validate(oneOf(VOLUME_PHANTOMS), name, 'The phantom of a volume')]();
}

/** Such a volume takes 4 GiB. */
const LARGEST_VOLUME = 1024;

/** A size × size × size volume with values in [0, 1], each the mean over its voxel. */
export function drawPhantomVolume(name: PhantomName, size: number): Float32Array<ArrayBuffer> {
  validate(integerIn(1, LARGEST_VOLUME), size, 'The phantom’s size');
  return voxelise(phantomEllipsoids(name), size);
}

/** A size × size image with values in [0, 1], sampled at the pixel centres. */
export function drawPhantom(name: PhantomName, size: number): Float32Array<ArrayBuffer> {
  validate(integerIn(1, LIMITS.side), size, 'The phantom’s size');
  const ellipses = phantomEllipses(name);
  const image = new Float32Array(size * size);
  const line = new Float64Array(size);
  const coordinate = (index: number) => (2 * index + 1) / size - 1;
  for (let row = 0; row < size; row++) {
    line.fill(0);
    for (const { value, rise = 0, x, y, a, b, angleDeg } of ellipses) {
      const dy = -coordinate(row) - y;
      const reach = Math.max(a, b);
      if (Math.abs(dy) > reach) continue;
      const [cos, sin] = direction(angleDeg);
      const first = Math.max(0, Math.floor(((x - reach + 1) * size) / 2));
      const last = Math.min(size - 1, Math.floor(((x + reach + 1) * size) / 2));
      for (let column = first; column <= last; column++) {
        const dx = coordinate(column) - x;
        const u = (dx * cos + dy * sin) / a;
        const v = (dy * cos - dx * sin) / b;
        if (u * u + v * v <= 1) line[column] += value + rise * u;
      }
    }
    // 1 − 0.8 − 0.2 rounds to just below zero.
    for (let column = 0; column < size; column++) {
      image[row * size + column] = Math.max(0, line[column]);
    }
  }
  return image;
}

/**
 * The sinogram of the ellipses themselves, so that data and model share no projector. The phantom
 * fills the largest square in the middle of the geometry's image, or the largest cube in its volume.
 */
export function analyticSinogram(
  name: PhantomName,
  geometry: AnyGeometry,
): Float32Array<ArrayBuffer> {
  const unit = (Math.min(...shapeOf(geometry)) * geometry.pixelSize) / 2;
  if (isVolume(geometry)) return projectEllipsoids(phantomEllipsoids(name), unit, geometry);
  return projectEllipses(phantomEllipses(name), unit, geometry);
}
