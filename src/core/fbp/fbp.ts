/**
 * Filtered backprojection for parallel and flat fan beams (Kak and Slaney, "Principles of
 * Computerized Tomographic Imaging", chapter 3). The image is attenuation per unit of pixelSize.
 */
import { checkMeasurements } from '../checkMeasurements.ts';
import { fillMasked } from '../fillMasked.ts';
import { imageLength, sinogramLength, type Geometry } from '../geometry.ts';
import { applyAdjoint, type ProjectorFactory } from '../operators/operator.ts';
import { parseAnyGeometry } from '../parseGeometry.ts';
import type { Measurements, Scan } from '../scan.ts';
import { oneOf, validate } from '../validate.ts';
import { planeOf, type AnyGeometry, type ConeGeometry } from '../volume/geometry.ts';
import { putRow } from '../volume/lines.ts';
import { rowOfScan } from '../volume/source.ts';
import { fdkGeometry, rowWeigher } from './fdk.ts';
import { filterViews } from './filterViews.ts';
import { FBP_WINDOWS, type FbpWindow } from './rampFilter.ts';
import { weightedViews, type WeightedViews } from './weightedViews.ts';

export { FBP_WINDOWS, type FbpWindow } from './rampFilter.ts';

/** A back end's projectors, and its own way to the image if it has a faster one. */
export interface FbpBackend<G extends AnyGeometry = Geometry> extends ProjectorFactory<G> {
  filterViews?(views: WeightedViews): Float32Array;
  filterAndBackproject?(views: WeightedViews): Float32Array;
}

export interface FbpOptions {
  /**
   * A filtered view has negative tails beyond the detector, and pixels outside the field of view
   * need them to come out as zero; without them they are grey. Published fan-beam reconstructions
   * have the grey corners, so to compare with those the default is false in a fan. FDK always clears them.
   * Nothing inside the field of view depends on this.
   */
  clearCorners?: boolean;
}

/** Values that the mask leaves out are interpolated from their neighbours. In a cone this is FDK. */
export function fbp<G extends AnyGeometry = Geometry>(
  scan: Scan<G>,
  projector: FbpBackend<NoInfer<G>>,
  window: FbpWindow = 'ram-lak',
  { clearCorners = scan.geometry.beam !== 'fan' }: FbpOptions = {},
): Float32Array {
  const geometry = parseAnyGeometry(scan.geometry);
  validate(oneOf(FBP_WINDOWS), window, 'The window');
  checkMeasurements(scan, sinogramLength(geometry), geometry.bins);
  // A back end that takes a volume takes its plane too.
  const backend = projector as FbpBackend<AnyGeometry>;
  if (geometry.beam === 'cone') return fdk({ ...scan, geometry }, backend, window);

  const plane = planeOf(geometry);
  function slice(data: Measurements): Float32Array {
    const views = weightedViews(fillMasked(data, plane.bins), plane, window, clearCorners);
    return (
      backend.filterAndBackproject?.(views) ??
      applyAdjoint(backend(views.geometry, 'fbp'), filterViews(views))
    );
  }
  if (geometry.beam !== 'stack') return slice(scan);
  const volume = new Float32Array(imageLength(geometry));
  for (let row = 0; row < geometry.depth; row++) {
    volume.set(slice(rowOfScan({ ...scan, geometry }, row)), row * imageLength(plane));
  }
  return volume;
}

function fdk(scan: Scan<ConeGeometry>, backend: FbpBackend<AnyGeometry>, window: FbpWindow) {
  const wide = fdkGeometry(scan.geometry);
  const filtered = new Float32Array(sinogramLength(wide));
  const weighted = rowWeigher(scan.geometry, window);
  const filter = backend.filterViews ?? filterViews;
  for (let row = 0; row < wide.rows; row++) {
    putRow(filtered, wide, row, filter(weighted(rowOfScan(scan, row), row)));
  }
  return applyAdjoint(backend(wide, 'fbp'), filtered);
}
