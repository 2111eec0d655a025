// The weights of core/projectors/pixel.ts.
import { densityGain, HAT_REACH, weighHat } from '../fan/weights';
import { density, pixelSize, sourceOrigin } from '../geometry';
import { addTrapezoid } from '../parallel/polynomial';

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

/** For fan/weights.ts. */
@unmanaged
export class PixelFan {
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
    return pixelSize * (density * sourceOrigin);
  }
  @inline gain(scale: v128, nearness: v128, tangent: v128, one: v128): v128 {
    return inline.always(densityGain(scale, nearness, tangent, one));
  }
  @inline weighTap(run: usize, end: usize, _view: i32, tap: i32, _last: bool): void {
    weighHat(run, end, tap);
  }
}
