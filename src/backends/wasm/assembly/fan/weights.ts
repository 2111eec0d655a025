// The weights of a flat fan beam, for a run of pixels in one row. Lengths are in pixels, and a ray
// is given by its slope against the central ray. A kernel's class has:
//
//     coversBin            whether a weight is a mean over the bin, and not of its central ray
//     interpolates         whether it needs only the pixel's position on the detector
//     reachInRow(view, y)  a bound, in bins, on how far from its centre a pixel of the row reaches
//     gainScale(), gain()  a factor common to all taps of a pixel, and a constant for computing it
//     weighTap(…)          fills in one tap's weights, by weighRays or weighHat below
//
// The work is split into short loops over the run. One long loop would keep more values than there
// are registers, and each pixel would wait for its own divisions.
import { methodsOf } from '../generics';
import { bins, centre, cosOf, density, edgeRamp, sinOf, sourceOrigin, width } from '../geometry';
import { add, greater, hoisted, lesser, mul, mulAdd, splat, sub } from '../simd';

/**
 * A run holds arrays of this many bytes: the five below, then the weights of each tap. At 64 pixels
 * they all stay in the first-level cache, and the set-up of each loop is spread over 16 turns.
 */
export const RUN_BYTES = 256;
export const FIRST_BIN = 0;
const ACROSS = 256;
const DEPTH = 512;
export const GAIN = 768;
/** For a kernel that covers its bins, the share of each pixel that earlier taps have taken. */
export const TAKEN = 1024;
export const WEIGHTS = 1280;

/** The reach of a hat on the detector. Just under 1: two taps hold it, and a third would be zero. */
export const HAT_REACH: f64 = 1 - 1e-9;

/** Fills the arrays from `run` up to `end`. With `pixels`, their values go into the gain. */
export function placePixels<K>(
  run: usize,
  end: usize,
  view: i32,
  column: i32,
  y: f64,
  reach: f64,
  pixels: usize,
): void {
  const kernel = methodsOf<K>();
  const focal = density * sourceOrigin;
  const cos = hoisted(<f32>cosOf(view));
  const minusSin = hoisted(<f32>-sinOf(view));
  const acrossAtMiddle = hoisted(<f32>(y * sinOf(view)));
  const depthAtMiddle = hoisted(<f32>(sourceOrigin + y * cosOf(view)));
  const binsPerSlope = hoisted(<f32>focal);
  const lead = hoisted(<f32>(centre - reach + (kernel.coversBin ? 0.5 : 1)));
  const lastX = hoisted(<f32>(width - 1) / 2);
  const pastEnd = hoisted(<f32>bins);
  const beforeStart = hoisted(-1);
  const four = hoisted(4);
  const one = hoisted(1);
  const gainScale = hoisted(<f32>kernel.gainScale());
  let columns = sub(add(f32x4(0, 1, 2, 3), splat(<f32>column)), lastX);
  for (let at = run; at < end; at += 16, columns = add(columns, four)) {
    const x = lesser(columns, lastX);
    const across = mulAdd(x, cos, acrossAtMiddle);
    const depth = mulAdd(x, minusSin, depthAtMiddle);
    const nearness = f32x4.div(one, depth);
    const tangent = mul(across, nearness);
    const firstBin = f32x4.floor(mulAdd(tangent, binsPerSlope, lead));
    let gain = kernel.gain(gainScale, nearness, tangent, one);
    if (pixels) gain = mul(gain, v128.load(pixels + (at - run)));
    v128.store(at, lesser(greater(firstBin, beforeStart), pastEnd), FIRST_BIN);
    v128.store(at, kernel.interpolates ? mul(tangent, binsPerSlope) : across, ACROSS);
    v128.store(at, depth, DEPTH);
    v128.store(at, gain, GAIN);
    if (kernel.coversBin) v128.store(at, splat(0), TAKEN);
  }
}

