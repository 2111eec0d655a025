/**
 * Line integrals of ellipsoids, averaged over each detector pixel, with no voxels involved.
 *
 * Where the ellipsoid is the unit ball, a ray p + t·d is inside for a stretch of t of
 * 2·√((p·d)² − |d|²(|p|² − 1))/|d|².
 */
import { centreOf, direction, sinogramLength } from '../geometry.ts';
import { centreRowOf, centreSliceOf, rowsOf, type VolumeGeometry } from '../volume/geometry.ts';
import type { Ellipsoid } from './ellipsoids.ts';

/** Through a detector pixel, along each of its sides. */
const RAYS = 4;

/** `unit` is the length of 1 in the ellipsoids' coordinates, whose origin is the volume's middle. */
export function projectEllipsoids(
  ellipsoids: readonly Ellipsoid[],
  unit: number,
  geometry: VolumeGeometry,
) {
  const projections = new Float32Array(sinogramLength(geometry));
  const radiograph = new Float64Array(rowsOf(geometry) * geometry.bins);
  geometry.anglesDeg.forEach((angleDeg, view) => {
    radiograph.fill(0);
    for (const ellipsoid of ellipsoids) addShadow(radiograph, ellipsoid, unit, geometry, angleDeg);
    projections.set(radiograph, view * radiograph.length);
  });
  return projections;
}

function addShadow(
  radiograph: Float64Array,
  ellipsoid: Ellipsoid,
  unit: number,
  geometry: VolumeGeometry,
  angleDeg: number,
): void {
  const { bins, binSize, depth, pixelSize } = geometry;
  const cone = geometry.beam === 'cone' ? geometry : undefined;
  const [a, b, c] = [ellipsoid.a * unit, ellipsoid.b * unit, ellipsoid.c * unit];
  // Its centre: along the detector, along the central ray from the source, and up.
  const [cosView, sinView] = direction(angleDeg);
  const across = (ellipsoid.x * cosView + ellipsoid.y * sinView) * unit;
  const along = (ellipsoid.y * cosView - ellipsoid.x * sinView) * unit + (cone?.sourceOrigin ?? 0);
  const up = ellipsoid.z * unit + (centreSliceOf(geometry) - (depth - 1) / 2) * pixelSize;
  const [cos, sin] = direction(ellipsoid.angleDeg - angleDeg);

  // The ray to (u, v) leaves the source with the slopes tilt·(u, v), or runs level from shift·(u, v).
  const [tilt, shift] = cone ? [1 / cone.sourceDetector, 0] : [0, 1];
  const deep = Math.hypot(a * sin, b * cos);
  /** The cells, from the first to before the last, in the shadow of the ellipsoid's bounding box. */
  function shaded(middle: number, half: number, centre: number, size: number, count: number) {
    const ends = [along - deep, along + deep].flatMap((far) =>
      [middle - half, middle + half].map((end) => centre + end / (far * tilt + shift) / size),
    );
    const [first, last] = [Math.min(...ends), Math.max(...ends)].map(Math.round);
    return [Math.max(0, first), Math.min(count, last + 1)];
  }
  const [centre, centreRow] = [centreOf(geometry), centreRowOf(geometry)];
  const rowSize = cone?.rowSize ?? pixelSize;
  const [firstBin, endBin] = shaded(across, Math.hypot(a * cos, b * sin), centre, binSize, bins);
  const [firstRow, endRow] = shaded(-up, c, centreRow, rowSize, rowsOf(geometry));

  const weight = (2 * ellipsoid.value) / RAYS ** 2;
  for (let j = firstBin * RAYS; j < endBin * RAYS; j++) {
    const u = ((j + 0.5) / RAYS - 0.5 - centre) * binSize;
    const [aside, slope] = [shift * u - across, tilt * u];
    const [px, py] = [(aside * cos - along * sin) / a, (-along * cos - aside * sin) / b];
    const [dx, dy] = [(slope * cos + sin) / a, (cos - slope * sin) / b];
    const bin = Math.floor(j / RAYS);
    for (let i = firstRow * RAYS; i < endRow * RAYS; i++) {
      const v = (centreRow + 0.5 - (i + 0.5) / RAYS) * rowSize;
      const pz = (shift * v - up) / c;
      const dz = (tilt * v) / c;
      const pd = px * dx + py * dy + pz * dz;
      const dd = dx * dx + dy * dy + dz * dz;
      const square = pd * pd - dd * (px * px + py * py + pz * pz - 1);
      if (square <= 0) continue;
      const obliquity = 1 + slope * slope + tilt * v * tilt * v;
      radiograph[Math.floor(i / RAYS) * bins + bin] +=
        (weight * Math.sqrt(square * obliquity)) / dd;
    }
  }
}
