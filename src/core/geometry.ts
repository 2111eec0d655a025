/**
 * Scan geometry, in the ASTRA toolbox's conventions.
 *
 * An image is row-major with row 0 on top, centred on the rotation axis; x points right, y up.
 * A sinogram is views × bins. At angle t the detector runs along (cos t, sin t) and bin j sits at
 * (j − centre)·binSize. Parallel rays run along (−sin t, cos t). A fan's source is at
 * sourceOrigin·(sin t, −cos t), with its flat detector sourceDetector away from the source.
 */
import { depthOf, rowsOf, type AnyGeometry } from './volume/geometry.ts';

interface Grids {
  width: number;
  height: number;
  pixelSize: number;
  bins: number;
  binSize: number;
  anglesDeg: readonly number[];
  /** The bin, counted from 0, that the rotation axis projects to. Default (bins − 1)/2. */
  centre?: number;
}

export interface ParallelGeometry extends Grids {
  beam: 'parallel';
}

export interface FanGeometry extends Grids {
  beam: 'fan';
  sourceOrigin: number;
  sourceDetector: number;
}

export type Geometry = ParallelGeometry | FanGeometry;

export function centreOf(geometry: AnyGeometry): number {
  return geometry.centre ?? (geometry.bins - 1) / 2;
}

export function imageLength(geometry: AnyGeometry): number {
  return geometry.width * geometry.height * depthOf(geometry);
}

export function sinogramLength(geometry: AnyGeometry): number {
  return geometry.anglesDeg.length * rowsOf(geometry) * geometry.bins;
}

/** The width of a bin as seen at the rotation axis. */
export function binSizeAtAxis(geometry: AnyGeometry): number {
  return geometry.beam === 'fan' || geometry.beam === 'cone'
    ? (geometry.binSize * geometry.sourceOrigin) / geometry.sourceDetector
    : geometry.binSize;
}

/** Cosine and sine, exact at multiples of 90° so that rays along the grid stay on it. */
export function direction(angleDeg: number): [cos: number, sin: number] {
  const quarters = Math.round(angleDeg / 90);
  const rest = ((angleDeg - 90 * quarters) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(rest), Math.sin(rest)];
  const turned = [cos, -sin, -cos, sin];
  return [turned[quarters & 3], turned[(quarters + 3) & 3]];
}

/** `views` equal steps from `startDeg`; `endDeg` itself is left out unless `inclusive`. */
export function equispacedAngles(
  views: number,
  startDeg = 0,
  endDeg = 180,
  inclusive = false,
): number[] {
  const steps = inclusive ? Math.max(views - 1, 1) : views;
  return Array.from({ length: views }, (_, i) => startDeg + ((endDeg - startDeg) * i) / steps);
}

/** Each view follows the last by the golden section of the range. */
export function goldenAngles(views: number, rangeDeg = 180): number[] {
  const section = (Math.sqrt(5) - 1) / 2;
  return Array.from({ length: views }, (_, i) => ((i * section) % 1) * rangeDeg);
}

/** The cost of a projection, in pixels × views of a parallel beam. Other beams cost more for each. */
export function workOf(geometry: AnyGeometry): number {
  const each = { parallel: 1, fan: 6, stack: 3, cone: 3 }[geometry.beam];
  return imageLength(geometry) * geometry.anglesDeg.length * each;
}
