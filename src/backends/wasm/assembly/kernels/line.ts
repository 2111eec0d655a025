// The weights of core/projectors/line.ts.
import { chord, shadowInRow, weighRays } from '../fan/weights';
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
export class LineFan {
  @inline get coversBin(): bool {
    return false;
  }
  @inline get interpolates(): bool {
    return false;
  }
  @inline reachInRow(view: i32, y: f64): f64 {
    return shadowInRow<LineFan>(view, y);
  }
  @inline gainScale(): f64 {
    return pixelSize;
  }
  @inline gain(scale: v128, _nearness: v128, _tangent: v128, _one: v128): v128 {
    return scale;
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
  @inline rayWeight(
    _at: usize,
    slope: v128,
    _offset: v128,
    inside: v128,
    long: v128,
    short: v128,
    one: v128,
    _half: v128,
  ): v128 {
    return inline.always(chord(slope, inside, long, short, one));
  }
}
