// The weights of core/projectors/line.ts.
import { ThinRayFan } from '../fan/families';
import { shadowInRow, weighRays } from '../fan/weights';
import { density, pixelSize } from '../geometry';
import { addTrapezoid } from '../parallel/polynomial';

/** For parallel/plan.ts. */
@unmanaged
export class LineParallel {
  @inline get quadratic(): bool {
    return false;
  }
  @inline get breaksTies(): bool {
    return true;
  }
  @inline reach(long: f64, short: f64): f64 {
    return (long + short) / 2;
  }
  @inline innerKnot(long: f64, short: f64): f64 {
    return (long - short) / 2;
  }
  @inline expand(long: f64, short: f64, s: f64): void {
    addTrapezoid(s, (long + short) / 2, short, (pixelSize * density) / long);
  }
}

/** For fan/weights.ts. */
@unmanaged
export class LineFan extends ThinRayFan {
  @inline reachInRow(view: i32, y: f64): f64 {
    return shadowInRow<LineFan>(view, y);
  }
  @inline weighTap(run: usize, end: usize, view: i32, tap: i32, _last: bool): void {
    weighRays<LineFan>(run, end, view, tap);
  }
  @inline halfShadow(nx: f64, ny: f64): f64 {
    return (nx + ny) / 2;
  }
  @inline flankWidth(_long: v128, short: v128): v128 {
    return short;
  }
}
