// The weights of core/projectors/line.ts.
import { TILT } from '../fan/sector';
import { shapeThinRays, ThinRays } from '../fan/thinRays';
import { density, edgeRamp, pixelSize } from '../geometry';
import { addTrapezoid } from '../parallel/polynomial';
import { greater, splat } from '../simd';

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

/** For fan/walk.ts. */
@unmanaged
export class LineFan extends ThinRays {
  @inline shapeRays(
    block: usize,
    slope: v128,
    across: v128,
    _slopeBefore: v128,
    _acrossBefore: v128,
    _one: v128,
  ): v128 {
    const window = greater(f32x4.abs(v128.load(block, TILT)), splat(<f32>edgeRamp));
    return inline.always(shapeThinRays(block, window, slope, across));
  }
}
