// The weights of core/projectors/fbp.ts.
import { HAT_REACH, weighHat } from '../fan/weights';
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
export class FbpFan {
  @inline get coversBin(): bool {
    return false;
  }
  @inline get interpolates(): bool {
    return true;
  }
  @inline reachInRow(_view: i32, _y: f64): f64 {
    return HAT_REACH;
  }
  @inline gainScale(): f64 {
    return sourceOrigin;
  }
  @inline gain(scale: v128, nearness: v128, _tangent: v128, _one: v128): v128 {
    const ratio = mul(scale, nearness);
    return mul(ratio, ratio);
  }
  @inline weighTap(run: usize, end: usize, _view: i32, tap: i32, _last: bool): void {
    weighHat(run, end, tap);
  }
}
