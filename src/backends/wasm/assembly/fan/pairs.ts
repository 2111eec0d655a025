// What the kernels share that see a line as a table of pairs, which serves all views. No subclass
// overrides a member, so no call is virtual.
import { addTo, mul, mulAdd } from '../simd';
import { scratch } from '../thread';
import { addToPairs, entry, FRACTION, readPairs } from './lookup';
import { length } from './sector';

/** The table of the band's line `index`. */
export function pairsOf(index: i32): usize {
  return scratch + <usize>index * <usize>(length + 8) * 8;
}

@unmanaged
export class Pairs {
  @inline clearBand(count: i32): void {
    memory.fill(scratch, 0, pairsOf(count) - scratch);
  }
  @inline read(table: usize, lookup: usize): v128 {
    return inline.always(readPairs(table, lookup));
  }
  @inline write(table: usize, lookup: usize, value: v128): void {
    inline.always(addToPairs(table, lookup, value));
  }
  @inline readTurned(table: usize, ray: usize): v128 {
    const pair = entry(table, ray, 0, 5);
    return mulAdd(v128.load(pair, 16), v128.load32_splat(ray, FRACTION), v128.load(pair));
  }
  @inline writeTurned(table: usize, ray: usize, value: v128): void {
    const pair = entry(table, ray, 0, 5);
    addTo(pair, value);
    addTo(pair + 16, mul(value, v128.load32_splat(ray, FRACTION)));
  }
}
