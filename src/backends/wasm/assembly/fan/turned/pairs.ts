// ../thinRays.ts and ../runningSums.ts for four views at once. `K` is the kernel of one view.
import { methodsOf } from '../../generics';
import { add, addTo, mul, mulAdd, splat, sub } from '../../simd';
import { scratch } from '../../thread';
import { FIRST_ENTRY } from '../line';
import { length } from '../sector';
import { turnedStride } from './band';
import { readTurnedLine, writeTurnedLine } from './line';

function pairsOf(index: i32): usize {
  return scratch + <usize>index * 2 * turnedStride();
}

@unmanaged
export class TurnedPairs<K> {
  @inline projectLine(_pixels: usize, index: i32, across: f32): void {
    readTurnedLine<K>(pairsOf(index), across);
  }
  @inline backprojectLine(_pixels: usize, index: i32, across: f32): void {
    writeTurnedLine<K>(pairsOf(index), across);
  }
  @inline clearBand(count: i32): void {
    memory.fill(scratch, 0, pairsOf(count) - scratch);
  }
  readBand(band: usize, count: i32): void {
    this.clearBand(count);
    for (let index = 0; index < count; index++) {
      const pixels = band + <usize>index * turnedStride();
      const pairs = pairsOf(index) + FIRST_ENTRY * 32;
      let before = splat(0);
      for (let at: usize = 0; at < <usize>(length + 2) * 16; at += 16) {
        const value = v128.load(pixels + at);
        if (methodsOf<K>().coversBin) {
          v128.store(pairs + 2 * at, mulAdd(splat(0.5), value, before));
          v128.store(pairs + 2 * at, value, 16);
          before = add(before, value);
        } else {
          v128.store(pairs + 2 * at, before);
          v128.store(pairs + 2 * at, sub(value, before), 16);
          before = value;
        }
      }
    }
  }
  writeBand(band: usize, count: i32): void {
    for (let index = 0; index < count; index++) {
      const pixels = band + <usize>index * turnedStride();
      const pairs = pairsOf(index) + FIRST_ENTRY * 32;
      let later = splat(0);
      for (let at = (length + 1) * 16; at >= 0; at -= 16) {
        const whole = v128.load(pairs + 2 * at);
        const moment = v128.load(pairs + 2 * at, 16);
        if (methodsOf<K>().coversBin) {
          addTo(pixels + at, add(later, add(mul(splat(0.5), whole), moment)));
          later = add(later, whole);
        } else {
          addTo(pixels + at, add(later, moment));
          later = sub(whole, moment);
        }
      }
    }
  }
}
