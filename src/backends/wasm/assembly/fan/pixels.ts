// The kernels that interpolate on the detector at each pixel's centre. They need no transposed
// image. A kernel's class has `gain(nearness, slope, one)` and `gainScale()`, whose product weighs a
// pixel; nearness is the axis' distance from the source over the pixel's, along the central ray.
import { roundUp4, strideOf } from '../arrays';
import { Back, Forward, methodsOf } from '../generics';
import {
  bins,
  centre,
  cosOf,
  density,
  height,
  sinOf,
  sourceOrigin,
  views,
  width,
} from '../geometry';
import { add, addTo, greater, hoisted, lesser, mul, mulAdd, sub } from '../simd';
import { detector, scratch, shareStart, thread } from '../thread';
import { addToPairs, ENTRIES, FRACTION, LOOKUP_BYTES, readPairs, rounder, SPARE } from './lookup';

const BAND_ROWS = 64;
/** `detector` has a pair for each gap between bins: the value in its middle, and the step across it. */
const GAPS_BEFORE = 2;

export function walkPixels<K, Direction>(image: usize, transposed: usize, sinogram: usize): void {
  if (methodsOf<Direction>() instanceof Forward) {
    for (let view = shareStart(views, thread); view < shareStart(views, thread + 1); view++) {
      memory.fill(detector, 0, <usize>(bins + 2 * GAPS_BEFORE) * 8);
      for (let row = 0; row < height; row++) walkRow<K, Forward>(view, row, image);
      writeView(sinogram + <usize>view * bins * 4);
    }
    return;
  }
  clearShare(transposed, height, width);
  clearShare(image, width, height);
  const end = shareStart(height, thread + 1);
  for (let top = shareStart(height, thread); top < end; top += BAND_ROWS) {
    for (let view = 0; view < views; view++) {
      readView(sinogram + <usize>view * bins * 4);
      for (let row = top; row < min(end, top + BAND_ROWS); row++)
        walkRow<K, Back>(view, row, image);
    }
  }
}

function clearShare(image: usize, length: i32, lines: i32): void {
  const first = <usize>shareStart(lines, thread) * strideOf(length);
  memory.fill(image + first, 0, <usize>shareStart(lines, thread + 1) * strideOf(length) - first);
}

function readView(view: usize): void {
  store<u64>(detector, 0);
  let before: f32 = 0;
  for (let bin = 0; bin <= bins + 1; bin++) {
    const value = bin < bins ? load<f32>(view + <usize>bin * 4) : 0;
    const gap = detector + <usize>(bin + GAPS_BEFORE - 1) * 8;
    store<f32>(gap, (value + before) / 2);
    store<f32>(gap, value - before, 4);
    before = value;
  }
}

function writeView(view: usize): void {
  for (let bin = 0; bin < bins; bin++) {
    const gap = detector + <usize>(bin + GAPS_BEFORE - 1) * 8;
    const middles = (load<f32>(gap) + load<f32>(gap, 8)) / 2;
    store<f32>(view + <usize>bin * 4, middles + load<f32>(gap, 4) - load<f32>(gap, 12));
  }
}

function walkRow<K, Direction>(view: i32, row: i32, image: usize): void {
  locatePixels<K>(view, row);
  const table = detector;
  const first = image + <usize>row * strideOf(width);
  const end = first + <usize>roundUp4(width) * 4;
  for (let at = first, lookup = scratch; at < end; at += 16, lookup += LOOKUP_BYTES) {
    const gain = v128.load(lookup, SPARE);
    if (methodsOf<Direction>() instanceof Back)
      addTo(at, mul(gain, inline.always(readPairs(table, lookup))));
    else inline.always(addToPairs(table, lookup, mul(gain, v128.load(at))));
  }
}

/** A look-up for every four pixels of the row, with their weights as its spare. */
function locatePixels<K>(view: i32, row: i32): void {
  const kernel = methodsOf<K>();
  const y = <f64>(height - 1) / 2 - row;
  const whole = <i32>nearest(centre);
  const binsAtMiddle = hoisted(<f32>(density * y * sinOf(view)));
  const binsPerPixel = hoisted(<f32>(density * cosOf(view)));
  const depthAtMiddle = hoisted(<f32>(1 + (y * cosOf(view)) / sourceOrigin));
  const depthPerPixel = hoisted(<f32>(-sinOf(view) / sourceOrigin));
  const perBin = hoisted(<f32>(1 / (density * sourceOrigin)));
  const rest = hoisted(<f32>(centre - whole - 0.5));
  const lowest = hoisted(<f32>(-GAPS_BEFORE - whole));
  const highest = hoisted(<f32>(bins - whole));
  const toIndex = rounder(whole + GAPS_BEFORE);
  const scale = hoisted(<f32>kernel.gainScale());
  const lastX = hoisted(<f32>(width - 1) / 2);
  const one = hoisted(1);
  const four = hoisted(4);
  const end = scratch + <usize>(roundUp4(width) >> 2) * LOOKUP_BYTES;
  let columns = sub(f32x4(0, 1, 2, 3), lastX);
  for (let lookup = scratch; lookup < end; lookup += LOOKUP_BYTES, columns = add(columns, four)) {
    const x = lesser(columns, lastX);
    const nearness = f32x4.div(one, mulAdd(x, depthPerPixel, depthAtMiddle));
    const fromAxis = mul(mulAdd(x, binsPerPixel, binsAtMiddle), nearness);
    const position = lesser(greater(add(fromAxis, rest), lowest), highest);
    const rounded = add(position, toIndex);
    v128.store(lookup, rounded, ENTRIES);
    v128.store(lookup, sub(position, sub(rounded, toIndex)), FRACTION);
    v128.store(lookup, mul(scale, kernel.gain(nearness, mul(fromAxis, perBin), one)), SPARE);
  }
}
