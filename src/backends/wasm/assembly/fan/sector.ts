// The rays of a fan that cross the image's lines in one direction, at most 45° from straight. The
// lines are the rows, or those of the transposed image, so a view has up to three such sectors.
//
// Lengths are in pixels, from the middle of the image. A ray crosses the line at `across` at the
// position origin + tilt·across. A kernel that covers its bins has a ray on each edge of a bin,
// and one on the diagonal where that cuts a bin; ray k closes the stretch of its bin. Any other has
// the bins' central rays. A kernel's class has:
//
//     coversBin      which of the two it is
//     fromEdges      whether it measures a crossing from the nearest pixel edge, or else centre
//     shapeRays(…)   stores what else it needs of four rays, and returns their weights
import { roundUp4 } from '../arrays';
import { methodsOf } from '../generics';
import { bins, centre, density, height, sourceOrigin, width } from '../geometry';
import { add, addTo, greater, hoisted, lesser, mul, mulAdd, splat, sub } from '../simd';
import { detector } from '../thread';
import { LOOKUP_BYTES } from './lookup';

/** Four rays are four vectors: these two, and two for the kernel. */
export const ORIGIN = 0;
export const TILT = 16;
export const SHAPE = 32;
export const BLOCK_BYTES: usize = 64;

/** Of the lines. */
export let length: i32 = 0;
export let lines: i32 = 0;
/** The source, along and across the lines, and the same for the central ray's direction. */
export let sourceAlong: f64 = 0;
export let sourceAcross: f64 = 0;
export let beamAlong: f64 = 0;
export let beamAcross: f64 = 0;
/** 1 if the rays run towards later lines, or else −1. */
export let heading: f64 = 1;
/** 1 if later rays cross a line further along it, or else −1. */
export let order: f32 = 1;

/** The table of rays, and a float32 for each ray: its weight, and its part of the view. */
export let rays: usize = 0;
export let weights: usize = 0;
export let values: usize = 0;
/** Room for a look-up of each block. */
export let lookups: usize = 0;
export let blocks: i32 = 0;
/** The bins from `firstBin` belong to the rays from `firstRay`. */
export let firstBin: i32 = 0;
export let binCount: i32 = 0;
export let firstRay: i32 = 0;

/** The sector's limits on the detector, in bins from the axis. */
let low: f64 = 0;
let high: f64 = 0;

export function chooseLines(transposed: bool): void {
  length = transposed ? height : width;
  lines = transposed ? width : height;
}

