// The projectors that are fast in each beam, under their names in core/projectors/table.ts. The
// build reads the two enums; a projector that is not in one runs through the plain reference.
import { Areas } from '../fan/areas';
import { walkPixels } from '../fan/pixels';
import { walkRays } from '../fan/rays';
import { RunningSums } from '../fan/runningSums';
import { TurnedAreas } from '../fan/turned/areas';
import { TurnedPairs } from '../fan/turned/pairs';
import { planView } from '../parallel/plan';
import { DistanceParallel } from './distance';
import { FbpFan, FbpParallel } from './fbp';
import { JosephFan, JosephParallel } from './joseph';
import { LineFan, LineParallel } from './line';
import { PixelFan, PixelParallel } from './pixel';
import { StripParallel } from './strip';

export enum ParallelKernel {
  strip,
  line,
  joseph,
  distance,
  pixel,
  fbp,
}

export function planWith(kernel: ParallelKernel, view: i32, plan: usize): void {
  switch (kernel) {
    case ParallelKernel.strip:
      return planView<StripParallel>(view, plan);
    case ParallelKernel.line:
      return planView<LineParallel>(view, plan);
    case ParallelKernel.joseph:
      return planView<JosephParallel>(view, plan);
    case ParallelKernel.distance:
      return planView<DistanceParallel>(view, plan);
    case ParallelKernel.pixel:
      return planView<PixelParallel>(view, plan);
    case ParallelKernel.fbp:
      return planView<FbpParallel>(view, plan);
    default:
      unreachable();
  }
}

export enum FanKernel {
  strip,
  line,
  joseph,
  distance,
  pixel,
  fbp,
}

/** This thread's share of a projection or a backprojection. */
export function fanWith<Direction>(
  kernel: FanKernel,
  image: usize,
  transposed: usize,
  sinogram: usize,
): void {
  switch (kernel) {
    case FanKernel.strip:
      return walkRays<Areas, TurnedAreas, Direction>(image, transposed, sinogram);
    case FanKernel.line:
      return walkRays<LineFan, TurnedPairs<LineFan>, Direction>(image, transposed, sinogram);
    case FanKernel.joseph:
      return walkRays<JosephFan, TurnedPairs<JosephFan>, Direction>(image, transposed, sinogram);
    case FanKernel.distance:
      return walkRays<RunningSums, TurnedPairs<RunningSums>, Direction>(
        image,
        transposed,
        sinogram,
      );
    case FanKernel.pixel:
      return walkPixels<PixelFan, Direction>(image, transposed, sinogram);
    case FanKernel.fbp:
      return walkPixels<FbpFan, Direction>(image, transposed, sinogram);
    default:
      unreachable();
  }
}
