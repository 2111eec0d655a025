// The projectors that are fast in each beam, under their names in core/projectors/table.ts. The
// build reads the two enums; a projector that is not in one runs through the plain reference.
import { fanView } from '../fan/projector';
import { planView } from '../parallel/plan';
import { FbpFan, FbpParallel } from './fbp';
import { JosephFan, JosephParallel } from './joseph';
import { LineFan, LineParallel } from './line';
import { PixelFan, PixelParallel } from './pixel';
import { StripFan, StripParallel } from './strip';

export enum ParallelKernel {
  strip,
  line,
  joseph,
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
  pixel,
  fbp,
}

/** Projects rows `first` up to `end` into one view, or adds the view's backprojection to them. */
export function fanViewWith<Direction>(
  kernel: FanKernel,
  view: i32,
  data: usize,
  image: usize,
  first: i32,
  end: i32,
): void {
  switch (kernel) {
    case FanKernel.strip:
      return fanView<StripFan, Direction>(view, data, image, first, end);
    case FanKernel.line:
      return fanView<LineFan, Direction>(view, data, image, first, end);
    case FanKernel.joseph:
      return fanView<JosephFan, Direction>(view, data, image, first, end);
    case FanKernel.pixel:
      return fanView<PixelFan, Direction>(view, data, image, first, end);
    case FanKernel.fbp:
      return fanView<FbpFan, Direction>(view, data, image, first, end);
    default:
      unreachable();
  }
}
