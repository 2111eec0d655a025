// Flat fan beam. Weights are computed on the fly, and the same ones serve both directions, which
// makes them exact transposes.
import { roundUp4, strideOf } from '../arrays';
import { Forward, methodsOf } from '../generics';
import { bins, height, width } from '../geometry';
import { add, addTo, highHalves, hoisted, laneSums, lowHalves, mul } from '../simd';
import { zipHigh, zipLow } from '../simd';
import { detector, scratch } from '../thread';
import { FIRST_BIN, placePixels, RUN_BYTES, WEIGHTS } from './weights';

/**
 * Projects rows `first` up to `end` into one view, or adds the view's backprojection to them.
 * In `detector`, bin j has slot j + 1; slots off the detector soak up what misses it. Projection
 * gives each slot a whole vector (taps j to j + 3), as overlapping stores would stall the CPU.
 * weights.ts says what `K` must have.
 */
export function fanView<K, Direction>(
  view: i32,
  data: usize,
  image: usize,
  first: i32,
  end: i32,
): void {
  const kernel = methodsOf<K>();
  const forward = methodsOf<Direction>() instanceof Forward;
  const run = scratch;
  memory.fill(detector, 0, <usize>(2 * bins + 16) * (forward ? 16 : 4));
  if (!forward) memory.copy(detector + 4, data, <usize>bins * 4);

  for (let row = first, tapsBefore = 0; row < end; row++) {
    const y = <f64>(height - 1) / 2 - row;
    const reach = kernel.reachInRow(view, y);
    const taps = <i32>min((kernel.coversBin ? ceil(2 * reach) : floor(2 * reach)) + 1, bins + 2);
    // Taps are applied in fours.
    if (taps !== tapsBefore) memory.fill(run + WEIGHTS + taps * RUN_BYTES, 0, 3 * RUN_BYTES);
    tapsBefore = taps;
    for (let column = 0; column < width; column += RUN_BYTES / 4) {
      const pixels = image + <usize>row * strideOf(width) + column * 4;
      const stop = run + min(RUN_BYTES, roundUp4(width - column) * 4);
      placePixels<K>(run, stop, view, column, y, reach, forward ? pixels : 0);
      for (let tap = 0; tap < taps; tap++) kernel.weighTap(run, stop, view, tap, tap === taps - 1);
      for (let tap = 0; tap < taps; tap += 4) applyTaps<Direction>(run, stop, tap, pixels);
    }
  }
  if (forward) foldSlots(data);
}

function applyTaps<Direction>(run: usize, end: usize, tap: i32, pixels: usize): void {
  const forward = methodsOf<Direction>() instanceof Forward;
  const slots = detector + tap * (forward ? 16 : 4);
  // Adding 2²³ leaves a small whole number in the low bits of a float32, and a shift drops the rest.
  const toSlot = hoisted(8388608 + 1);
  let weights = run + WEIGHTS + tap * RUN_BYTES;
  for (let at = run; at < end; at += 16, weights += 16, pixels += 16) {
    const offsets = i32x4.shr_u(
      i32x4.shl(add(v128.load(at, FIRST_BIN), toSlot), 16),
      forward ? 12 : 14,
    );
    const at0 = slots + <usize>i32x4.extract_lane(offsets, 0);
    const at1 = slots + <usize>i32x4.extract_lane(offsets, 1);
    const at2 = slots + <usize>i32x4.extract_lane(offsets, 2);
    const at3 = slots + <usize>i32x4.extract_lane(offsets, 3);
    const w0 = v128.load(weights);
    const w1 = v128.load(weights, RUN_BYTES);
    const w2 = v128.load(weights, 2 * RUN_BYTES);
    const w3 = v128.load(weights, 3 * RUN_BYTES);
    const taps0 = lowHalves(zipLow(w0, w1), zipLow(w2, w3));
    const taps1 = highHalves(zipLow(w0, w1), zipLow(w2, w3));
    const taps2 = lowHalves(zipHigh(w0, w1), zipHigh(w2, w3));
    const taps3 = highHalves(zipHigh(w0, w1), zipHigh(w2, w3));
    if (forward) {
      addTo(at0, taps0);
      addTo(at1, taps1);
      addTo(at2, taps2);
      addTo(at3, taps3);
    } else {
      const sums = inline.always(
        laneSums(
          mul(v128.load(at0), taps0),
          mul(v128.load(at1), taps1),
          mul(v128.load(at2), taps2),
          mul(v128.load(at3), taps3),
        ),
      );
      addTo(pixels, sums);
    }
  }
}

function foldSlots(data: usize): void {
  for (let bin = 0; bin < bins; bin++) {
    let sum: f32 = 0;
    for (let tap = 0; tap < 4 && tap <= bin + 1; tap++) {
      sum += load<f32>(detector + <usize>((bin + 1 - tap) * 16 + tap * 4));
    }
    store<f32>(data + <usize>bin * 4, sum);
  }
}
