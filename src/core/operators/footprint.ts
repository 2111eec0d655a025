/**
 * The matrix entries of every projector: what one pixel gives to the bins of one view.
 * This is the definition that all back ends are tested against.
 */
import { centreOf, direction, type Geometry } from '../geometry.ts';
import type { Kernel } from './operator.ts';

/**
 * A ray along the grid sees a pixel's edge as a ramp this wide, in pixels, and not as a step, so
 * rounding can neither drop nor double a ray on an edge. The fan's ramp is wider because its fast
 * paths place rays in float32.
 */
export const EDGE_RAMP = { parallel: 2 ** -22, fan: 2 ** -10 } as const;

/**
 * How far, in pixels, a view's rays are moved right and down. A parallel line on an edge then lies
 * wholly in the pixel right of or below it. Sharing it would make the line projector a better
 * adjoint than it is in toolboxes, and so hide cases in which theirs diverge.
 */
export function edgeNudge(geometry: Geometry, kernel: Kernel, cos: number, sin: number): number {
  const alongGrid = cos === 0 || sin === 0;
  return kernel === 'line' && geometry.beam === 'parallel' && alongGrid ? EDGE_RAMP.parallel : 0;
}

export type Visitor = (bin: number, weight: number) => void;

/** Returns a function that visits the bins which the pixel at (row, column) reaches in `view`. */
export function viewFootprints(geometry: Geometry, kernel: Kernel, view: number) {
  const { width, height, pixelSize, bins, binSize } = geometry;
  const [cos, sin] = direction(geometry.anglesDeg[view]);
  const centre = centreOf(geometry);
  const fan = geometry.beam === 'fan' ? geometry : undefined;
  const ramp = EDGE_RAMP[geometry.beam];
  const nudge = edgeNudge(geometry, kernel, cos, sin);

  // The pixel's centre along the detector and along the beam; lengths in pixels from here on.
  let across = 0;
  let along = 0;
  // A ray as that pixel sees it: its signed distance, and the sides of the pixel's shadow.
  const ray = { offset: 0, long: 0, short: 0 };
  function aim(bin: number): void {
    const u = (bin - centre) * binSize;
    const slope = fan ? u / fan.sourceDetector : 0;
    const length = Math.sqrt(1 + slope * slope);
    const atAxis = (fan ? slope * fan.sourceOrigin : u) / pixelSize;
    const nx = Math.abs(cos + slope * sin) / length;
    const ny = Math.abs(sin - slope * cos) / length;
    ray.offset = (atAxis + slope * along - across) / length;
    ray.long = Math.max(nx, ny);
    ray.short = Math.max(Math.min(nx, ny), ramp * ray.long);
  }
  function areaBefore(bin: number): number {
    aim(bin);
    const { offset, long, short } = ray;
    return (softRamp(offset + long / 2, short) - softRamp(offset - long / 2, short)) / long;
  }

  return (row: number, column: number, visit: Visitor): void => {
    const x = column - (width - 1) / 2 - nudge;
    const y = (height - 1) / 2 - row + nudge;
    across = x * cos + y * sin;
    along = y * cos - x * sin;
    const depth = fan ? fan.sourceOrigin + along * pixelSize : 1;
    const magnification = fan ? fan.sourceDetector / depth : 1;
    const obliquity = fan ? Math.hypot(1, (across * pixelSize) / depth) : 1;
    const position = centre + (across * pixelSize * magnification) / binSize;
    // Bins per pixel width, across the ray. The strip takes it as constant over one pixel.
    const density = (pixelSize * magnification * obliquity) / binSize;
    const reach = 1 + density * (fan ? 3 * obliquity : 1);

    const last = Math.min(bins - 1, Math.floor(position + reach));
    for (let bin = Math.max(0, Math.ceil(position - reach)); bin <= last; bin++) {
      let weight: number;
      if (kernel === 'strip') {
        weight = pixelSize * density * (areaBefore(bin + 0.5) - areaBefore(bin - 0.5));
      } else if (kernel === 'line') {
        aim(bin);
        const inside = (ray.long / 2 - Math.abs(ray.offset)) / ray.short + 0.5;
        weight = (pixelSize / ray.long) * Math.min(1, Math.max(0, inside));
      } else if (kernel === 'joseph') {
        aim(bin);
        weight = (pixelSize / ray.long) * hat(ray.offset / ray.long);
      } else if (kernel === 'pixel') {
        weight = pixelSize * density * hat(bin - position);
      } else {
        weight = (fan ? (fan.sourceOrigin / depth) ** 2 : 1) * hat(bin - position);
      }
      if (weight !== 0) visit(bin, weight);
    }
  };
}

function hat(t: number): number {
  return Math.max(0, 1 - Math.abs(t));
}

/** max(t, 0), averaged over a window of the given width. */
function softRamp(t: number, width: number): number {
  if (t >= width / 2) return t;
  return t <= -width / 2 ? 0 : (t + width / 2) ** 2 / (2 * width);
}
