// The weights of a flat fan beam, for a run of pixels in one row. Lengths are in pixels, and a ray
// is given by its slope against the central ray. See core/operators/footprint.ts.
//
// The work is split into short loops over the run. One long loop would keep more values than there
// are registers, and each pixel would wait for its own divisions.
import { bins, centre, cosOf, density, edgeRamp, JOSEPH, PIXEL, pixelSize } from './scene';
import { sinOf, sourceOrigin, STRIP, width } from './scene';
import { add, greater, lesser, mul, mulAdd, held, splat, sub } from './simd';

/** Scratch memory holds arrays of this many bytes: the five below, then the weights of each tap. */
export const RUN_BYTES = 256;
export const FIRST_BIN = 0;
const ACROSS = 256;
const DEPTH = 512;
const GAIN = 768;
/** For the strip, the share of each pixel that earlier taps have taken. */
const TAKEN = 1024;
export const WEIGHTS = 1280;

/** Fills the arrays from `scratch` up to `end`. With `pixels`, their values go into the gain. */
export function placePixels<K>(
  scratch: usize,
  end: usize,
  view: i32,
  column: i32,
  y: f64,
  reach: f64,
  pixels: usize,
): void {
  const kernel = <i32>ctz(sizeof<K>());
  const focal = density * sourceOrigin;
  const cos = held(<f32>cosOf(view));
  const minusSin = held(<f32>-sinOf(view));
  const acrossAtMiddle = held(<f32>(y * sinOf(view)));
  const depthAtMiddle = held(<f32>(sourceOrigin + y * cosOf(view)));
  const binsPerSlope = held(<f32>focal);
  const lead = held(<f32>(centre - reach + (kernel === STRIP ? 0.5 : 1)));
  const lastX = held(<f32>(width - 1) / 2);
  const pastEnd = held(<f32>bins);
  const beforeStart = held(-1);
  const four = held(4);
  const area = held(<f32>(pixelSize * focal));
  const one = held(1);
  const constantGain = held(<f32>(kernel > PIXEL ? sourceOrigin : pixelSize));
  let columns = sub(add(f32x4(0, 1, 2, 3), splat(<f32>column)), lastX);
  for (let at = scratch; at < end; at += 16, columns = add(columns, four)) {
    const x = lesser(columns, lastX);
    const across = mulAdd(x, cos, acrossAtMiddle);
    const depth = mulAdd(x, minusSin, depthAtMiddle);
    const nearness = f32x4.div(one, depth);
    const tangent = mul(across, nearness);
    const firstBin = f32x4.floor(mulAdd(tangent, binsPerSlope, lead));
    let gain = constantGain;
    if (kernel === STRIP || kernel === PIXEL) {
      gain = mul(mul(area, nearness), f32x4.sqrt(mulAdd(tangent, tangent, one)));
    } else if (kernel > PIXEL) {
      gain = mul(constantGain, nearness);
      gain = mul(gain, gain);
    }
    if (pixels) gain = mul(gain, v128.load(pixels + (at - scratch)));
    v128.store(at, lesser(greater(firstBin, beforeStart), pastEnd), FIRST_BIN);
    // Interpolation needs only the position on the detector.
    v128.store(at, kernel > JOSEPH ? mul(tangent, binsPerSlope) : across, ACROSS);
    v128.store(at, depth, DEPTH);
    v128.store(at, gain, GAIN);
    if (kernel === STRIP) v128.store(at, splat(0), TAKEN);
  }
}

/** The weights in the bins that lie `tap` after each pixel's first. */
export function weighTap<K>(scratch: usize, end: usize, view: i32, tap: i32, last: bool): void {
  const kernel = <i32>ctz(sizeof<K>());
  const one = held(1);
  const out = <usize>(WEIGHTS + tap * RUN_BYTES);
  if (kernel === STRIP && last) {
    for (let at = scratch; at < end; at += 16) {
      v128.store(at + out, mul(sub(one, v128.load(at, TAKEN)), v128.load(at, GAIN)));
    }
    return;
  }
  const cos = held(<f32>cosOf(view));
  const sin = held(<f32>sinOf(view));
  const perBin = held(<f32>(1 / (density * sourceOrigin)));
  const ramp = held(<f32>edgeRamp);
  const half = held(0.5);
  // In two parts, so that rays near the axis keep their precision. The strip looks at far edges.
  const wholeBins = held(<f32>(tap - nearest(centre)));
  const rest = held(<f32>(nearest(centre) - centre + (kernel === STRIP ? 0.5 : 0)));
  for (let at = scratch; at < end; at += 16) {
    const ray = add(add(v128.load(at, FIRST_BIN), wholeBins), rest);
    let weight: v128;
    if (kernel > JOSEPH) {
      weight = greater(sub(one, f32x4.abs(sub(ray, v128.load(at, ACROSS)))), splat(0));
    } else {
      const slope = mul(ray, perBin);
      const offset = sub(mul(slope, v128.load(at, DEPTH)), v128.load(at, ACROSS));
      const nx = f32x4.abs(mulAdd(slope, sin, cos));
      const ny = f32x4.abs(sub(sin, mul(slope, cos)));
      const long = greater(nx, ny);
      const short = kernel === JOSEPH ? long : greater(lesser(nx, ny), mul(ramp, long));
      const inside = greater(
        mulAdd(half, short, sub(mul(half, long), f32x4.abs(offset))),
        splat(0),
      );
      const flank = lesser(inside, short);
      if (kernel === STRIP) {
        const tail = f32x4.div(mul(flank, sub(inside, mul(half, flank))), mul(short, long));
        const behind = v128.bitselect(tail, sub(one, tail), f32x4.lt(offset, splat(0)));
        weight = sub(behind, v128.load(at, TAKEN));
        v128.store(at, behind, TAKEN);
      } else {
        weight = f32x4.div(mul(flank, f32x4.sqrt(mulAdd(slope, slope, one))), mul(short, long));
      }
    }
    v128.store(at + out, mul(weight, v128.load(at, GAIN)));
  }
}

/** A bound, in bins, on how far from its centre any pixel of the row reaches. */
export function reachInRow(kernel: i32, view: i32, y: f64): f64 {
  // Just under 1: two taps hold a hat, and a third would be zero.
  if (kernel > JOSEPH) return 1 - 1e-9;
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
    shadow = max(shadow, kernel === JOSEPH ? max(nx, ny) : (nx + ny) / 2);
    closest = min(closest, depth);
  }
  return (density * sourceOrigin * shadow * (1 + 2 * edgeRamp)) / (closest - 1);
}
