/**
 * The centre of a truncated half turn. Only where the last views meet the mirror image of the first
 * is anything measured twice, so both ends of the scan are carried on to one angle and matched.
 */
import { angularCoverage, wrap } from '../../core/fbp/viewWeights.ts';
import type { Plane } from '../prepare/plane.ts';
import type { Estimate } from './estimate.ts';
import { centreByOpposites } from './opposites.ts';

/** One pair of views can match by chance over a short overlap, so the search is narrower. */
const MARGIN = 0.12;
/** Views cannot be carried across a wider gap. */
const WIDEST_GAP_DEG = 16;

/** Two opposite views, one carried on from each end of the scan, and how far they were carried. */
export function seamOf(plane: Plane, anglesDeg: readonly number[]) {
  const { wedges, stepDeg } = angularCoverage(anglesDeg, 360);
  const [wedge] = wedges.toSorted((a, b) => b.lengthDeg - a.lengthDeg);
  if (!wedge) return undefined;
  const gapDeg = wedge.lengthDeg + stepDeg - 180;
  if (gapDeg > WIDEST_GAP_DEG) return undefined;
  const meeting = wedge.startDeg + (wedge.lengthDeg - 180) / 2;
  const ends = [meeting, meeting + 180].map((angle) => viewAt(plane, anglesDeg, angle));
  return { ends, carriedDeg: Math.max(gapDeg, stepDeg) };
}

export function centreBySeam(plane: Plane, anglesDeg: readonly number[]): Estimate | undefined {
  const seam = seamOf(plane, anglesDeg);
  if (!seam) return undefined;
  // A straight line follows a feature only while it moves by less than its width.
  const blur = Math.round((seam.carriedDeg * (Math.PI / 180) * plane.columns) / 4);
  const ends = seam.ends.map((end) => boxBlur(end, blur));
  const columns = ends[0].length;
  if (columns < 8) return undefined;
  const pair = { values: Float32Array.from([...ends[0], ...ends[1]]), views: 2, columns };
  const match = centreByOpposites(pair, [0, 180], 0, MARGIN);
  // The carrying is trusted to a tenth of the blur.
  return { ...match, centre: match.centre + blur, error: Math.hypot(match.error, blur / 10) };
}

/** The least-squares line through the three nearest views, column by column. */
function viewAt({ values, columns }: Plane, anglesDeg: readonly number[], angleDeg: number) {
  const near = anglesDeg
    .map((angle, view) => ({ view, offset: wrap(angle - angleDeg + 180, 360) - 180 }))
    .toSorted((a, b) => Math.abs(a.offset) - Math.abs(b.offset))
    .slice(0, 3);
  const mean = near.reduce((sum, { offset }) => sum + offset, 0) / near.length;
  const scatter = near.reduce((sum, { offset }) => sum + (offset - mean) ** 2, 0);
  const out = new Float64Array(columns);
  for (const { view, offset } of near) {
    const weight =
      1 / near.length - (scatter > 0.1 * mean * mean ? (mean * (offset - mean)) / scatter : 0);
    for (let j = 0; j < columns; j++) out[j] += weight * values[view * columns + j];
  }
  return out;
}

/** Means over 2·reach + 1 values, wherever there are that many. */
function boxBlur(values: Float64Array, reach: number): Float64Array {
  const width = 2 * reach + 1;
  return Float64Array.from(
    { length: Math.max(0, values.length - 2 * reach) },
    (_, j) => values.subarray(j, j + width).reduce((sum, value) => sum + value) / width,
  );
}
