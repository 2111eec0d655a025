// A shadow's weights across the bins: between its columns of the detector and one other column,
// over the bytes from `from` to `to`, rounded up to pairs of vectors.
import { methodsOf } from '../generics';
import { add, mul, mulAdd } from '../simd';
import { rayStride } from './grid';
import { BIN, Shadow, TAPS, WEIGHTS } from './shadow';

/** Each bin gains its share of the column. */
@unmanaged
export class Spread {
  @inline get spreads(): bool {
    return true;
  }
  @inline get adds(): bool {
    return true;
  }
}

/** The column takes the bins' blend. */
@unmanaged
export class PutBlend {
  @inline get spreads(): bool {
    return false;
  }
  @inline get adds(): bool {
    return false;
  }
}

@unmanaged
export class AddBlend {
  @inline get spreads(): bool {
    return false;
  }
  @inline get adds(): bool {
    return true;
  }
}

export function applyAcross<How>(
  shadow: Shadow,
  view: usize,
  column: usize,
  from: usize,
  to: usize,
): void {
  const how = methodsOf<How>();
  const weights = shadow + WEIGHTS;
  const taps = load<i32>(shadow, TAPS);
  const rays = view + load<usize>(shadow, BIN) * rayStride;
  // A lone bin takes its neighbour along, with the weight 0.
  if (taps <= 2) {
    inline.always(applyTaps(2, how.spreads, how.adds, rays, weights, column, from, to));
  } else if (taps === 3) {
    inline.always(applyTaps(3, how.spreads, how.adds, rays, weights, column, from, to));
  } else {
    inline.always(applyTaps(4, how.spreads, how.adds, rays, weights, column, from, to));
    for (let tap: usize = 4; tap < <usize>taps; tap += 2) {
      const next = rays + tap * rayStride;
      inline.always(applyTaps(2, how.spreads, true, next, weights + tap * 16, column, from, to));
    }
  }
}

function applyTaps(
  taps: i32,
  spreads: bool,
  adds: bool,
  rays: usize,
  weights: usize,
  column: usize,
  from: usize,
  to: usize,
): void {
  const stride = rayStride;
  const wa = v128.load32_splat(weights);
  const wb = v128.load32_splat(weights, 16);
  const wc = v128.load32_splat(weights, 32);
  const wd = v128.load32_splat(weights, 48);
  const end = column + to;
  let a = rays + from;
  let at = column + from;
  do {
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    if (spreads) {
      const low = v128.load(at);
      const high = v128.load(at, 16);
      inline.always(addShares(a, wa, low, high));
      inline.always(addShares(b, wb, low, high));
      if (taps > 2) inline.always(addShares(c, wc, low, high));
      if (taps > 3) inline.always(addShares(d, wd, low, high));
    } else {
      let low = mulAdd(wb, v128.load(b), mul(wa, v128.load(a)));
      let high = mulAdd(wb, v128.load(b, 16), mul(wa, v128.load(a, 16)));
      if (taps > 2) {
        low = mulAdd(wc, v128.load(c), low);
        high = mulAdd(wc, v128.load(c, 16), high);
      }
      if (taps > 3) {
        low = mulAdd(wd, v128.load(d), low);
        high = mulAdd(wd, v128.load(d, 16), high);
      }
      v128.store(at, adds ? add(low, v128.load(at)) : low);
      v128.store(at, adds ? add(high, v128.load(at, 16)) : high, 16);
    }
    a += 32;
    at += 32;
  } while (at < end);
}

function addShares(at: usize, weight: v128, low: v128, high: v128): void {
  v128.store(at, mulAdd(weight, low, v128.load(at)));
  v128.store(at, mulAdd(weight, high, v128.load(at, 16)), 16);
}
