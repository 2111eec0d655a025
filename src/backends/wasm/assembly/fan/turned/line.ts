// ../line.ts for four views at once. The table's entries and the sector's values are vectors, with a
// lane for each view. In the place of `read` and `write` a kernel's class has `readTurned` and
// `writeTurned`, which take one ray: the address of its lane in a look-up.
import { methodsOf } from '../../generics';
import { addTo, hoisted, mul, splat, sub } from '../../simd';
import { locateRays } from '../line';
import { LOOKUP_BYTES } from '../lookup';
import { endBlock, firstBlock, lookups, values } from '../sector';

export function readTurnedLine<K>(table: usize, across: f32): void {
  const kernel = methodsOf<K>();
  locateRays<K>(across);
  const gain = hoisted(kernel.lineGain(across));
  const end = values + <usize>endBlock * 64;
  let before = kernel.readTurned(table, lookups);
  let lookup = lookups;
  for (let out = values + <usize>firstBlock * 64; out < end; out += 64, lookup += LOOKUP_BYTES) {
    before = inline.always(readRay<K>(table, lookup, out, before, gain));
    before = inline.always(readRay<K>(table, lookup + 4, out + 16, before, gain));
    before = inline.always(readRay<K>(table, lookup + 8, out + 32, before, gain));
    before = inline.always(readRay<K>(table, lookup + 12, out + 48, before, gain));
  }
}

function readRay<K>(table: usize, ray: usize, out: usize, before: v128, gain: v128): v128 {
  const kernel = methodsOf<K>();
  const read = kernel.readTurned(table, ray);
  const value = kernel.coversBin ? sub(read, before) : read;
  addTo(out, kernel.scalesLines ? mul(gain, value) : value);
  return read;
}

export function writeTurnedLine<K>(table: usize, across: f32): void {
  const kernel = methodsOf<K>();
  const first = values + <usize>firstBlock * 64;
  const end = values + <usize>endBlock * 64;
  const keptFirst = v128.load(first);
  const keptEnd = v128.load(end);
  if (kernel.coversBin) {
    v128.store(first, splat(0));
    v128.store(end, splat(0));
  }
  locateRays<K>(across);
  const gain = hoisted(kernel.lineGain(across));
  for (let from = first, lookup = lookups; from < end; from += 64, lookup += LOOKUP_BYTES) {
    inline.always(writeRay<K>(table, lookup, from, gain));
    inline.always(writeRay<K>(table, lookup + 4, from + 16, gain));
    inline.always(writeRay<K>(table, lookup + 8, from + 32, gain));
    inline.always(writeRay<K>(table, lookup + 12, from + 48, gain));
  }
  v128.store(first, keptFirst);
  v128.store(end, keptEnd);
}

function writeRay<K>(table: usize, ray: usize, from: usize, gain: v128): void {
  const kernel = methodsOf<K>();
  const value = kernel.coversBin ? sub(v128.load(from), v128.load(from, 16)) : v128.load(from);
  kernel.writeTurned(table, ray, kernel.scalesLines ? mul(gain, value) : value);
}
