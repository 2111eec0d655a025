/** The projectors. To add one, write its footprint and give it a row: see docs/projectors.md. */
import { distance } from './distance.ts';
import { joseph } from './joseph.ts';
import { line } from './line.ts';
import { pixel } from './pixel.ts';
import type { Footprint } from './pixelInView.ts';
import { strip } from './strip.ts';

export interface ProjectorRow {
  /** Its name in a sentence or a menu. */
  label: string;
  /** Whether it can be the forward model R, and not only a backprojector. */
  forward: boolean;
  footprint: Footprint;
  /**
   * Gives a parallel ray on a pixel edge wholly to the pixel right of or below it. Sharing it would
   * make the line projector a better adjoint than it is in toolboxes, and so hide cases in which
   * theirs diverge.
   */
  breaksTies?: boolean;
}

export const PROJECTORS = {
  strip: { label: 'strip', forward: true, footprint: strip },
  line: { label: 'line', forward: true, footprint: line, breaksTies: true },
  joseph: { label: 'Joseph', forward: true, footprint: joseph },
  distance: { label: 'distance-driven', forward: true, footprint: distance },
  // Not a forward model: bins narrower than pixels would fall between the pixels' centres.
  pixel: { label: 'pixel-driven', forward: false, footprint: pixel },
} as const satisfies Record<string, ProjectorRow>;
