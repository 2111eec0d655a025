// A shadow's weights along the rows. The overlap of a stretch with a column's cells is the
// difference of the column's running sum, interpolated at the stretch's two ends.
import { evens, odds } from '../fan/lookup';
import { add, mul, mulAdd, shiftIn, splat, sub } from '../simd';
import { Shadow, COUNT, FIRST, PLACE, STEP } from './shadow';

/**
 * Reads `source` at the shadow's places, which end at `end`, into `target`: the values themselves, or
 * their `differences`. It may write three more than the shadow's count.
 */
export function resample(
  differences: bool,
  gains: bool,
  shadow: Shadow,
  source: usize,
  end: i32,
  target: usize,
): void {
  const table = source - 4;
  const step = load<i64>(shadow, STEP);
  let place = load<i64>(shadow, PLACE);
  let before = splat(0);
  if (differences) {
    if (place > 0) before = splat(inline.always(valueAt(table, place)));
    place += step;
  }
  // The low halves of the four places, which wrap round as the high halves count on.
  let fractions = i32x4.add(
    i32x4.splat(<i32>place),
    i32x4.mul(i32x4.splat(<i32>step), i32x4(0, 1, 2, 3)),
  );
  const advance = i32x4.splat((<i32>step) << 2);
  let at = target + <usize>load<i32>(shadow, FIRST) * 4;
  for (const last = at + <usize>((load<i32>(shadow, COUNT) - 1) >> 2) * 16; at < last; at += 16) {
    const values = inline.always(fourAt(false, table, place, step, fractions, end));
    inline.always(put(gains, at, differences ? sub(values, shiftIn(before, values)) : values));
    before = values;
    place += step << 2;
    fractions = i32x4.add(fractions, advance);
  }
  const values = inline.always(fourAt(true, table, place, step, fractions, end));
  inline.always(put(gains, at, differences ? sub(values, shiftIn(before, values)) : values));
}

/** The transpose of `resample` without differences. Only audits need it, so it is plain. */
export function scatter(shadow: Shadow, source: usize, end: i32, target: usize): void {
  for (
    let i = 0, place = load<i64>(shadow, PLACE);
    i < load<i32>(shadow, COUNT);
    i++, place += load<i64>(shadow, STEP)
  ) {
    const value = load<f32>(source + <usize>(load<i32>(shadow, FIRST) + i) * 4);
    const at = pairAt(true, target - 4, place, end);
    const share = value * fractionOf(place);
    store<f32>(at, load<f32>(at) + value - share);
    store<f32>(at, load<f32>(at, 4) + share, 4);
  }
}

/** A fraction keeps 24 bits, which float32 holds exactly. */
const PER_FRACTION: f32 = 1.0 / 16777216;

function fractionOf(place: i64): f32 {
  return <f32>((<u32>place) >> 8) * PER_FRACTION;
}

function pairAt(clamped: bool, table: usize, place: i64, end: i32): usize {
  const index = <i32>(place >> 32);
  return table + ((clamped ? min(index, end) : index) << 2);
}

function valueAt(table: usize, place: i64): f32 {
  const at = pairAt(false, table, place, 0);
  return load<f32>(at) + (load<f32>(at, 4) - load<f32>(at)) * fractionOf(place);
}

function fourAt(
  clamped: bool,
  table: usize,
  place: i64,
  step: i64,
  fractions: v128,
  end: i32,
): v128 {
  let low = v128.load64_zero(inline.always(pairAt(clamped, table, place, end)));
  place += step;
  low = v128.load64_lane(inline.always(pairAt(clamped, table, place, end)), low, 1);
  place += step;
  let high = v128.load64_zero(inline.always(pairAt(clamped, table, place, end)));
  place += step;
  high = v128.load64_lane(inline.always(pairAt(clamped, table, place, end)), high, 1);
  const fraction = mul(f32x4.convert_i32x4_s(i32x4.shr_u(fractions, 8)), splat(PER_FRACTION));
  const near = evens(low, high);
  return mulAdd(sub(odds(low, high), near), fraction, near);
}

function put(gains: bool, at: usize, values: v128): void {
  v128.store(at, gains ? add(values, v128.load(at)) : values);
}
