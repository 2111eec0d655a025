// The distance-driven projector. A pixel's pair is the line's running sum at the pixel's centre,
// and the pixel's value, so one look-up gives the line's integral up to a bin's edge.
import { strideOf } from '../arrays';
import { density, pixelSize, sourceOrigin } from '../geometry';
import {
  add,
  addTo,
  firstOf,
  lastOf,
  mul,
  mulAdd,
  splat,
  sub,
  sumsFromEnd,
  sumsFromStart,
} from '../simd';
import { zipHigh, zipLow } from '../simd';
import { FIRST_ENTRY, readLine, writeLine } from './line';
import { evens, FRACTION, odds } from './lookup';
import { Pairs, pairsOf } from './pairs';
import { length, order, sourceAcross } from './sector';

@unmanaged
export class RunningSums extends Pairs {
  @inline get coversBin(): bool {
    return true;
  }
  @inline get fromEdges(): bool {
    return false;
  }
  /** With `lineGain`: the middle ray's length in the line, over the width that a whole bin has there. */
  @inline shapeRays(
    _block: usize,
    slope: v128,
    across: v128,
    slopeBefore: v128,
    acrossBefore: v128,
    one: v128,
  ): v128 {
    const middle = mul(splat(0.5), add(slope, slopeBefore));
    const narrowness = f32x4.div(mul(across, acrossBefore), f32x4.abs(add(across, acrossBefore)));
    const scale = splat(2 * order * <f32>(pixelSize * density));
    return mul(mul(scale, narrowness), f32x4.sqrt(mulAdd(middle, middle, one)));
  }
  @inline get scalesLines(): bool {
    return true;
  }
  @inline lineGain(across: f32): f32 {
    return <f32>(sourceOrigin / abs(across - sourceAcross));
  }
  @inline place(_block: usize, lookup: usize, distance: v128, _half: v128, _one: v128): void {
    v128.store(lookup, distance, FRACTION);
  }
  @inline projectLine(_pixels: usize, index: i32, across: f32): void {
    readLine<RunningSums>(pairsOf(index), across);
  }
  @inline backprojectLine(_pixels: usize, index: i32, across: f32): void {
    writeLine<RunningSums>(pairsOf(index), across);
  }
  readBand(band: usize, count: i32): void {
    this.clearBand(count);
    for (let index = 0; index < count; index++) {
      const pixels = band + <usize>index * strideOf(length);
      const pairs = pairsOf(index) + FIRST_ENTRY * 8;
      let sums = splat(0);
      for (let at: usize = 0; at < <usize>(length + 2) * 4; at += 16) {
        const value = v128.load(pixels + at);
        sums = add(lastOf(sums), inline.always(sumsFromStart(value)));
        const atCentre = sub(sums, mul(splat(0.5), value));
        v128.store(pairs + 2 * at, zipLow(atCentre, value));
        v128.store(pairs + 2 * at, zipHigh(atCentre, value), 16);
      }
    }
  }
  writeBand(band: usize, count: i32): void {
    for (let index = 0; index < count; index++) {
      const pixels = band + <usize>index * strideOf(length);
      const pairs = pairsOf(index) + FIRST_ENTRY * 8;
      let sums = splat(0);
      for (let at = ((length + 1) & ~3) * 4; at >= 0; at -= 16) {
        const low = v128.load(pairs + 2 * at);
        const high = v128.load(pairs + 2 * at, 16);
        const whole = evens(low, high);
        sums = add(firstOf(sums), inline.always(sumsFromEnd(whole)));
        addTo(pixels + at, add(sub(sums, mul(splat(0.5), whole)), odds(low, high)));
      }
    }
  }
}
