// A shadow's weights across the bins: between its columns of the detector and one other column,
// over the bytes from `from` to `to`, rounded up to whole vectors.
import { add, mul, mulAdd } from '../simd';
import { rayStride } from './grid';
import { Shadow, WEIGHTS, RAYS, TAPS } from './shadow';

/** With `spreading`, each bin gains its share of `column`. Else `column` takes, or gains, their blend. */
export function applyAcross(
  spreading: bool,
  gains: bool,
  shadow: Shadow,
  column: usize,
  from: isize,
  to: isize,
): void {
  const weights = shadow + WEIGHTS;
  const taps = load<i32>(shadow, TAPS);
  const rays = load<usize>(shadow, RAYS);
  // A lone bin takes its neighbour along, with the weight 0.
  if (taps <= 2) {
    inline.always(applyTaps(2, spreading, gains, rays, weights, column, from, to));
  } else if (taps === 3) {
    inline.always(applyTaps(3, spreading, gains, rays, weights, column, from, to));
  } else {
    inline.always(applyTaps(4, spreading, gains, rays, weights, column, from, to));
    for (let tap: usize = 4; tap < <usize>taps; tap += 2) {
      const next = rays + tap * rayStride;
      inline.always(applyTaps(2, spreading, true, next, weights + tap * 4, column, from, to));
    }
  }
}

function applyTaps(
  taps: i32,
  spreading: bool,
  gains: bool,
  a: usize,
  weights: usize,
  column: usize,
  from: isize,
  to: isize,
): void {
  const b = a + rayStride;
  const c = b + rayStride;
  const d = c + rayStride;
  const wa = v128.load32_splat(weights);
  const wb = v128.load32_splat(weights, 4);
  const wc = v128.load32_splat(weights, 8);
  const wd = v128.load32_splat(weights, 12);
  for (let i = from; i < to; i += 16) {
    if (spreading) {
      const value = v128.load(column + i);
      v128.store(a + i, mulAdd(wa, value, v128.load(a + i)));
      v128.store(b + i, mulAdd(wb, value, v128.load(b + i)));
      if (taps > 2) v128.store(c + i, mulAdd(wc, value, v128.load(c + i)));
      if (taps > 3) v128.store(d + i, mulAdd(wd, value, v128.load(d + i)));
    } else {
      let sum = mulAdd(wb, v128.load(b + i), mul(wa, v128.load(a + i)));
      if (taps > 2) sum = mulAdd(wc, v128.load(c + i), sum);
      if (taps > 3) sum = mulAdd(wd, v128.load(d + i), sum);
      v128.store(column + i, gains ? add(sum, v128.load(column + i)) : sum);
    }
  }
}