/** The rays' density at a pixel, which makes its weights in one view add up to its area. */
export function densityGain(scale: v128, nearness: v128, tangent: v128, one: v128): v128 {
  return mul(mul(scale, nearness), f32x4.sqrt(mulAdd(tangent, tangent, one)));
}

/** Linear interpolation: the weights in the bins that lie `tap` after each pixel's first. */
export function weighHat(run: usize, end: usize, tap: i32): void {
  const out = <usize>(WEIGHTS + tap * RUN_BYTES);
  const one = hoisted(1);
  const wholeBins = hoisted(<f32>(tap - nearest(centre)));
  const rest = hoisted(<f32>(nearest(centre) - centre));
  for (let at = run; at < end; at += 16) {
    const ray = add(add(v128.load(at, FIRST_BIN), wholeBins), rest);
    const weight = greater(sub(one, f32x4.abs(sub(ray, v128.load(at, ACROSS)))), splat(0));
    v128.store(at + out, mul(weight, v128.load(at, GAIN)));
  }
}

/**
 * The same for a kernel that sees the pixel as a trapezoid across each ray. Its class also has
 * `flankWidth`, the width of the trapezoid's sloping sides, and `rayWeight`.
 */
export function weighRays<K>(run: usize, end: usize, view: i32, tap: i32): void {
  const kernel = methodsOf<K>();
  const out = <usize>(WEIGHTS + tap * RUN_BYTES);
  const one = hoisted(1);
  const cos = hoisted(<f32>cosOf(view));
  const sin = hoisted(<f32>sinOf(view));
  const perBin = hoisted(<f32>(1 / (density * sourceOrigin)));
  const ramp = hoisted(<f32>edgeRamp);
  const half = hoisted(0.5);
  // In two parts, so that rays near the axis keep their precision. To cover a bin, take its far edge.
  const wholeBins = hoisted(<f32>(tap - nearest(centre)));
  const rest = hoisted(<f32>(nearest(centre) - centre + (kernel.coversBin ? 0.5 : 0)));
  for (let at = run; at < end; at += 16) {
    const slope = mul(add(add(v128.load(at, FIRST_BIN), wholeBins), rest), perBin);
    const offset = sub(mul(slope, v128.load(at, DEPTH)), v128.load(at, ACROSS));
    const nx = f32x4.abs(mulAdd(slope, sin, cos));
    const ny = f32x4.abs(sub(sin, mul(slope, cos)));
    const long = greater(nx, ny);
    const short = kernel.flankWidth(long, greater(lesser(nx, ny), mul(ramp, long)));
    // How far the ray is inside the trapezoid's foot.
    const inside = greater(mulAdd(half, short, sub(mul(half, long), f32x4.abs(offset))), splat(0));
    const weight = kernel.rayWeight(at, slope, offset, inside, long, short, one, half);
    v128.store(at + out, mul(weight, v128.load(at, GAIN)));
  }
}

/** The trapezoid's height at a ray. */
export function chord(slope: v128, inside: v128, long: v128, short: v128, one: v128): v128 {
  const length = f32x4.sqrt(mulAdd(slope, slope, one));
  return f32x4.div(mul(lesser(inside, short), length), mul(short, long));
}

/** `reachInRow` for a trapezoid, whose half width the class gives as `halfShadow`. */
export function shadowInRow<K>(view: i32, y: f64): f64 {
  const cos = cosOf(view);
  const sin = sinOf(view);
  let shadow: f64 = 0;
  let closest = f64.MAX_VALUE;
  for (let side = -1; side <= 1; side += 2) {
    const x = (<f64>side * (width - 1)) / 2;
    const depth = sourceOrigin + y * cos - x * sin;
    const slope = (x * cos + y * sin) / depth;
    const nx = abs(cos + slope * sin);
    const ny = abs(sin - slope * cos);
    shadow = max(shadow, methodsOf<K>().halfShadow(nx, ny));
    closest = min(closest, depth);
  }
  // The edge ramp widens a shadow, and its near side is up to a pixel closer to the source.
  return (density * sourceOrigin * shadow * (1 + 2 * edgeRamp)) / (closest - 1);
}
