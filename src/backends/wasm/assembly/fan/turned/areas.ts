// ../areas.ts for four views at once. In both directions the table has a vector for each pixel edge.
import { add, addTo, hoisted, mul, mulAdd } from '../../simd';
import { scratch } from '../../thread';
import { Areas } from '../areas';
import { densities, EdgeTable, endPixel, findDensities, firstPixel } from '../densities';
import { readTurnedLine, writeTurnedLine } from './line';

@unmanaged
export class TurnedAreas extends EdgeTable {
  @inline projectLine(pixels: usize, _index: i32, across: f32): void {
    findDensities(across);
    sumPixels(pixels);
    readTurnedLine<Areas>(scratch, across);
  }
  @inline backprojectLine(pixels: usize, _index: i32, across: f32): void {
    findDensities(across);
    writeTurnedLine<Areas>(scratch, across);
    spreadEdges(pixels);
  }
}

/** From the table's start to the far edge of the line's first pixel. */
const FAR_EDGE: usize = 64;

function sumPixels(pixels: usize): void {
  let out = scratch + <usize>firstPixel * 16;
  let pixel = pixels + <usize>firstPixel * 16;
  let sums = hoisted(0);
  for (let at: usize = 0; at < FAR_EDGE; at += 16) v128.store(out + at, sums);
  const end = densities() + <usize>endPixel * 4;
  for (let gain = densities() + <usize>firstPixel * 4; gain < end; gain += 16) {
    sums = mulAdd(v128.load32_splat(gain), v128.load(pixel), sums);
    v128.store(out, sums, FAR_EDGE);
    sums = mulAdd(v128.load32_splat(gain, 4), v128.load(pixel, 16), sums);
    v128.store(out, sums, FAR_EDGE + 16);
    sums = mulAdd(v128.load32_splat(gain, 8), v128.load(pixel, 32), sums);
    v128.store(out, sums, FAR_EDGE + 32);
    sums = mulAdd(v128.load32_splat(gain, 12), v128.load(pixel, 48), sums);
    v128.store(out, sums, FAR_EDGE + 48);
    out += 64;
    pixel += 64;
  }
}

/** The transpose of `sumPixels`. It leaves zeros in the edges that it reads. */
function spreadEdges(pixels: usize): void {
  const zero = hoisted(0);
  let edge = scratch + <usize>(endPixel - 4) * 16 + FAR_EDGE;
  let pixel = pixels + <usize>(endPixel - 4) * 16;
  let sums = zero;
  const first = densities() + <usize>firstPixel * 4;
  for (let gain = densities() + <usize>(endPixel - 4) * 4; gain >= first; gain -= 16) {
    sums = inline.always(spread(edge + 48, pixel + 48, gain + 12, sums, zero));
    sums = inline.always(spread(edge + 32, pixel + 32, gain + 8, sums, zero));
    sums = inline.always(spread(edge + 16, pixel + 16, gain + 4, sums, zero));
    sums = inline.always(spread(edge, pixel, gain, sums, zero));
    edge -= 64;
    pixel -= 64;
  }
}

function spread(edge: usize, pixel: usize, gain: usize, later: v128, zero: v128): v128 {
  const sums = add(later, v128.load(edge));
  v128.store(edge, zero);
  addTo(pixel, mul(v128.load32_splat(gain), sums));
  return sums;
}
