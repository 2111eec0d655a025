/**
 * Filtered backprojection for parallel and flat fan beams (Kak and Slaney, "Principles of
 * Computerized Tomographic Imaging", chapter 3). The image is attenuation per unit of pixelSize.
 */
import { checkMeasurements } from '../checkMeasurements.ts';
import { fillMasked } from '../fillMasked.ts';
import { binSizeAtAxis, centreOf, sinogramLength, type Geometry } from '../geometry.ts';
import { applyAdjoint, type ProjectorFactory } from '../operators/operator.ts';
import { createViewFilter, fftLength } from '../operators/viewFilter.ts';
import { parseGeometry } from '../parseGeometry.ts';
import type { Scan } from '../scan.ts';
import { oneOf, validate } from '../validate.ts';
import { extent } from '../vector.ts';
import { extendView, roomToExtend } from './extendView.ts';
import { FBP_WINDOWS, rampSpectrum, type FbpWindow } from './rampFilter.ts';
import { rayWeights } from './rayWeights.ts';

export { FBP_WINDOWS, type FbpWindow } from './rampFilter.ts';

export interface FbpOptions {
  /**
   * A filtered view has negative tails beyond the detector, and pixels outside the field of view
   * need them to come out as zero; without them they are grey. Published fan-beam reconstructions
   * have the grey corners, so to compare with those the default is true in parallel beam only.
   * Nothing inside the field of view depends on this.
   */
  clearCorners?: boolean;
}

/** Values that the mask leaves out are interpolated from their neighbours. */
export function fbp(
  scan: Scan,
  projector: ProjectorFactory,
  window: FbpWindow = 'ram-lak',
  { clearCorners = scan.geometry.beam === 'parallel' }: FbpOptions = {},
): Float32Array {
  const geometry = parseGeometry(scan.geometry);
  validate(oneOf(FBP_WINDOWS), window, 'The window');
  checkMeasurements(scan, sinogramLength(geometry), geometry.bins);
  const sinogram = fillMasked(scan, geometry.bins);
  const { bins, anglesDeg, pixelSize } = geometry;
  const spacing = binSizeAtAxis(geometry);
  const peak = Math.max(...extent(sinogram).map(Math.abs));

  const [before, after] = margins(geometry, clearCorners);
  const wide = before + bins + after;
  const room = roomToExtend(sinogram, bins, peak);
  const first = Math.max(before, room);
  const length = first + bins + Math.max(after, room);
  const farthestTap = bins + room + Math.max(before, after);
  const spectrum = rampSpectrum(fftLength(2 * farthestTap), window, pixelSize / spacing);
  const filter = createViewFilter(spectrum, length);

  const weigh = rayWeights(geometry);
  const weights = new Float64Array(bins);
  const filtered = new Float32Array(anglesDeg.length * wide);
  // The filter takes two views for the price of one.
  const pair = new Float64Array(2 * length);
  for (let view = 0; view < anglesDeg.length; view += 2) {
    const rows = [pair.subarray(0, length), pair.subarray(length)];
    if (view + 1 === anglesDeg.length) rows.pop();
    pair.fill(0);
    rows.forEach((row, k) => {
      row.set(sinogram.subarray((view + k) * bins, (view + k + 1) * bins), first);
      extendView(row, first, bins, peak);
      weigh(view + k, weights);
      for (let j = 0; j < length; j++) {
        row[j] *= weights[Math.min(bins - 1, Math.max(0, j - first))] / spacing;
      }
    });
    filter(pair, pair);
    rows.forEach((row, k) => {
      filtered.set(row.subarray(first - before, first + bins + after), (view + k) * wide);
    });
  }
  const widened = { ...geometry, bins: wide, centre: centreOf(geometry) + before };
  return applyAdjoint(projector(widened, 'fbp'), filtered);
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
