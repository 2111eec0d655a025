// Whole parallel projections. `image` and `transposed` hold the same picture by rows and by columns;
// a backprojection is the sum of the two. No two threads add to the same value, so results do not
// depend on the number of threads.
//
// `plans` holds the plans of the first `planned` views; later ones are planned each time.
import { Image, OptionalBlock, Sinogram, strideOf } from '../arrays';
import { bins, height, isSteep, views, width } from '../geometry';
import { ParallelKernel, planWith } from '../kernels/table';
import { shareStart, sparePlan, thread, threads } from '../thread';
import { QUADRATIC } from './plan';
import { backprojectView, Linear, projectView, Quadratic } from './projector';

/** 4 MB of float32, which a last-level cache holds. */
const BAND_PIXELS = 1 << 20;
/** A view has a few events for each bin. With this many lines they stay a small part of the work. */
const MIN_BAND_LINES = 512;

export function planViews(
  kernel: ParallelKernel,
  plans: OptionalBlock,
  planBytes: u32,
  planned: i32,
): void {
  for (let view = shareStart(planned, thread); view < shareStart(planned, thread + 1); view++) {
    planWith(kernel, view, plans + <usize>view * planBytes);
  }
}

function planOf(kernel: ParallelKernel, view: i32, plans: usize, bytes: u32, planned: i32): usize {
  if (view < planned) return plans + <usize>view * bytes;
  planWith(kernel, view, sparePlan);
  return sparePlan;
}

export function projectParallel(
  kernel: ParallelKernel,
  plans: OptionalBlock,
  planBytes: u32,
  planned: i32,
  image: Image,
  transposed: Image,
  sinogram: Sinogram,
): void {
  const firstView = shareStart(views, thread);
  const endView = shareStart(views, thread + 1);
  memory.fill(sinogram + <usize>firstView * bins * 4, 0, <usize>(endView - firstView) * bins * 4);
  for (let steep = 0; steep < 2; steep++) {
    const source = steep ? transposed : image;
    const length = steep ? height : width;
    const lines = steep ? width : height;
    const band = bandOf(length, lines, planned);
    for (let top = 0; top < lines; top += band) {
      for (let view = firstView; view < endView; view++) {
        if (i32(isSteep(view)) !== steep) continue;
        const data = sinogram + <usize>view * bins * 4;
        const plan = planOf(kernel, view, plans, planBytes, planned);
        if (load<bool>(plan, QUADRATIC))
          projectView<Quadratic>(plan, data, source, length, lines, top, top + band);
        else projectView<Linear>(plan, data, source, length, lines, top, top + band);
      }
    }
  }
}

export function backprojectParallel(
  kernel: ParallelKernel,
  plans: OptionalBlock,
  planBytes: u32,
  planned: i32,
  image: Image,
  transposed: Image,
  sinogram: Sinogram,
): void {
  let steepViews = 0;
  for (let view = 0; view < views; view++) steepViews += i32(isSteep(view));

  // The work is the lines of the image and then those of its transpose, each weighed by its views.
  for (let steep = 0; steep < 2; steep++) {
    const target = steep ? transposed : image;
    const length = steep ? height : width;
    const lines = steep ? width : height;
    const earlier = steep ? views - steepViews : 0;
    const count = steep ? steepViews : views - steepViews;
    const first = lineAt(thread, earlier, count, lines);
    const end = lineAt(thread + 1, earlier, count, lines);
    if (first === end) continue;
    memory.fill(
      target + <usize>first * strideOf(length),
      0,
      <usize>(end - first) * strideOf(length),
    );
    const band = bandOf(length, end - first, planned);
    for (let top = first; top < end; top += band) {
      const bottom = min(top + band, end);
      for (let view = 0; view < views; view++) {
        const data = sinogram + <usize>view * bins * 4;
        if (i32(isSteep(view)) === steep) {
          const plan = planOf(kernel, view, plans, planBytes, planned);
          if (load<bool>(plan, QUADRATIC))
            backprojectView<Quadratic>(plan, data, target, length, lines, top, bottom);
          else backprojectView<Linear>(plan, data, target, length, lines, top, bottom);
        }
      }
    }
  }
}

/**
 * How many lines to take through all views before the next ones, so that they stay in the cache.
 * Every band repeats a view's events, and its planning if that is not kept.
 */
function bandOf(length: i32, lines: i32, planned: i32): i32 {
  if (planned < views) return lines;
  const most = max(MIN_BAND_LINES, BAND_PIXELS / length);
  const bands = (lines + most - 1) / most;
  return (lines + bands - 1) / bands;
}

/** Where the share of thread `index` begins, among lines that `count` views cross after `earlier`. */
function lineAt(index: i32, earlier: i32, count: i32, lines: i32): i32 {
  if (count === 0) return shareStart(lines, index);
  const done = ((<f64>views * index) / threads - earlier) / count;
  return <i32>nearest(max(0, min(1, done)) * lines);
}
