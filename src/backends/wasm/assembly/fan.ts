// Flat fan beam. Weights are computed on the fly for four pixels of a row at once, and the same
// code serves both directions, which makes them exact transposes. Lengths are in pixels, and a
// ray is given by its slope against the central ray. See core/operators/footprint.ts.
import { bins, centre, cosOf, density, detector, edgeRamp, height, JOSEPH, LINE } from './scene';
import { PIXEL, pixelSize, roundUp4, sinOf, sourceOrigin, STRIP, strideOf } from './scene';
import { Forward, table, width } from './scene';
import { add, addTo, greater, highHalves, laneSums, lesser, lowHalves, mul } from './simd';
import { splat, sub, zipHigh, zipLow } from './simd';

/**
 * Projects rows `first` up to `end` into one view, or adds the view's backprojection to them.
 * In `detector`, bin j has slot j + 1; slots off the detector soak up what misses it. Projection
 * gives each slot a whole vector (taps j to j + 3), as overlapping stores would stall the CPU.
 */
export function fanView<K, Direction>(
  view: i32,
  data: usize,
  image: usize,
  first: i32,
  end: i32,
): void {
  const kernel = <i32>ctz(sizeof<K>());
  const forward = sizeof<Direction>() === sizeof<Forward>();
  const slots = detector;
  const weights = table;
  memory.fill(slots, 0, <usize>(2 * bins + 16) * (forward ? 16 : 4));
  if (!forward) memory.copy(slots + 4, data, <usize>bins * 4);

  const focal = density * sourceOrigin;
  const cos = splat(<f32>cosOf(view));
  const sin = splat(<f32>sinOf(view));
  const one = splat(1);
  const zero = splat(0);
  const half = splat(0.5);
  const perBin = splat(<f32>(1 / focal));
  // In two parts, so that rays near the axis keep their precision.
  const axisBin = splat(<f32>nearest(centre));
  const axisRest = splat(<f32>(centre - nearest(centre)));
  const binsPerSlope = splat(<f32>focal);
  const source = splat(<f32>sourceOrigin);
  const unit = splat(<f32>pixelSize);
  const ramp = splat(<f32>edgeRamp);
  const lastX = splat(<f32>(width - 1) / 2);
  const pastEnd = splat(<f32>bins);

  for (let row = first; row < end; row++) {
    const y = <f64>(height - 1) / 2 - row;
    const reach = reachInRow(kernel, view, y);
    const span = kernel === STRIP ? ceil(2 * reach) : floor(2 * reach);
    const tapBytes = <usize>min(span + 1, bins + 2) * 16;
    const lead = splat(<f32>(centre - reach + (kernel === STRIP ? 0.5 : 1)));
    const ySin = splat(<f32>(y * sinOf(view)));
    const yCos = splat(<f32>(y * cosOf(view)));
    memory.fill(weights + tapBytes, 0, 48);

    let columns = sub(f32x4(0, 1, 2, 3), lastX);
    let pixel = image + <usize>row * strideOf(width);
    for (const stop = pixel + <usize>roundUp4(width) * 4; pixel < stop; pixel += 16) {
      const x = lesser(columns, lastX);
      columns = add(columns, splat(4));
      const across = add(mul(x, cos), ySin);
      const depth = add(source, sub(yCos, mul(x, sin)));
      const nearness = f32x4.div(one, depth);
      const tangent = mul(across, nearness);
      const position = mul(tangent, binsPerSlope);
      const firstBin = lesser(greater(f32x4.floor(add(position, lead)), splat(-1)), pastEnd);

      let gain = unit;
      if (kernel === STRIP || kernel === PIXEL) {
        const obliquity = f32x4.sqrt(add(one, mul(tangent, tangent)));
        gain = mul(mul(unit, binsPerSlope), mul(nearness, obliquity));
      } else if (kernel !== LINE && kernel !== JOSEPH) {
        gain = mul(mul(source, nearness), mul(source, nearness));
      }
      if (forward) gain = mul(gain, v128.load(pixel));

      // The strip looks at each bin's far edge, and knows that the last has the whole pixel behind.
      let ray = sub(sub(firstBin, axisBin), axisRest);
      if (kernel === STRIP) ray = add(ray, half);
      let before = zero;
      const lastTap = weights + tapBytes - (kernel === STRIP ? 16 : 0);
      for (let tap = weights; tap < lastTap; tap += 16, ray = add(ray, one)) {
        let weight: v128;
        if (kernel <= JOSEPH) {
          const slope = mul(ray, perBin);
          const offset = sub(mul(slope, depth), across);
          const nx = f32x4.abs(add(cos, mul(slope, sin)));
          const ny = f32x4.abs(sub(sin, mul(slope, cos)));
          const long = greater(nx, ny);
          const short = kernel === JOSEPH ? long : greater(lesser(nx, ny), mul(ramp, long));
          const inside = greater(
            add(sub(mul(half, long), f32x4.abs(offset)), mul(half, short)),
            zero,
          );
          const flank = lesser(inside, short);
          if (kernel === STRIP) {
            const area = mul(flank, sub(inside, mul(half, flank)));
            const tail = f32x4.div(area, mul(short, long));
            const behind = v128.bitselect(tail, sub(one, tail), f32x4.lt(offset, zero));
            weight = sub(behind, before);
            before = behind;
          } else {
            const secant = f32x4.sqrt(add(one, mul(slope, slope)));
            weight = f32x4.div(mul(flank, secant), mul(short, long));
          }
        } else {
          weight = greater(sub(one, f32x4.abs(sub(ray, position))), zero);
        }
        v128.store(tap, mul(weight, gain));
      }
      if (kernel === STRIP) v128.store(lastTap, mul(sub(one, before), gain));

      // Adding 2²³ leaves a small whole number in the low bits of a float32.
      const slot = v128.and(add(firstBin, splat(8388609)), i32x4.splat(0xffff));
      const offsets = i32x4.shl(slot, forward ? 4 : 2);
      let group = slots;
      for (let tap = weights; tap < weights + tapBytes; tap += 64, group += forward ? 64 : 16) {
        const low01 = zipLow(v128.load(tap), v128.load(tap, 16));
        const low23 = zipLow(v128.load(tap, 32), v128.load(tap, 48));
        const high01 = zipHigh(v128.load(tap), v128.load(tap, 16));
        const high23 = zipHigh(v128.load(tap, 32), v128.load(tap, 48));
        const at0 = group + <usize>i32x4.extract_lane(offsets, 0);
        const at1 = group + <usize>i32x4.extract_lane(offsets, 1);
        const at2 = group + <usize>i32x4.extract_lane(offsets, 2);
        const at3 = group + <usize>i32x4.extract_lane(offsets, 3);
        if (forward) {
          addTo(at0, lowHalves(low01, low23));
          addTo(at1, highHalves(low01, low23));
          addTo(at2, lowHalves(high01, high23));
          addTo(at3, highHalves(high01, high23));
        } else {
          const sum = inline.always(
            laneSums(
              mul(v128.load(at0), lowHalves(low01, low23)),
              mul(v128.load(at1), highHalves(low01, low23)),
              mul(v128.load(at2), lowHalves(high01, high23)),
              mul(v128.load(at3), highHalves(high01, high23)),
            ),
          );
          addTo(pixel, sum);
        }
      }
    }
  }
  if (forward) foldSlots(data);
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

/** A bound, in bins, on how far from its centre any pixel of the row reaches. */
function reachInRow(kernel: i32, view: i32, y: f64): f64 {
  // Just under 1: two taps hold a hat, and a third would be zero.
  if (kernel > JOSEPH) return 1 - 1e-9;
  const cos = cosOf(view);
  const sin = sinOf(view);
  let shadow: f64 = 0;
  let closest = f64.MAX_VALUE;
  for (let side = -1; side <= 1; side += 2) {
    const x = (<f64>side * (width - 1)) / 2;
    const depth = sourceOrigin + y * cos - x * sin;
    const slope = (x * cos + y * sin) / depth;
    const nx = abs(cos + slope * sin);
    const ny = abs(sin - slope * cos);
    shadow = max(shadow, kernel === JOSEPH ? max(nx, ny) : (nx + ny) / 2);
    closest = min(closest, depth);
  }
  return (density * sourceOrigin * shadow * (1 + 2 * edgeRamp)) / (closest - 1);
}
