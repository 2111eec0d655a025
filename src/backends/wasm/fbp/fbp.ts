/** FBP in WebAssembly: by gridding where that pays, and otherwise view by view. */
import type { WeightedViews } from '../../../core/fbp/weightedViews.ts';
import { imageLength, type Geometry } from '../../../core/geometry.ts';
import { applyAdjoint, type ProjectorFactory } from '../../../core/operators/operator.ts';
import { filterViews } from './filter.ts';
import { griddedFbp, griddingLengths } from './gridding.ts';

/** Below this many pixels × views, backprojection takes a few hundredths of a second. */
const LEAST_WORK = 1e8;
/** Measured costs, in pixels × views: of planning a bin, and of gridding a term and a cell. */
const COST = { bin: 100, term: 40, cell: 25 };
/** Along a longer series the rounding of each step would add up. No detector needs one. */
const LONGEST_PERIOD = 2 ** 15;

export function suitsGridding(geometry: Geometry): boolean {
  const views = geometry.anglesDeg.length;
  const work = imageLength(geometry) * views;
  if (geometry.beam !== 'parallel' || work < LEAST_WORK) return false;
  const { period, across, down } = griddingLengths(geometry);
  const gridding = COST.term * views * period + COST.cell * across * down;
  return period <= LONGEST_PERIOD && gridding < work + COST.bin * views * geometry.bins;
}

export function wasmFbp(views: WeightedViews, projector: ProjectorFactory): Float32Array {
  return suitsGridding(views.geometry)
    ? griddedFbp(views)
    : applyAdjoint(projector(views.geometry, 'fbp'), filterViews(views));
}
