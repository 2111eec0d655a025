// The weights of core/projectors/pixel.ts.
import { InterpolatingFan } from '../fan/families';
import { densityGain } from '../fan/weights';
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
export class PixelFan extends InterpolatingFan {
  @inline gainScale(): f64 {
    return pixelSize * (density * sourceOrigin);
  }
  @inline gain(scale: v128, nearness: v128, tangent: v128, one: v128): v128 {
    return inline.always(densityGain(scale, nearness, tangent, one));
  }
}
