// The weights of core/projectors/joseph.ts.
import { ThinRayFan } from '../fan/families';
import { shadowInRow, weighRays } from '../fan/weights';
import { density, pixelSize } from '../geometry';
import { addTrapezoid } from '../parallel/polynomial';

/** For parallel/plan.ts. */
@unmanaged
export class JosephParallel {
  @inline get quadratic(): bool {
    return false;
  }
  @inline get breaksTies(): bool {
    return false;
  }
  @inline reach(long: f64, _short: f64): f64 {
    return long;
  }
  @inline innerKnot(_long: f64, _short: f64): f64 {
    return 0;
  }
  @inline expand(long: f64, _short: f64, s: f64): void {
    addTrapezoid(s, long, long, (pixelSize * density) / long);
  }
}

/** For fan/weights.ts. */
@unmanaged
export class JosephFan extends ThinRayFan {
  @inline reachInRow(view: i32, y: f64): f64 {
    return shadowInRow<JosephFan>(view, y);
  }
  @inline weighTap(run: usize, end: usize, view: i32, tap: i32, _last: bool): void {
    weighRays<JosephFan>(run, end, view, tap);
  }
  @inline halfShadow(nx: f64, ny: f64): f64 {
    return max(nx, ny);
  }
  @inline flankWidth(long: v128, _short: v128): v128 {
    return long;
  }
}
