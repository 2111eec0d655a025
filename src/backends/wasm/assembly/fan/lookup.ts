// Reading and adding to a table at four positions at once, which WebAssembly has no instruction for.
//
// One loop turns the positions into look-ups, and another applies them. Together they would be one
// long chain of dependent instructions, of which a processor can overlap only a few.
import { add, highHalves, hoisted, mul, mulAdd, zipHigh, zipLow } from '../simd';

/** A look-up is three vectors: the nearest entries, how far the positions are from them, and a spare. */
export const ENTRIES = 0;
export const FRACTION = 16;
export const SPARE = 32;
export const LOOKUP_BYTES: usize = 48;

/** Adding 2²³ rounds a float32 to a whole number, and leaves that in its low bits. */
export function rounder(entryAtZero: i32): v128 {
  return hoisted(<f32>entryAtZero + 8388608);
}

/** The address of a lane's entry, in a table whose entries take 2^`size` bytes. */
export function entry(table: usize, lookup: usize, lane: usize, size: usize): usize {
  return table + ((<usize>load<u16>(lookup + 4 * lane, ENTRIES)) << size);
}

/** The entries of two lanes from `lane`, in a table of pairs of float32. */
function twoPairs(table: usize, lookup: usize, lane: usize): v128 {
  const first = v128.load64_zero(entry(table, lookup, lane, 3));
  return v128.load64_lane(entry(table, lookup, lane + 1, 3), first, 1);
}

/** (a0 a2 b0 b2) */
export function evens(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 2, 4, 6);
}

/** (a1 a3 b1 b3) */
export function odds(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 1, 3, 5, 7);
}

/** a + b·fraction of each lane's entry (a, b). */
export function readPairs(table: usize, lookup: usize): v128 {
  const low = inline.always(twoPairs(table, lookup, 0));
  const high = inline.always(twoPairs(table, lookup, 2));
  return mulAdd(odds(low, high), v128.load(lookup, FRACTION), evens(low, high));
}

/** The transpose of `readPairs`. */
export function addToPairs(table: usize, lookup: usize, value: v128): void {
  const moment = mul(value, v128.load(lookup, FRACTION));
  const low = zipLow(value, moment);
  const high = zipHigh(value, moment);
  inline.always(addToPair(entry(table, lookup, 0, 3), low));
  inline.always(addToPair(entry(table, lookup, 1, 3), highHalves(low, low)));
  inline.always(addToPair(entry(table, lookup, 2, 3), high));
  inline.always(addToPair(entry(table, lookup, 3, 3), highHalves(high, high)));
}

function addToPair(at: usize, pair: v128): void {
  v128.store64_lane(at, add(v128.load64_zero(at), pair), 0);
}