/** Fills the table. False if the detector has no such rays. */
export function planSector<K>(cos: f64, sin: f64, transposed: bool, direction: f64): bool {
  const kernel = methodsOf<K>();
  const focal = density * sourceOrigin;
  beamAlong = transposed ? -cos : -sin;
  beamAcross = transposed ? -sin : -cos;
  sourceAlong = -sourceOrigin * beamAlong;
  sourceAcross = -sourceOrigin * beamAcross;
  heading = direction;
  // A ray runs along beam + slope·sideways.
  const turn: f64 = transposed ? 1 : -1;
  const sidewaysAlong = turn * beamAcross;
  const sidewaysAcross = -turn * beamAlong;
  order = <f32>(turn * heading);

  low = -0.5 - centre;
  high = bins - 0.5 - centre;
  keep(heading * beamAcross - beamAlong, heading * sidewaysAcross - sidewaysAlong, focal);
  keep(heading * beamAcross + beamAlong, heading * sidewaysAcross + sidewaysAlong, focal);
  if (low >= high) return false;
  firstRay = i32(kernel.coversBin);
  firstBin = max(0, <i32>(kernel.coversBin ? floor(low + centre + 0.5) : ceil(low + centre)));
  binCount = min(bins, <i32>ceil(high + centre + (kernel.coversBin ? 0.5 : 0))) - firstBin;
  if (binCount <= 0) return false;

  const count = roundUp4(firstRay + binCount);
  blocks = count >> 2;
  weights = detector;
  rays = weights + <usize>count * 4;
  lookups = rays + <usize>blocks * BLOCK_BYTES;
  values = lookups + <usize>blocks * LOOKUP_BYTES;

  // In two parts, so that rays near the axis keep their precision.
  let whole = add(f32x4(0, 1, 2, 3), splat(<f32>(firstBin - nearest(centre))));
  const rest = hoisted(<f32>(nearest(centre) - centre - (kernel.coversBin ? 0.5 : 0)));
  const lowest = hoisted(<f32>low);
  const highest = hoisted(<f32>high);
  const perBin = hoisted(<f32>(1 / focal));
  const toOrigin = hoisted(<f32>(turn / density));
  // The nearest edge or centre is then the nearest whole number.
  const offset = hoisted(bool(length & 1) === kernel.fromEdges ? 0.5 : 0);
  const along0 = hoisted(<f32>beamAlong);
  const along1 = hoisted(<f32>sidewaysAlong);
  const across0 = hoisted(<f32>beamAcross);
  const across1 = hoisted(<f32>sidewaysAcross);
  const one = hoisted(1);
  const four = hoisted(4);
  for (let block: usize = 0; block < <usize>blocks; block++, whole = add(whole, four)) {
    const at = rays + block * BLOCK_BYTES;
    const bin = lesser(greater(add(whole, rest), lowest), highest);
    const slope = mul(bin, perBin);
    const across = mulAdd(slope, across1, across0);
    const perLine = f32x4.div(one, across);
    v128.store(at, mulAdd(mul(bin, toOrigin), perLine, offset), ORIGIN);
    v128.store(at, mul(mulAdd(slope, along1, along0), perLine), TILT);
    const slopeBefore = mul(lesser(greater(add(sub(whole, one), rest), lowest), highest), perBin);
    const acrossBefore = mulAdd(slopeBefore, across1, across0);
    v128.store(
      weights + block * 16,
      kernel.shapeRays(at, slope, across, slopeBefore, acrossBefore, one),
    );
  }
  return true;
}

/** Narrows the sector to the slopes at which constant + slope·factor ≥ 0. */
function keep(constant: f64, factor: f64, focal: f64): void {
  if (factor > 0) low = max(low, (-constant / factor) * focal);
  else if (factor < 0) high = min(high, (-constant / factor) * focal);
  else if (constant < 0) high = low;
}

export function clearValues(): void {
  memory.fill(values, 0, <usize>blocks * 16 + 16);
}

export function readView(view: usize): void {
  clearValues();
  addProducts(values + <usize>firstRay * 4, view + <usize>firstBin * 4);
}

export function addToView(view: usize): void {
  addProducts(view + <usize>firstBin * 4, values + <usize>firstRay * 4);
}

/** Adds each bin's weight times its value in `from`. The next bins may be another thread's. */
function addProducts(to: usize, from: usize): void {
  const factors = weights + <usize>firstRay * 4;
  const end = <usize>binCount * 4;
  let at: usize = 0;
  for (; at + 16 <= end; at += 16)
    addTo(to + at, mul(v128.load(factors + at), v128.load(from + at)));
  for (; at < end; at += 4) {
    store<f32>(to + at, load<f32>(to + at) + load<f32>(factors + at) * load<f32>(from + at));
  }
}

/** The position of one ray of the table. */
export function crossingOf(ray: i32, across: f32): f32 {
  const at = rays + <usize>(ray >> 2) * BLOCK_BYTES + <usize>(ray & 3) * 4;
  return load<f32>(at, ORIGIN) + load<f32>(at, TILT) * across;
}

/** The blocks in use. Every ray outside them misses, and so does the next one inside. */
export let firstBlock: i32 = 0;
export let endBlock: i32 = 0;

/** Leaves out the rays that miss all lines from the one at `top` to the one at `bottom`. */
export function narrowTo(top: f32, bottom: f32): void {
  const reach = <f32>length / 2 + 2;
  let first = 0;
  let end = blocks;
  while (
    first + 1 < end &&
    order * crossingOf(4 * first + 4, top) < -reach &&
    order * crossingOf(4 * first + 4, bottom) < -reach
  )
    first++;
  while (
    first + 1 < end &&
    order * crossingOf(4 * end - 5, top) > reach &&
    order * crossingOf(4 * end - 5, bottom) > reach
  )
    end--;
  firstBlock = first;
  endBlock = end;
}
