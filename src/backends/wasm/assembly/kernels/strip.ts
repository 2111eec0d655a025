// The weights of core/projectors/strip.ts.
import { densityGain, GAIN, RUN_BYTES, shadowInRow, TAKEN } from '../fan/weights';
import { weighRays, WEIGHTS } from '../fan/weights';
import { density, pixelSize, sourceOrigin } from '../geometry';
import { addSoftRamp } from '../parallel/polynomial';
import { hoisted, lesser, mul, splat, sub } from '../simd';

/** For parallel/plan.ts. */
@unmanaged
export class StripParallel {
  @inline get quadratic(): bool {
    return true;
  }
  @inline get breaksTies(): bool {
    return false;
  }
  @inline reach(long: f64, short: f64): f64 {
    return (long + short + 1) / 2;
  }
  @inline innerKnot(long: f64, short: f64): f64 {
    return (long - short + 1) / 2;
  }
  @inline expand(long: f64, short: f64, s: f64): void {
    const top = (pixelSize * density) / long;
    addSoftRamp(s + 0.5 + long / 2, short, top);
    addSoftRamp(s + 0.5 - long / 2, short, -top);
    addSoftRamp(s - 0.5 + long / 2, short, -top);
    addSoftRamp(s - 0.5 - long / 2, short, top);
  }
}

/** For fan/weights.ts. */
@unmanaged
export class StripFan {
  @inline get coversBin(): bool {
    return true;
  }
  @inline get interpolates(): bool {
    return false;
  }
  @inline reachInRow(view: i32, y: f64): f64 {
    return shadowInRow<StripFan>(view, y);
  }
  @inline gainScale(): f64 {
    return pixelSize * (density * sourceOrigin);
  }
  @inline gain(scale: v128, nearness: v128, tangent: v128, one: v128): v128 {
    return inline.always(densityGain(scale, nearness, tangent, one));
  }
  @inline weighTap(run: usize, end: usize, view: i32, tap: i32, last: bool): void {
    if (last) weighRest(run, end, tap);
    else weighRays<StripFan>(run, end, view, tap);
  }
  @inline halfShadow(nx: f64, ny: f64): f64 {
    return (nx + ny) / 2;
  }
  @inline flankWidth(_long: v128, short: v128): v128 {
    return short;
  }
  @inline rayWeight(
    at: usize,
    _slope: v128,
    offset: v128,
    inside: v128,
    long: v128,
    short: v128,
    one: v128,
    half: v128,
  ): v128 {
    const flank = lesser(inside, short);
    const tail = f32x4.div(mul(flank, sub(inside, mul(half, flank))), mul(short, long));
    // The pixel's area before the bin's far edge, less that before its near edge.
    const before = v128.bitselect(tail, sub(one, tail), f32x4.lt(offset, splat(0)));
    const weight = sub(before, v128.load(at, TAKEN));
    v128.store(at, before, TAKEN);
    return weight;
  }
}

/** The last tap takes what is left of each pixel. */
function weighRest(run: usize, end: usize, tap: i32): void {
  const out = <usize>(WEIGHTS + tap * RUN_BYTES);
  const one = hoisted(1);
  for (let at = run; at < end; at += 16) {
    v128.store(at + out, mul(sub(one, v128.load(at, TAKEN)), v128.load(at, GAIN)));
  }
}
