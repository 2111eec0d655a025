// A shadow's weights along the rows. The overlap of a stretch with a column's cells is the
// difference of the column's running sum, interpolated at the stretch's two ends.
import { evens, odds } from '../fan/lookup';
import { methodsOf } from '../generics';
import { add, hoisted, mul, mulAdd, shiftIn, splat, sub } from '../simd';
import { COUNT, FIRST, placeOf, Shadow, stepOf } from './shadow';

/** A projection takes differences, and a backprojection adds them or the values to its target. */
@unmanaged
export class PutDifferences {
  @inline get differences(): bool {
    return true;
  }
  @inline put(at: usize, values: v128): void {
    v128.store(at, values);
  }
}

@unmanaged
export class AddDifferences {
  @inline get differences(): bool {
    return true;
  }
  @inline put(at: usize, values: v128): void {
    v128.store(at, add(values, v128.load(at)));
  }
}

@unmanaged
export class AddValues {
  @inline get differences(): bool {
    return false;
  }
  @inline put(at: usize, values: v128): void {
    v128.store(at, add(values, v128.load(at)));
  }
}

/**
 * Reads `source` at the shadow's places, which end at `end`, into `target`. It writes whole vectors,
 * and returns the address after the last.
 */
export function resample<How>(shadow: Shadow, source: usize, end: i32, target: usize): usize {
  const how = methodsOf<How>();
  const step = stepOf(shadow);
  // From here on, a place's whole part counts the floats from the start of memory.
  const origin = (<i64>((source >> 2) - 1)) << 32;
  let place = origin + placeOf(shadow);
  let before = splat(0);
  if (how.differences) {
    before = splat(inline.always(valueAt(max(place, origin))));
    place += step;
  }
  const lanes = i32x4.mul(i32x4.splat(<i32>step), i32x4(0, 1, 2, 3));
  // The low halves of the four places, which wrap round as the high halves count on.
  let fractions = i32x4.add(i32x4.splat(<i32>place), lanes);
  const advance = i32x4.splat(<i32>(step << 2));
  const scale = hoisted(PER_FRACTION);
  let at = target + <usize>load<i32>(shadow, FIRST) * 4;
  const last = at + <usize>((load<i32>(shadow, COUNT) - 1) >> 2) * 16;
  if (at < last) {
    do {
      const a = place;
      const b = a + step;
      const c = b + step;
      const d = c + step;
      const values = inline.always(fourAt(a, b, c, d, fractions, scale));
      how.put(at, how.differences ? sub(values, shiftIn(before, values)) : values);
      before = values;
      place = d + step;
      fractions = i32x4.add(fractions, advance);
      at += 16;
    } while (at < last);
  }
  // Only the last four can lie beyond the end, where the column is level.
  const most = origin + ((<i64>end) << 32);
  const values = inline.always(
    fourAt(
      min(place, most),
      min(place + step, most),
      min(place + 2 * step, most),
      min(place + 3 * step, most),
      fractions,
      scale,
    ),
  );
  how.put(at, how.differences ? sub(values, shiftIn(before, values)) : values);
  return at + 16;
}

/** The transpose of `resample` for values. Only audits need it, so it is plain. */
export function scatter(shadow: Shadow, source: usize, end: i32, target: usize): void {
  const first = source + <usize>load<i32>(shadow, FIRST) * 4;
  for (let i = 0; i < load<i32>(shadow, COUNT); i++) {
    const place = min(placeOf(shadow) + i * stepOf(shadow), (<i64>end) << 32);
    const value = load<f32>(first + <usize>i * 4);
    const at = target - 4 + pairAt(place);
    const share = value * fractionOf(place);
    store<f32>(at, load<f32>(at) + value - share);
    store<f32>(at, load<f32>(at, 4) + share, 4);
  }
}

/** A fraction keeps 24 bits, which float32 holds exactly. */
const PER_FRACTION: f32 = 1.0 / 16777216;

function fractionOf(place: i64): f32 {
  return <f32>(<i32>((<u32>place) >> 8)) * PER_FRACTION;
}

function pairAt(place: i64): usize {
  return (<usize>(place >>> 32)) << 2;
}

function valueAt(place: i64): f32 {
  const at = pairAt(place);
  return load<f32>(at) + (load<f32>(at, 4) - load<f32>(at)) * fractionOf(place);
}

function fourAt(a: i64, b: i64, c: i64, d: i64, fractions: v128, scale: v128): v128 {
  const low = v128.load64_lane(pairAt(b), v128.load64_zero(pairAt(a)), 1);
  const high = v128.load64_lane(pairAt(d), v128.load64_zero(pairAt(c)), 1);
  const fraction = mul(f32x4.convert_i32x4_s(i32x4.shr_u(fractions, 8)), scale);
  const near = evens(low, high);
  return mulAdd(sub(odds(low, high), near), fraction, near);
}
