// The weights of core/projectors/fbp.ts.
import { InterpolatingFan } from '../fan/families';
import { sourceOrigin } from '../geometry';
import { addTrapezoid } from '../parallel/polynomial';
import { mul } from '../simd';

/** For parallel/plan.ts. */
@unmanaged
export class FbpParallel {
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
    addTrapezoid(s, 1, 1, 1);
  }
}

/** For fan/weights.ts. */
@unmanaged
export class FbpFan extends InterpolatingFan {
  @inline gainScale(): f64 {
    return sourceOrigin;
  }
  @inline gain(scale: v128, nearness: v128, _tangent: v128, _one: v128): v128 {
    const ratio = mul(scale, nearness);
    return mul(ratio, ratio);
  }
}
