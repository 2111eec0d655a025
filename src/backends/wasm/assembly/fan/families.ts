// What the fan kernels of one family share. No subclass overrides a member, so no call is virtual.
import { pixelSize } from '../geometry';
import { chord, HAT_REACH, weighHat } from './weights';

/** Linear interpolation on the detector. A subclass gives the gain. */
@unmanaged
export class InterpolatingFan {
  @inline get coversBin(): bool {
    return false;
  }
  @inline get interpolates(): bool {
    return true;
  }
  @inline reachInRow(_view: i32, _y: f64): f64 {
    return HAT_REACH;
  }
  @inline weighTap(run: usize, end: usize, _view: i32, tap: i32, _last: bool): void {
    weighHat(run, end, tap);
  }
}

/** The height of the pixel's trapezoid at the bin's central ray. A subclass gives the trapezoid. */
@unmanaged
export class ThinRayFan {
  @inline get coversBin(): bool {
    return false;
  }
  @inline get interpolates(): bool {
    return false;
  }
  @inline gainScale(): f64 {
    return pixelSize;
  }
  @inline gain(scale: v128, _nearness: v128, _tangent: v128, _one: v128): v128 {
    return scale;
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
