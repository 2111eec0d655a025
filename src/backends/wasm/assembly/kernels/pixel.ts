// The weights of core/projectors/pixel.ts.
import { density, pixelSize } from '../geometry';
import { addTrapezoid } from '../parallel/polynomial';
import { mul, mulAdd } from '../simd';

/** For parallel/plan.ts. */
@unmanaged
export class PixelParallel {
  @inline get quadratic(): bool {
    return false;
  }
  @inline get breaksTies(): bool {
    return false;
  }
  @inline reach(_long: f64, _short: f64): f64 {
    return 1;
  }
  @inline innerKnot(_long: f64, _short: f64): f64 {
    return 0;
  }
  @inline expand(_long: f64, _short: f64, s: f64): void {
    addTrapezoid(s, 1, 1, pixelSize * density);
  }
}

/** For fan/pixels.ts. */
@unmanaged
export class PixelFan {
  @inline gainScale(): f64 {
    return pixelSize * density;
  }
  @inline gain(nearness: v128, slope: v128, one: v128): v128 {
    return mul(nearness, f32x4.sqrt(mulAdd(slope, slope, one)));
  }
}
