// The weights of core/projectors/strip.ts. In a fan they are those of fan/areas.ts.
import { density, pixelSize } from '../geometry';
import { addSoftRamp } from '../parallel/polynomial';

/** For parallel/plan.ts. */
@unmanaged
export class StripParallel {
  @inline get quadratic(): bool {
    return true;
  }
  @inline get breaksTies(): bool {
    return false;
  }
  @inline reach(long: f64, short: f64): f64 {
    return (long + short + 1) / 2;
  }
  @inline innerKnot(long: f64, short: f64): f64 {
    return (long - short + 1) / 2;
  }
  @inline expand(long: f64, short: f64, s: f64): void {
    const top = (pixelSize * density) / long;
    addSoftRamp(s + 0.5 + long / 2, short, top);
    addSoftRamp(s + 0.5 - long / 2, short, -top);
    addSoftRamp(s - 0.5 + long / 2, short, -top);
    addSoftRamp(s - 0.5 - long / 2, short, top);
  }
}
