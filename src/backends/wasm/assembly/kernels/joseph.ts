// The weights of core/projectors/joseph.ts.
import { shapeThinRays, ThinRays } from '../fan/thinRays';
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

/** For fan/walk.ts. */
@unmanaged
export class JosephFan extends ThinRays {
  @inline shapeRays(
    block: usize,
    slope: v128,
    across: v128,
    _slopeBefore: v128,
    _acrossBefore: v128,
    one: v128,
  ): v128 {
    return inline.always(shapeThinRays(block, one, slope, across));
  }
}
