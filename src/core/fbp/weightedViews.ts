/** The first half of FBP: the views as the ramp filter takes them. */
import { binSizeAtAxis, centreOf, type Geometry } from '../geometry.ts';
import { fftLength } from '../operators/viewFilter.ts';
import { extent, type Vector } from '../vector.ts';
import { extendView, roomToExtend } from './extendView.ts';
import { rampSpectrum, type FbpWindow } from './rampFilter.ts';
import { rayWeights } from './rayWeights.ts';

/** Views that are continued past the detector and weighted. They are made one at a time. */
export interface WeightedViews {
  /** The values in a row, which holds one view. */
  length: number;
  /** Writes a view to a row of zeros. */
  write(view: number, row: Vector): void;
  /** Of the filter, as `createViewFilter` takes it. */
  spectrum: Float64Array;
  /** What the filtered views are backprojected with. Its detector is wider than the scan's. */
  geometry: Geometry;
  /** Where that detector begins in a row. */
  start: number;
}

export function weightedViews(
  sinogram: Float32Array,
  geometry: Geometry,
  window: FbpWindow,
  clearCorners: boolean,
): WeightedViews {
  return viewWeigher(geometry, window, clearCorners)(sinogram, rayWeights(geometry));
}

/** For any number of sinograms of one geometry. `weigh` writes the weights of a view's bins. */
export function viewWeigher(geometry: Geometry, window: FbpWindow, clearCorners: boolean) {
  const { bins, pixelSize } = geometry;
  const spacing = binSizeAtAxis(geometry);
  const [before, after] = margins(geometry, clearCorners);
  const spectra: Record<number, Float64Array> = {};
  const weights = new Float64Array(bins);
  return (
    sinogram: Float32Array,
    weigh: (view: number, out: Float64Array) => void,
  ): WeightedViews => {
    const peak = Math.max(...extent(sinogram).map(Math.abs));
    const room = roomToExtend(sinogram, bins, peak);
    const first = Math.max(before, room);
    const length = fftLength(2 * (bins + room + Math.max(before, after)));
    return {
      length: first + bins + Math.max(after, room),
      write(view, row) {
        row.set(sinogram.subarray(view * bins, (view + 1) * bins), first);
        extendView(row, first, bins, peak);
        weigh(view, weights);
        applyWeights(row, first, room, weights, 1 / spacing);
      },
      spectrum: (spectra[length] ??= rampSpectrum(length, window, pixelSize / spacing)),
      geometry: widenedDetector(geometry, clearCorners),
      start: first - before,
    };
  };
}

export function widenedDetector(geometry: Geometry, toCorners: boolean): Geometry {
  const [before, after] = margins(geometry, toCorners);
  return { ...geometry, bins: before + geometry.bins + after, centre: centreOf(geometry) + before };
}

/** The `room` values past either end of the detector have the weight of that end. */
function applyWeights(row: Vector, first: number, room: number, weights: Vector, gain: number) {
  const bins = weights.length;
  for (let bin = 0; bin < bins; bin++) row[first + bin] *= gain * weights[bin];
  for (let step = 1; step <= room; step++) {
    row[first - step] *= gain * weights[0];
    row[first + bins - 1 + step] *= gain * weights[bins - 1];
  }
}

/**
 * The bins to add at each end of the detector: enough to be as wide on both sides of the axis, or
 * to reach the corners of the image. The tails have faded after twice the detector's width.
 */
function margins(geometry: Geometry, toCorners: boolean): number[] {
  const radius = (Math.hypot(geometry.width, geometry.height) / 2) * geometry.pixelSize;
  const sine = geometry.beam === 'fan' ? Math.min(0.99, radius / geometry.sourceOrigin) : 0;
  const corner = radius / Math.sqrt(1 - sine * sine) / binSizeAtAxis(geometry);
  const sides = [centreOf(geometry), geometry.bins - 1 - centreOf(geometry)];
  const reach = toCorners ? corner : Math.min(corner, Math.max(...sides) + 1);
  return sides.map((side) => Math.min(2 * geometry.bins, Math.max(0, Math.ceil(reach - side))));
}
