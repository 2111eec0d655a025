import { centreOf, direction, type Geometry } from '../geometry.ts';

/**
 * A ray along the grid sees a pixel's edge as a ramp this wide, in pixels, and not as a step, so
 * rounding can neither drop nor double a ray on an edge. The fan's ramp is wider because its fast
 * paths place rays in float32, to about 2⁻¹¹ pixels in the largest image.
 */
export const EDGE_RAMP = { parallel: 2 ** -22, fan: 2 ** -10 } as const;

/** A ray as one pixel sees it, in pixel widths. */
export interface Ray {
  /** Its signed distance from the pixel's centre. */
  offset: number;
  /** The shadows that the pixel's two sides cast across it. */
  long: number;
  short: number;
}

/** The matrix entry of one pixel and one bin. It must be zero beyond `pixel.reach`. */
export type Footprint = (pixel: PixelInView, bin: number) => number;

/** One pixel as one view sees it: all that a projector's weights are made from. */
export class PixelInView {
  readonly geometry: Geometry;
  /** Where its centre falls on the detector, in bins. */
  position = 0;
  /** Bins per pixel width, across the ray through its centre. */
  density = 0;
  /** Its distance from the source along the central ray, over the axis' distance; 1 if parallel. */
  depth = 1;
  /** No ray further than this many bins from `position` passes within a pixel width of it. */
  reach = 0;
  /** The bins, in rising order, of a fan's rays that run along the grid's diagonals. */
  readonly diagonals: number[] = [];

  private readonly cos: number;
  private readonly sin: number;
  /** Its centre along the detector and along the beam, in pixels. */
  private across = 0;
  private along = 0;

  constructor(geometry: Geometry, view: number) {
    this.geometry = geometry;
    [this.cos, this.sin] = direction(geometry.anglesDeg[view]);
    if (geometry.beam === 'fan') {
      const slope = (this.sin - this.cos) / (this.sin + this.cos);
      const focal = geometry.sourceDetector / geometry.binSize;
      this.diagonals = [slope, -1 / slope]
        .map((each) => centreOf(geometry) + focal * each)
        .toSorted((a, b) => a - b);
    }
  }

  moveTo(row: number, column: number): void {
    const { geometry, cos, sin } = this;
    const { width, height, pixelSize, binSize } = geometry;
    const fan = geometry.beam === 'fan' ? geometry : undefined;
    const x = column - (width - 1) / 2;
    const y = (height - 1) / 2 - row;
    this.across = x * cos + y * sin;
    this.along = y * cos - x * sin;
    const distance = fan ? fan.sourceOrigin + this.along * pixelSize : 1;
    const magnification = fan ? fan.sourceDetector / distance : 1;
    const obliquity = fan ? Math.hypot(1, (this.across * pixelSize) / distance) : 1;
    this.depth = fan ? distance / fan.sourceOrigin : 1;
    this.position = centreOf(geometry) + (this.across * pixelSize * magnification) / binSize;
    this.density = (pixelSize * magnification * obliquity) / binSize;
    // The 3 leaves room for a pixel next to the source, whose near side is magnified far more than
    // its centre. A bound that is too wide costs only time.
    this.reach = 1 + this.density * (fan ? 3 * obliquity : 1);
  }

  /** The ray that meets the detector at `bin`, which need not be whole. */
  ray(bin: number): Ray {
    const { geometry, cos, sin } = this;
    const fan = geometry.beam === 'fan' ? geometry : undefined;
    const u = (bin - centreOf(geometry)) * geometry.binSize;
    const slope = fan ? u / fan.sourceDetector : 0;
    const length = Math.sqrt(1 + slope * slope);
    const atAxis = (fan ? slope * fan.sourceOrigin : u) / geometry.pixelSize;
    const nx = Math.abs(cos + slope * sin) / length;
    const ny = Math.abs(sin - slope * cos) / length;
    const long = Math.max(nx, ny);
    return {
      offset: (atAxis + slope * this.along - this.across) / length,
      long,
      short: Math.max(Math.min(nx, ny), (fan ? EDGE_RAMP.fan : EDGE_RAMP.parallel) * long),
    };
  }
}

/** The weight of linear interpolation at the distance t. */
export function hat(t: number): number {
  return Math.max(0, 1 - Math.abs(t));
}
