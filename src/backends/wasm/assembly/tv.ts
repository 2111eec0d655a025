// The two image-sized steps of core/models/engine.ts. Every image has a zero row above it and
// zero padding around its rows, and p is zero where ∇ is, so the borders need no branches.
// Sums are float32 along a row and float64 across rows.
import { clearPaddingBefore, Image, OptionalImage, PADDING, strideOf } from './arrays';
import { height, width } from './geometry';
import { firstRow } from './images';
import { add, firstLanes, greater, hoisted, lesser, mul, mulAdd, splat, sub, total } from './simd';
import { addSum, thread } from './thread';

const HUBER = 1;
const IMAGE = 2;
const ERROR = 3;
const IMAGE_STEP = 4;
const TV_STEP = 6;
const TV_DUAL = 7;

/** `work` holds Bq on entry and x̄ on return. `correction` and `truth` may be 0 for none; `scale` is the size of a typical pixel. */
export function primalStep(
  work: Image,
  x: Image,
  xNew: Image,
  px: Image,
  py: Image,
  correction: OptionalImage,
  truth: OptionalImage,
  tau: f32,
  shrink: f32,
  omega: f32,
  relaxation: f32,
  floor: f32,
  scale: f32,
): void {
  const stride = strideOf(width);
  const taus = hoisted(-tau);
  const shrinks = hoisted(-shrink);
  const omegas = hoisted(omega);
  const overshoots = hoisted(relaxation - 1);
  const tiny = hoisted(1e-9 * scale);
  const floors = hoisted(floor);
  const above = py - stride;
  const left = px - 4;
  const tail = firstLanes(((width - 1) & 3) + 1);
  for (let row = firstRow(thread), end = firstRow(thread + 1); row < end; row++) {
    let steps = splat(0);
    let squares = steps;
    let errors = steps;
    const last = <usize>(row + 1) * stride - PADDING - 16;
    for (let i = <usize>row * stride; i <= last; i += 16) {
      let descent = add(
        add(v128.load(work + i), sub(v128.load(left + i), v128.load(px + i))),
        sub(v128.load(above + i), v128.load(py + i)),
      );
      if (correction) descent = add(descent, v128.load(correction + i));
      const old = v128.load(x + i);
      const free = mulAdd(taus, descent, old);
      let next = greater(mulAdd(free, shrinks, free), floors);
      if (i === last) next = v128.and(next, tail);
      const step = sub(next, old);
      v128.store(xNew + i, next);
      v128.store(work + i, mulAdd(omegas, step, next));
      v128.store(x + i, flushTiny(mulAdd(overshoots, step, next), tiny));
      steps = mulAdd(step, step, steps);
      squares = mulAdd(next, next, squares);
      if (truth) {
        const error = sub(next, v128.load(truth + i));
        errors = mulAdd(error, error, errors);
      }
    }
    clearPaddingBefore(work + <usize>(row + 1) * stride);
    if (row === 0) clearPaddingBefore(work);
    addSum(IMAGE_STEP, total(steps));
    addSum(IMAGE, total(squares));
    addSum(ERROR, total(errors));
  }
}

/** `kink` is λ₁ε. */
export function tvStep(
  xBar: Image,
  xNew: Image,
  px: Image,
  py: Image,
  sigma: f32,
  keep: f32,
  lambda: f32,
  kink: f32,
  relaxation: f32,
): void {
  const stride = strideOf(width);
  const sigmas = hoisted(sigma * keep);
  const keeps = hoisted(keep);
  const radius = hoisted(lambda);
  const shortest = hoisted(max(lambda, f32.MIN_NORMAL_VALUE));
  const overshoots = hoisted(relaxation - 1);
  const tiny = hoisted(1e-9 * lambda);
  const kinks = hoisted(kink);
  const bends = hoisted(kink > 0 ? 0.5 / kink : 0);
  const tail = firstLanes((width - 1) & 3);
  for (let row = firstRow(thread), end = firstRow(thread + 1); row < end; row++) {
    const down = row + 1 < height ? stride : 0;
    const last = <usize>(row + 1) * stride - PADDING - 16;
    let steps = splat(0);
    let squares = steps;
    for (let i = <usize>row * stride; i <= last; i += 16) {
      const here = v128.load(xBar + i);
      let gx = sub(v128.load(xBar + i, 4), here);
      if (i === last) gx = v128.and(gx, tail);
      const gy = sub(v128.load(xBar + i + down), here);
      const oldX = v128.load(px + i);
      const oldY = v128.load(py + i);
      let u = mulAdd(keeps, oldX, mul(sigmas, gx));
      let v = mulAdd(keeps, oldY, mul(sigmas, gy));
      const length = f32x4.sqrt(mulAdd(u, u, mul(v, v)));
      const factor = f32x4.div(radius, greater(length, shortest));
      u = mul(u, factor);
      v = mul(v, factor);
      const du = sub(u, oldX);
      const dv = sub(v, oldY);
      v128.store(px + i, flushTiny(mulAdd(overshoots, du, u), tiny));
      v128.store(py + i, flushTiny(mulAdd(overshoots, dv, v), tiny));
      steps = add(steps, mulAdd(du, du, mul(dv, dv)));
      const kept = lesser(length, radius);
      squares = mulAdd(kept, kept, squares);
    }
    let hubers = splat(0);
    for (let i = <usize>row * stride; i <= last; i += 16) {
      const here = v128.load(xNew + i);
      let gx = sub(v128.load(xNew + i, 4), here);
      if (i === last) gx = v128.and(gx, tail);
      const gy = sub(v128.load(xNew + i + down), here);
      const length = f32x4.sqrt(mulAdd(gx, gx, mul(gy, gy)));
      const soft = lesser(length, kinks);
      hubers = add(hubers, mulAdd(mul(soft, bends), soft, sub(length, soft)));
    }
    addSum(TV_STEP, total(steps));
    addSum(TV_DUAL, total(squares));
    addSum(HUBER, total(hubers) * lambda);
  }
}

/**
 * Where x ≥ 0 binds, x and p decay geometrically. Left alone, their squares would become
 * subnormal, which many CPUs handle a hundred times slower. Adding and taking away a number far
 * below their scale rounds them to zero first, and leaves all other values as they are.
 */
function flushTiny(a: v128, tiny: v128): v128 {
  return sub(add(a, tiny), tiny);
}
