// The operators of core/models/regularisers, TGV in 2-D only. Each dual is zero where its difference is.
import { Image, OptionalImage, PADDING, strideOf } from '../arrays';
import { height, width } from '../geometry';
import { firstRow } from '../images';
import { add, firstLanes, hoisted, mul, mulAdd, sub } from '../simd';
import { thread } from '../thread';
import { huberStep, stepDown, stepRight } from './huberStep';

/** ∇x */
@unmanaged
class Gradient {
  @inline get isDeep(): bool {
    return false;
  }
  @inline get hasThird(): bool {
    return false;
  }
  @inline rightward(x: usize, _v0: usize, _factor: v128): v128 {
    return stepRight(x);
  }
  @inline downward(x: usize, _v1: usize, down: usize, _factor: v128): v128 {
    return stepDown(x, down);
  }
}

/** ∇x of a volume */
@unmanaged
class DeepGradient {
  @inline get isDeep(): bool {
    return true;
  }
  @inline get hasThird(): bool {
    return true;
  }
  @inline rightward(x: usize, _v0: usize, _factor: v128): v128 {
    return stepRight(x);
  }
  @inline downward(x: usize, _v1: usize, down: usize, _factor: v128): v128 {
    return stepDown(x, down);
  }
}

/** ∇x + factor·v */
@unmanaged
class GradientLessSlope {
  @inline get isDeep(): bool {
    return false;
  }
  @inline get hasThird(): bool {
    return false;
  }
  @inline rightward(x: usize, v0: usize, factor: v128): v128 {
    return mulAdd(factor, v128.load(v0), stepRight(x));
  }
  @inline downward(x: usize, v1: usize, down: usize, factor: v128): v128 {
    return down ? mulAdd(factor, v128.load(v1), stepDown(x, down)) : f32x4.splat(0);
  }
}

/** Ev */
@unmanaged
class SymmetrisedGradient {
  @inline get isDeep(): bool {
    return false;
  }
  @inline get hasThird(): bool {
    return true;
  }
  @inline rightward(_x: usize, v0: usize, _factor: v128): v128 {
    return stepRight(v0);
  }
  @inline downward(_x: usize, v1: usize, down: usize, _factor: v128): v128 {
    return stepDown(v1, down);
  }
}

export function tvStep(
  xBar: Image,
  xNew: Image,
  px: Image,
  py: Image,
  pz: OptionalImage,
  sigma: f64,
  lambda: f64,
  epsilon: f64,
  relaxation: f32,
): void {
  if (pz)
    huberStep<DeepGradient>(
      xBar,
      0,
      0,
      xNew,
      0,
      0,
      px,
      py,
      pz,
      sigma,
      lambda,
      epsilon,
      relaxation,
      0,
    );
  else
    huberStep<Gradient>(xBar, 0, 0, xNew, 0, 0, px, py, 0, sigma, lambda, epsilon, relaxation, 0);
}

/** (px, py) is the dual of ∇x − v/α, and (exx, exy, eyy) that of Ev. `ratio` is α. */
export function tgvStep(
  xBar: Image,
  v0Bar: Image,
  v1Bar: Image,
  xNew: Image,
  v0New: Image,
  v1New: Image,
  px: Image,
  py: Image,
  exx: Image,
  exy: Image,
  eyy: Image,
  sigma: f64,
  lambda: f64,
  epsilon: f64,
  relaxation: f32,
  ratio: f32,
): void {
  huberStep<GradientLessSlope>(
    xBar,
    v0Bar,
    v1Bar,
    xNew,
    v0New,
    v1New,
    px,
    py,
    0,
    sigma,
    lambda,
    epsilon,
    relaxation,
    -1 / ratio,
  );
  huberStep<SymmetrisedGradient>(
    0,
    v0Bar,
    v1Bar,
    0,
    v0New,
    v1New,
    exx,
    eyy,
    exy,
    sigma,
    lambda,
    epsilon,
    relaxation,
    Mathf.SQRT1_2,
  );
}

/** (out0, out1) ← Eᵀe − p/α: the part of TGV's adjoint that falls on v. The image's part is TV's. */
export function tgvAdjoint(
  out0: Image,
  out1: Image,
  px: Image,
  py: Image,
  exx: Image,
  exy: Image,
  eyy: Image,
  ratio: f32,
): void {
  const stride = strideOf(width);
  const pull = hoisted(-1 / ratio);
  const root = hoisted(Mathf.SQRT1_2);
  const tail = firstLanes((width - 1) & 3);
  for (let row = firstRow(thread), end = firstRow(thread + 1); row < end; row++) {
    const hasBelow = hoisted(row + 1 < height ? 1 : 0);
    const last = <usize>(row + 1) * stride - PADDING - 16;
    for (let i = <usize>row * stride; i <= last; i += 16) {
      // exy alone is not zero in the last row and column, where one of its two differences is.
      const mixed = v128.load(exy + i);
      const mixedDown = sub(v128.load(exy + i - stride), mul(mixed, hasBelow));
      const mixedRight = sub(v128.load(exy + i - 4), i === last ? v128.and(mixed, tail) : mixed);
      const right = sub(v128.load(exx + i - 4), v128.load(exx + i));
      const down = sub(v128.load(eyy + i - stride), v128.load(eyy + i));
      v128.store(out0 + i, mulAdd(pull, v128.load(px + i), add(right, mul(root, mixedDown))));
      v128.store(out1 + i, mulAdd(pull, v128.load(py + i), add(down, mul(root, mixedRight))));
    }
  }
}
