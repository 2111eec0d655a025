// A sector's rays on one line. A kernel sees the line as a table with an entry for each pixel edge or
// centre, from FIRST_ENTRY; rays that miss read the entries around those. Its class also has:
//
//     place(block, lookup, distance, half, one)  completes the look-up of a block's four rays
//     scalesLines, lineGain(across)              whether a line has a factor of its own, and that
//     read(table, lookup)                        what they read; for a kernel that covers its bins,
//                                                the line's integral up to each
//     write(table, lookup, values)               the transpose of `read`
import { methodsOf } from '../generics';
import { add, addTo, greater, hoisted, lesser, mul, mulAdd, shiftIn, sub } from '../simd';
import { ENTRIES, LOOKUP_BYTES, rounder } from './lookup';
import {
  BLOCK_BYTES,
  endBlock,
  firstBlock,
  length,
  lookups,
  ORIGIN,
  rays,
  TILT,
  values,
} from './sector';

export const FIRST_ENTRY = 2;

/** How many entries lie between the first and the position 0. */
export function middleOf(fromEdges: bool): i32 {
  return (fromEdges ? length : length - 1) >> 1;
}

export function locateRays<K>(across: f32): void {
  const kernel = methodsOf<K>();
  const middle = middleOf(kernel.fromEdges);
  const line = hoisted(across);
  const lowest = hoisted(<f32>-middle - 1);
  const highest = hoisted(<f32>(length + 1 - middle));
  const toEntry = rounder(middle + FIRST_ENTRY);
  const half = hoisted(0.5);
  const one = hoisted(1);
  const end = rays + <usize>endBlock * BLOCK_BYTES;
  let lookup = lookups;
  for (let at = rays + <usize>firstBlock * BLOCK_BYTES; at < end; at += BLOCK_BYTES) {
    const crossing = mulAdd(v128.load(at, TILT), line, v128.load(at, ORIGIN));
    const position = lesser(greater(crossing, lowest), highest);
    const rounded = add(position, toEntry);
    v128.store(lookup, rounded, ENTRIES);
    kernel.place(at, lookup, sub(position, sub(rounded, toEntry)), half, one);
    lookup += LOOKUP_BYTES;
  }
}

/** Adds the line at `across` to the sector's values. */
export function readLine<K>(table: usize, across: f32): void {
  const kernel = methodsOf<K>();
  locateRays<K>(across);
  const gain = hoisted(kernel.lineGain(across));
  const first = values + <usize>firstBlock * 16;
  const end = values + <usize>endBlock * 16;
  const kept = load<f32>(first);
  let before = gain;
  for (let out = first, lookup = lookups; out < end; out += 16, lookup += LOOKUP_BYTES) {
    const read = kernel.read(table, lookup);
    const value = kernel.coversBin ? sub(read, shiftIn(before, read)) : read;
    addTo(out, kernel.scalesLines ? mul(gain, value) : value);
    before = read;
  }
  // The first ray closes no stretch.
  if (kernel.coversBin) store<f32>(first, kept);
}

/** The transpose of `readLine`. */
export function writeLine<K>(table: usize, across: f32): void {
  const kernel = methodsOf<K>();
  const first = values + <usize>firstBlock * 16;
  const end = values + <usize>endBlock * 16;
  const keptFirst = load<f32>(first);
  const keptEnd = load<f32>(end);
  // The first ray closes no stretch, and the last opens none.
  if (kernel.coversBin) {
    store<f32>(first, 0);
    store<f32>(end, 0);
  }
  locateRays<K>(across);
  const gain = hoisted(kernel.lineGain(across));
  for (let from = first, lookup = lookups; from < end; from += 16, lookup += LOOKUP_BYTES) {
    const value = kernel.coversBin ? sub(v128.load(from), v128.load(from, 4)) : v128.load(from);
    kernel.write(table, lookup, kernel.scalesLines ? mul(gain, value) : value);
  }
  store<f32>(first, keptFirst);
  store<f32>(end, keptEnd);
}
