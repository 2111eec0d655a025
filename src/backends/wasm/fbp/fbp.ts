/** FBP in WebAssembly: by gridding where that pays, and otherwise view by view. */
import type { WeightedViews } from '../../../core/fbp/weightedViews.ts';
import { imageLength, type Geometry } from '../../../core/geometry.ts';
import { applyAdjoint, type ProjectorFactory } from '../../../core/operators/operator.ts';
import { filterViews } from './filter.ts';
import { griddedFbp, griddingLengths } from './gridding.ts';

/** Below this many pixels × views, backprojection takes a few hundredths of a second. */
const LEAST_WORK = 1e8;
/** The measured costs of gridding, in pixels × views of a backprojection. */
const COST = { perTerm: 40, perCell: 30 };

export function suitsGridding(geometry: Geometry): boolean {
  const views = geometry.anglesDeg.length;
  const work = imageLength(geometry) * views;
  if (geometry.beam !== 'parallel' || work < LEAST_WORK) return false;
  const { period, across, down } = griddingLengths(geometry);
  return COST.perTerm * views * period + COST.perCell * across * down < work;
}

export function wasmFbp(views: WeightedViews, projector: ProjectorFactory): Float32Array {
  return suitsGridding(views.geometry)
    ? griddedFbp(views)
    : applyAdjoint(projector(views.geometry, 'fbp'), filterViews(views));
}
