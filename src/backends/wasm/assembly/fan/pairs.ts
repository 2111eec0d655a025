// The kernels that see a line as a table of pairs (a, b), which all views share. A ray that crosses
// at the distance d from an entry's place reads a + b·fraction(d). Entry 2 is the line's first
// pixel or that pixel's near edge, and rays that miss read the entries around the line. Such a
// kernel's class also has:
//
//     fraction(block, d, half, one)  for the four rays of a block
//     lineGain(across)               a factor common to the line, if the kernel covers its bins
import { methodsOf } from '../generics';
import { add, addTo, greater, hoisted, lesser, mul, mulAdd, shiftIn, splat, sub } from '../simd';
import { scratch } from '../thread';
import { addToPairs, entry, evens, indicesOf, odds, rounder, twoPairs } from './lookup';
import { BLOCK_BYTES, endBlock, firstBlock, length, ORIGIN, rays, TILT, values } from './sector';

export const FIRST_ENTRY = 2;

/** The table of the band's line `index`. */
export function pairsOf(index: i32): usize {
  return scratch + <usize>index * <usize>(length + 8) * 8;
}

export function clearPairs(count: i32): void {
  memory.fill(scratch, 0, pairsOf(count) - scratch);
}

/** How far the position 0 is from the line's first entry. */
export function middleOf(fromEdges: bool): i32 {
  return (fromEdges ? length : length - 1) >> 1;
}

export function projectPairs<K>(index: i32, across: f32): void {
  const kernel = methodsOf<K>();
  const table = pairsOf(index);
  const middle = middleOf(kernel.fromEdges);
  const line = hoisted(across);
  const lowest = hoisted(<f32>-middle - 1);
  const highest = hoisted(<f32>(length + 1 - middle));
  const toIndex = rounder(middle + FIRST_ENTRY);
  const gain = hoisted(kernel.lineGain(across));
  const half = hoisted(0.5);
  const one = hoisted(1);
  const first = values + <usize>firstBlock * 16;
  const end = values + <usize>endBlock * 16;
  const kept = load<f32>(first);
  let before = one;
  for (let out = first, at = rays + firstBlock * BLOCK_BYTES; out < end; out += 16) {
    const crossing = mulAdd(v128.load(at, TILT), line, v128.load(at, ORIGIN));
    const position = lesser(greater(crossing, lowest), highest);
    const rounded = add(position, toIndex);
    const fraction = kernel.fraction(at, sub(position, sub(rounded, toIndex)), half, one);
    const indices = indicesOf(rounded);
    const low = twoPairs(entry(table, indices, 0, 3), entry(table, indices, 1, 3));
    const high = twoPairs(entry(table, indices, 2, 3), entry(table, indices, 3, 3));
    const read = mulAdd(odds(low, high), fraction, evens(low, high));
    addTo(out, kernel.coversBin ? mul(gain, sub(read, shiftIn(before, read))) : read);
    before = read;
    at += BLOCK_BYTES;
  }
  // The first ray closes no stretch.
  if (kernel.coversBin) store<f32>(first, kept);
}

export function backprojectPairs<K>(index: i32, across: f32): void {
  const kernel = methodsOf<K>();
  const table = pairsOf(index);
  const middle = middleOf(kernel.fromEdges);
  const line = hoisted(across);
  const lowest = hoisted(<f32>-middle - 1);
  const highest = hoisted(<f32>(length + 1 - middle));
  const toIndex = rounder(middle + FIRST_ENTRY);
  const gain = hoisted(kernel.lineGain(across));
  const half = hoisted(0.5);
  const one = hoisted(1);
  const first = values + <usize>firstBlock * 16;
  const end = values + <usize>endBlock * 16;
  // The first ray closes no stretch, and the last opens none.
  const keptFirst = load<f32>(first);
  const keptEnd = load<f32>(end);
  if (kernel.coversBin) {
    store<f32>(first, 0);
    store<f32>(end, 0);
  }
  for (let from = first, at = rays + firstBlock * BLOCK_BYTES; from < end; from += 16) {
    const crossing = mulAdd(v128.load(at, TILT), line, v128.load(at, ORIGIN));
    const position = lesser(greater(crossing, lowest), highest);
    const rounded = add(position, toIndex);
    const fraction = kernel.fraction(at, sub(position, sub(rounded, toIndex)), half, one);
    let value = v128.load(from);
    if (kernel.coversBin) value = mul(gain, sub(value, v128.load(from, 4)));
    inline.always(addToPairs(table, indicesOf(rounded), value, mul(value, fraction)));
    at += BLOCK_BYTES;
  }
  store<f32>(first, keptFirst);
  store<f32>(end, keptEnd);
}
