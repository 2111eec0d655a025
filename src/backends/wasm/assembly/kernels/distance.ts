// The weights of core/projectors/distance.ts. In a fan they are those of fan/runningSums.ts.
import { density, pixelSize } from '../geometry';
import { addTrapezoid } from '../parallel/polynomial';

/** For parallel/plan.ts. */
@unmanaged
export class DistanceParallel {
  @inline get quadratic(): bool {
    return false;
  }
  @inline get breaksTies(): bool {
    return false;
  }
  @inline reach(long: f64, _short: f64): f64 {
    return (long + 1) / 2;
  }
  @inline innerKnot(long: f64, _short: f64): f64 {
    return (long - 1) / 2;
  }
  @inline expand(long: f64, _short: f64, s: f64): void {
    const flank = min(long, 1);
    addTrapezoid(s, (long + 1) / 2, flank, (pixelSize * density * flank) / long);
  }
}
