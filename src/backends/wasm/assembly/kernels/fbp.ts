// The weights of core/projectors/fbp.ts.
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

/** For fan/pixels.ts. */
@unmanaged
export class FbpFan {
  @inline gainScale(): f64 {
    return 1;
  }
  @inline gain(nearness: v128, _slope: v128, _one: v128): v128 {
    return mul(nearness, nearness);
  }
}
