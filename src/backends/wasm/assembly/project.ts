// Whole projections. `image` and `transposed` hold the same picture by rows and by columns; a
// backprojection is the sum of the two. A fan uses `image` alone. No two threads add to the same
// value, so results do not depend on the number of threads.
import { fanView } from './fan';
import { planOf } from './plan';
import { bins, height, isSteep, JOSEPH, LINE, part, parts, PIXEL, shareStart } from './scene';
import { Back, Fbp, Forward, Joseph, Line, Pixel, Strip } from './scene';
import { sourceOrigin, STRIP, strideOf, views, width } from './scene';
import { sweepBack, sweepForward } from './sweep';

const BAND_PIXELS = 1 << 20;

export function project(
  kernel: i32,
  plans: usize,
  planBytes: usize,
  planned: i32,
  image: usize,
  transposed: usize,
  sinogram: usize,
): void {
  const firstView = shareStart(views, part);
  const endView = shareStart(views, part + 1);
  if (sourceOrigin > 0) {
    for (let view = firstView; view < endView; view++) {
      fanAny<Forward>(kernel, view, sinogram + <usize>view * bins * 4, image, 0, height);
    }
    return;
  }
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
        if (kernel === STRIP)
          sweepForward<Strip>(plan, data, source, length, lines, top, top + band);
        else sweepForward<Line>(plan, data, source, length, lines, top, top + band);
      }
    }
  }
}

export function backproject(
  kernel: i32,
  plans: usize,
  planBytes: usize,
  planned: i32,
  image: usize,
  transposed: usize,
  sinogram: usize,
): void {
  const fan = sourceOrigin > 0;
  let steepViews = 0;
  for (let view = 0; view < views && !fan; view++) steepViews += i32(isSteep(view));

  // The work is the lines of the image and then those of its transpose, each weighed by its views.
  for (let steep = 0; steep <= i32(!fan); steep++) {
    const target = steep ? transposed : image;
    const length = steep ? height : width;
    const lines = steep ? width : height;
    const earlier = steep ? views - steepViews : 0;
    const count = steep ? steepViews : views - steepViews;
    const first = lineAt(part, earlier, count, lines);
    const end = lineAt(part + 1, earlier, count, lines);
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
        if (fan) {
          fanAny<Back>(kernel, view, data, image, top, bottom);
        } else if (i32(isSteep(view)) === steep) {
          const plan = planOf(kernel, view, plans, planBytes, planned);
          if (kernel === STRIP) sweepBack<Strip>(plan, data, target, length, lines, top, bottom);
          else sweepBack<Line>(plan, data, target, length, lines, top, bottom);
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
  const most = max(512, BAND_PIXELS / length);
  const bands = (lines + most - 1) / most;
  return (lines + bands - 1) / bands;
}

function lineAt(thread: i32, earlier: i32, count: i32, lines: i32): i32 {
  if (count === 0) return shareStart(lines, thread);
  const done = ((<f64>views * thread) / parts - earlier) / count;
  return <i32>nearest(max(0, min(1, done)) * lines);
}

function fanAny<Direction>(
  kernel: i32,
  view: i32,
  data: usize,
  image: usize,
  first: i32,
  end: i32,
): void {
  if (kernel === STRIP) fanView<Strip, Direction>(view, data, image, first, end);
  else if (kernel === LINE) fanView<Line, Direction>(view, data, image, first, end);
  else if (kernel === JOSEPH) fanView<Joseph, Direction>(view, data, image, first, end);
  else if (kernel === PIXEL) fanView<Pixel, Direction>(view, data, image, first, end);
  else fanView<Fbp, Direction>(view, data, image, first, end);
}
