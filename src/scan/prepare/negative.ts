import { extent, quantile } from '../../core/vector.ts';
import type { Prepared } from './lineIntegrals.ts';
import { binColumns, fewerViews, mean, median, noiseOf, viewOf, type Plane } from './plane.ts';

/** Fringes, stripes and drift take line integrals below zero by less than this share of their peak. */
const DEPTH = 0.25;

/** Emission has no sign, and counts with no flat fall below zero wherever the beam is uneven. */
export function showsNegative({ kind, exposure, plane }: Prepared): boolean {
  return kind !== 'emission' && !(kind === 'counts' && !exposure?.openBeam) && isNegative(plane);
}

/** Whether much of the object lies below zero: its views do as a whole, or many do in some part. */
export function isNegative(whole: Plane): boolean {
  if (whole.columns < 8) return false;
  const sample = fewerViews(whole, 64);
  const factor = Math.ceil(whole.columns / 64);
  const plane = binColumns(sample, factor);
  const noise = noiseOf(sample) / Math.sqrt(factor);
  const views = Array.from({ length: plane.views }, (_, view) => viewOf(plane, view));
  const [lows, highs] = [0, 1].map((end) => views.map((view) => extent(view)[end]));
  const peak = Math.max(median(highs), -median(lows));

  const level = mean(plane.values);
  const beyondNoise = -level > (6 * noise) / Math.sqrt(plane.values.length);
  if (beyondNoise && -level > 0.05 * peak) return true;
  // A beam that is brighter than the flat lowers the whole view, and its ends with it.
  const dips = views.map((view, k) => Math.min(0, view[0], view[view.length - 1]) - lows[k]);
  return quantile(dips, 0.75) > Math.max(DEPTH * peak, 6 * noise);
}
