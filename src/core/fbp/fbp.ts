/**
 * Filtered backprojection for parallel and flat fan beams (Kak and Slaney, "Principles of
 * Computerized Tomographic Imaging", chapter 3). The image is attenuation per unit of pixelSize.
 */
import { checkMeasurements } from '../checkMeasurements.ts';
import { fillMasked } from '../fillMasked.ts';
import { sinogramLength } from '../geometry.ts';
import { applyAdjoint, type ProjectorFactory } from '../operators/operator.ts';
import { parseGeometry } from '../parseGeometry.ts';
import type { Scan } from '../scan.ts';
import { oneOf, validate } from '../validate.ts';
import { filterViews } from './filterViews.ts';
import { FBP_WINDOWS, type FbpWindow } from './rampFilter.ts';
import { weightedViews, type WeightedViews } from './weightedViews.ts';

export { FBP_WINDOWS, type FbpWindow } from './rampFilter.ts';

/** A back end's projectors, and its own way to the image if it has a faster one. */
export interface FbpBackend extends ProjectorFactory {
  filterAndBackproject?(views: WeightedViews): Float32Array;
}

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
  projector: FbpBackend,
  window: FbpWindow = 'ram-lak',
  { clearCorners = scan.geometry.beam === 'parallel' }: FbpOptions = {},
): Float32Array {
  const geometry = parseGeometry(scan.geometry);
  validate(oneOf(FBP_WINDOWS), window, 'The window');
  checkMeasurements(scan, sinogramLength(geometry), geometry.bins);
  const sinogram = fillMasked(scan, geometry.bins);
  const views = weightedViews(sinogram, geometry, window, clearCorners);
  return (
    projector.filterAndBackproject?.(views) ??
    applyAdjoint(projector(views.geometry, 'fbp'), filterViews(views))
  );
}
