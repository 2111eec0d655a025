// Reading and adding to a table at four positions at once. WebAssembly has no gather, so the four
// indices go through one 64-bit integer.
import { add, highHalves, hoisted, zipHigh, zipLow } from '../simd';

/** Adding 2²³ rounds a float32 to a whole number, and leaves that in its low bits. */
export function rounder(firstIndex: i32): v128 {
  return hoisted(<f32>firstIndex + 8388608);
}

/** Of positions to which a `rounder` has been added. */
export function indicesOf(rounded: v128): u64 {
  return i64x2.extract_lane(v128.shuffle<u16>(rounded, rounded, 0, 2, 4, 6, 0, 2, 4, 6), 0);
}

/** The address of a lane's entry, in a table whose entries take 2^`size` bytes. */
export function entry(table: usize, indices: u64, lane: u64, size: usize): usize {
  return table + ((<usize>(<u16>(indices >> (16 * lane)))) << size);
}

/** The pairs of float32 at two addresses. */
export function twoPairs(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** (a0 a2 b0 b2) */
export function evens(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 2, 4, 6);
}

/** (a1 a3 b1 b3) */
export function odds(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 1, 3, 5, 7);
}

/** Adds (a, b) of each lane to its entry, in a table of pairs. */
export function addToPairs(table: usize, indices: u64, a: v128, b: v128): void {
  const low = zipLow(a, b);
  const high = zipHigh(a, b);
  inline.always(addToPair(entry(table, indices, 0, 3), low));
  inline.always(addToPair(entry(table, indices, 1, 3), highHalves(low, low)));
  inline.always(addToPair(entry(table, indices, 2, 3), high));
  inline.always(addToPair(entry(table, indices, 3, 3), highHalves(high, high)));
}

function addToPair(at: usize, pair: v128): void {
  v128.store64_lane(at, add(v128.load64_zero(at), pair), 0);
}
