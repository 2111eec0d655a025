// What the kernels share that interpolate between the two pixels beside the edge nearest to a bin's
// central ray. An edge's pair is the pixel before it, and the step to the next. A subclass gives
// `shapeRays`.
import { strideOf } from '../arrays';
import { pixelSize } from '../geometry';
import { add, addTo, greater, lesser, mul, mulAdd, splat, sub, zipHigh, zipLow } from '../simd';
import { FIRST_ENTRY, readLine, writeLine } from './line';
import { evens, FRACTION, odds } from './lookup';
import { Pairs, pairsOf } from './pairs';
import { length, SHAPE } from './sector';

@unmanaged
export class ThinRays extends Pairs {
  @inline get coversBin(): bool {
    return false;
  }
  @inline get fromEdges(): bool {
    return true;
  }
  @inline get scalesLines(): bool {
    return false;
  }
  @inline lineGain(_across: f32): f32 {
    return 1;
  }
  @inline place(block: usize, lookup: usize, distance: v128, half: v128, one: v128): void {
    v128.store(
      lookup,
      lesser(greater(mulAdd(distance, v128.load(block, SHAPE), half), splat(0)), one),
      FRACTION,
    );
  }
  @inline projectLine(_pixels: usize, index: i32, across: f32): void {
    readLine<ThinRays>(pairsOf(index), across);
  }
  @inline backprojectLine(_pixels: usize, index: i32, across: f32): void {
    writeLine<ThinRays>(pairsOf(index), across);
  }
  readBand(band: usize, count: i32): void {
    this.clearBand(count);
    for (let index = 0; index < count; index++) {
      const pixels = band + <usize>index * strideOf(length);
      const pairs = pairsOf(index) + FIRST_ENTRY * 8;
      for (let at: usize = 0; at <= <usize>length * 4; at += 16) {
        const before = v128.load(pixels + at - 4);
        const step = sub(v128.load(pixels + at), before);
        v128.store(pairs + 2 * at, zipLow(before, step));
        v128.store(pairs + 2 * at, zipHigh(before, step), 16);
      }
    }
  }
  writeBand(band: usize, count: i32): void {
    for (let index = 0; index < count; index++) {
      const pixels = band + <usize>index * strideOf(length);
      const pairs = pairsOf(index) + FIRST_ENTRY * 8;
      for (let at: usize = 0; at < <usize>length * 4; at += 16) {
        const near = odds(v128.load(pairs + 2 * at), v128.load(pairs + 2 * at, 16));
        const low = v128.load(pairs + 2 * at, 8);
        const high = v128.load(pairs + 2 * at, 24);
        addTo(pixels + at, add(near, sub(evens(low, high), odds(low, high))));
      }
    }
  }
}

/** `shapeRays` for rays that pass from one pixel to the next within `window` pixels. */
export function shapeThinRays(block: usize, window: v128, slope: v128, across: v128): v128 {
  const one = splat(1);
  v128.store(block, f32x4.div(one, window), SHAPE);
  const length = f32x4.div(f32x4.sqrt(mulAdd(slope, slope, one)), f32x4.abs(across));
  return mul(splat(<f32>pixelSize), length);
}
