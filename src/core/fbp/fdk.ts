/**
 * The method of Feldkamp, Davis and Kress, "Practical cone-beam algorithm". Each row of the detector
 * is weighted and filtered as a fan's sinogram is, so short scans and offset detectors carry over.
 */
import { fillMasked } from '../fillMasked.ts';
import { centreOf } from '../geometry.ts';
import type { Measurements } from '../scan.ts';
import { centreRowOf, planeOf, type ConeGeometry } from '../volume/geometry.ts';
import type { FbpWindow } from './rampFilter.ts';
import { widenedDetector, weightedViews, type WeightedViews } from './weightedViews.ts';

/** What the filtered rows are backprojected with. They reach to the volume's corners. */
export function fdkGeometry(geometry: ConeGeometry): ConeGeometry {
  const { bins, centre } = widenedDetector(planeOf(geometry), true);
  return { ...geometry, bins, centre };
}

/** A fan's weights hold the cosine of a ray's angle within the plane, and this adds that out of it. */
export function weightedRow(
  data: Measurements,
  geometry: ConeGeometry,
  row: number,
  window: FbpWindow,
): WeightedViews {
  const { bins, binSize, rowSize, sourceDetector } = geometry;
  const rise = (row - centreRowOf(geometry)) * rowSize;
  const cosines = new Float64Array(bins).map((_, bin) => {
    const run = Math.hypot((bin - centreOf(geometry)) * binSize, sourceDetector);
    return run / Math.hypot(run, rise);
  });
  return weightedViews(fillMasked(data, bins), planeOf(geometry), window, true, cosines);
}
