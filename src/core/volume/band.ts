/**
 * A thin stand-in for a cone, on which the ramp's norm is measured. Views agree most with each other
 * about the source's plane, so the norm is at its largest there, but for the rays' greater length.
 */
import type { Geometry } from '../geometry.ts';
import { centreRowOf, partOf, rowsPerSlice, type AnyGeometry } from './geometry.ts';
import { radiiOf, rowsSeeing } from './reach.ts';

/** It is this many slices thick, or rows if those are higher. `EDGES` makes up for its two faces. */
const THICKNESS = 8;
const EDGES = 1.08;

/** `plane` is that of the geometry, or a coarse copy. The geometry's norm is at most `gain` times the band's. */
export function bandOf(
  geometry: AnyGeometry,
  plane: Geometry,
): { band: AnyGeometry; gain: number } {
  if (geometry.beam !== 'cone' || plane.beam !== 'fan') return { band: plane, gain: 1 };
  const { rows, rowSize, pixelSize, sourceDetector } = geometry;
  const depth = Math.ceil(THICKNESS * Math.max(1, 1 / rowsPerSlice(geometry)));
  const scaled = (rowSize * plane.pixelSize) / pixelSize;
  const thin = { ...plane, beam: 'cone', depth, rows: 1, rowSize: scaled } as const;
  const seeing = rowsSeeing(thin, [0, depth], radiiOf(thin).cylinder);
  const farthest = Math.max(centreRowOf(geometry), rows - 1 - centreRowOf(geometry)) * rowSize;
  return {
    band: partOf(thin, [0, depth], seeing),
    gain: EDGES * (1 + (farthest / sourceDetector) ** 2),
  };
}
