/**
 * Scan geometry, in the ASTRA toolbox's conventions.
 *
 * An image is row-major with row 0 on top, centred on the rotation axis; x points right, y up.
 * A sinogram is views × bins. At angle t the detector runs along (cos t, sin t) and bin j sits at
 * (j − centre)·binSize. Parallel rays run along (−sin t, cos t). A fan's source is at
 * sourceOrigin·(sin t, −cos t), with its flat detector sourceDetector away from the source.
 */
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

export function centreOf(geometry: Geometry): number {
  return geometry.centre ?? (geometry.bins - 1) / 2;
}

export function imageLength(geometry: Geometry): number {
  return geometry.width * geometry.height;
}

export function sinogramLength(geometry: Geometry): number {
  return geometry.anglesDeg.length * geometry.bins;
}

/** The width of a bin as seen at the rotation axis. */
export function binSizeAtAxis(geometry: Geometry): number {
  return geometry.beam === 'fan'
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

/** The cost of a projection, in pixels × views of a parallel beam. A fan's strip costs more for each. */
export function workOf(geometry: Geometry): number {
  return imageLength(geometry) * geometry.anglesDeg.length * (geometry.beam === 'fan' ? 6 : 1);
}
