/**
 * The matrix entries of every projector: what one pixel gives to the bins of one view.
 * This is the definition that all back ends are tested against.
 */
import { direction, type Geometry } from '../geometry.ts';
import { EDGE_RAMP, PixelInView } from '../projectors/pixelInView.ts';
import { KERNELS, type Kernel } from './operator.ts';

/** How far, in pixels, a view's rays are moved right and down to break ties on pixel edges. */
export function edgeNudge(geometry: Geometry, kernel: Kernel, cos: number, sin: number): number {
  const alongGrid = geometry.beam === 'parallel' && (cos === 0 || sin === 0);
  return alongGrid && KERNELS[kernel].breaksTies ? EDGE_RAMP.parallel : 0;
}

export type Visitor = (bin: number, weight: number) => void;

/** Returns a function that visits the bins which the pixel at (row, column) reaches in `view`. */
export function viewFootprints(geometry: Geometry, kernel: Kernel, view: number) {
  const { footprint } = KERNELS[kernel];
  const nudge = edgeNudge(geometry, kernel, ...direction(geometry.anglesDeg[view]));
  const pixel = new PixelInView(geometry, view);
  return (row: number, column: number, visit: Visitor): void => {
    pixel.moveTo(row - nudge, column - nudge);
    const last = Math.min(geometry.bins - 1, Math.floor(pixel.position + pixel.reach));
    for (let bin = Math.max(0, Math.ceil(pixel.position - pixel.reach)); bin <= last; bin++) {
      const weight = footprint(pixel, bin);
      if (weight !== 0) visit(bin, weight);
    }
  };
}
