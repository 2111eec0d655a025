/** The projectors that have GPU.js kernels. Any other runs on the host, through the reference. */
import type { ProjectorKind } from '../../../core/operators/operator.ts';
import { thinAdjoint, thinForward } from './thinRays.ts';
import {
  distanceAdjoint,
  parallelStripForward,
  pixelAdjoint,
  stripAdjoint,
  wideForward,
} from './wideRays.ts';

export interface GpuKernels {
  /** The bodies of the two kernels, for a fan or a parallel beam. */
  forward(fan: boolean): string;
  adjoint(fan: boolean): string;
  /** Whether they read `rays`, the table of thinRays.ts. */
  readsRays?: boolean;
  /** The least width of the ramp at a pixel's edge, in pixels, if it is not EDGE_RAMP. */
  ramp?: number;
}

export const GPU_KERNELS: Partial<Record<ProjectorKind, GpuKernels>> = {
  strip: {
    forward: (fan) => (fan ? wideForward(fan, 'strip') : parallelStripForward()),
    adjoint: stripAdjoint,
  },
  line: { forward: thinForward, adjoint: (fan) => thinAdjoint(fan, 'line'), readsRays: true },
  joseph: {
    forward: thinForward,
    adjoint: (fan) => thinAdjoint(fan, 'joseph'),
    readsRays: true,
    ramp: 1,
  },
  distance: { forward: (fan) => wideForward(fan, 'distance'), adjoint: distanceAdjoint },
  pixel: { forward: (fan) => wideForward(fan, 'pixel'), adjoint: pixelAdjoint },
};
