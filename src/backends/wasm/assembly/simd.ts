// Short names for float32 × 4 arithmetic. The optimiser inlines them all.
import { sparePlan } from './thread';

export function splat(a: f32): v128 {
  return f32x4.splat(a);
}
/**
 * A splat for use in a loop. V8 computes a value where it is used, even on every turn of a loop;
 * one that has been through memory stays where it is written.
 */
export function hoisted(a: f32): v128 {
  store<f32>(sparePlan, a);
  return v128.load32_splat(sparePlan);
}
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}
/** a·b + c, in one instruction where the engine has relaxed SIMD. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f32x4.relaxed_madd(a, b, c) : add(mul(a, b), c);
}
/** The pseudo-minimum and maximum are one instruction on x86; they keep a NaN in `a`. */
export function lesser(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}
export function greater(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

/** (a0 b0 a1 b1) */
export function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}
/** (a2 b2 a3 b3) */
export function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}
/** (a0 a1 b0 b1) */
export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}
/** (a2 a3 b2 b3) */
export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** (a3 b0 b1 b2) */
export function shiftIn(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 3, 4, 5, 6);
}
/** (a0 a0 a0 a0) */
export function firstOf(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 0, 0, 0, 0);
}
/** (a3 a3 a3 a3) */
export function lastOf(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 3, 3, 3, 3);
}

/** (a0, a0 + a1, a0 + a1 + a2, Σa) */
export function sumsFromStart(a: v128): v128 {
  const twos = add(a, shiftIn(splat(0), a));
  return add(twos, lowHalves(splat(0), twos));
}
/** (Σa, a1 + a2 + a3, a2 + a3, a3) */
export function sumsFromEnd(a: v128): v128 {
  const twos = add(a, v128.shuffle<f32>(a, splat(0), 1, 2, 3, 4));
  return add(twos, highHalves(twos, splat(0)));
}

/** (Σa Σb Σc Σd) */
export function laneSums(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = add(zipLow(a, b), zipHigh(a, b));
  const cd = add(zipLow(c, d), zipHigh(c, d));
  return add(lowHalves(ab, cd), highHalves(ab, cd));
}

export function total(a: v128): f64 {
  const low = <f64>f32x4.extract_lane(a, 0) + <f64>f32x4.extract_lane(a, 1);
  return low + <f64>f32x4.extract_lane(a, 2) + <f64>f32x4.extract_lane(a, 3);
}

export function addTo(address: usize, a: v128): void {
  v128.store(address, add(v128.load(address), a));
}

/** All bits set in the first `count` lanes. */
export function firstLanes(count: i32): v128 {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count));
}

/** What `flushTiny` is given, as a share of the values' scale: below float32's 6·10⁻⁸ of them. */
export const TINY: f32 = 1e-9;

/**
 * Where x ≥ 0 binds, x and p decay geometrically. Left alone, their squares would become
 * subnormal, which many CPUs handle a hundred times slower. Adding and taking away a number far
 * below their scale rounds them to zero first, and leaves all other values as they are.
 */
export function flushTiny(a: v128, tiny: v128): v128 {
  return sub(add(a, tiny), tiny);
}
