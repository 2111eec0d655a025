/**
 * The method of Feldkamp, Davis and Kress, "Practical cone-beam algorithm". Each row of the detector
 * is weighted and filtered as a fan's sinogram is, so short scans and offset detectors carry over.
 */
import { fillMasked } from '../fillMasked.ts';
import { centreOf } from '../geometry.ts';
import type { Measurements } from '../scan.ts';
import { centreRowOf, planeOf, type ConeGeometry } from '../volume/geometry.ts';
import type { FbpWindow } from './rampFilter.ts';
import { rayWeights } from './rayWeights.ts';
import { viewWeigher, widenedDetector, type WeightedViews } from './weightedViews.ts';

/** What the filtered rows are backprojected with. They reach to the volume's corners. */
export function fdkGeometry(geometry: ConeGeometry): ConeGeometry {
  const { bins, centre } = widenedDetector(planeOf(geometry), true);
  return { ...geometry, bins, centre };
}

/** A fan's weights hold the cosine of a ray's angle within the plane, and this adds that out of it. */
export function rowWeigher(geometry: ConeGeometry, window: FbpWindow) {
  const { bins, binSize, rowSize, sourceDetector, anglesDeg } = geometry;
  const plane = planeOf(geometry);
  const weighted = viewWeigher(plane, window, true);
  const weigh = rayWeights(plane);
  const inPlane = anglesDeg.map((_, view) => {
    const weights = new Float64Array(bins);
    weigh(view, weights);
    return weights;
  });
  const runs = new Float64Array(bins).map(
    (_, bin) => ((bin - centreOf(geometry)) * binSize) ** 2 + sourceDetector ** 2,
  );
  return (data: Measurements, row: number): WeightedViews => {
    const rise = ((row - centreRowOf(geometry)) * rowSize) ** 2;
    const cosines = runs.map((run) => Math.sqrt(run / (run + rise)));
    return weighted(fillMasked(data, bins), (view, out) => {
      const weights = inPlane[view];
      for (let bin = 0; bin < bins; bin++) out[bin] = weights[bin] * cosines[bin];
    });
  };
}
