// The two image-sized steps of core/solvers/tv/engine.ts. Every image has a zero row above it and
// zero padding around its rows, and p is zero where ∇ is, so the borders need no branches.
// Sums are float32 along a row and float64 across rows.
import { firstRow } from './images';
import { addSum, height, part, strideOf, width } from './scene';
import { add, firstLanes, greater, lesser, mul, splat, sub, total } from './simd';

const HUBER = 1;
const IMAGE = 2;
const ERROR = 3;
const IMAGE_STEP = 4;
const TV_STEP = 6;
const TV_DUAL = 7;

/** `work` holds Bq on entry and x̄ on return. `correction` and `truth` may be 0 for none. */
export function primalStep(
  work: usize,
  x: usize,
  xNew: usize,
  px: usize,
  py: usize,
  correction: usize,
  truth: usize,
  tau: f32,
  shrink: f32,
  omega: f32,
  relaxation: f32,
  floor: f32,
): void {
  const stride = strideOf(width);
  const taus = splat(tau);
  const shrinks = splat(shrink);
  const omegas = splat(omega);
  const overshoots = splat(relaxation - 1);
  const floors = splat(floor);
  const above = py - stride;
  const left = px - 4;
  const tail = firstLanes(((width - 1) & 3) + 1);
  for (let row = firstRow(part), end = firstRow(part + 1); row < end; row++) {
    let steps = splat(0);
    let squares = steps;
    let errors = steps;
    const last = <usize>(row + 1) * stride - 32;
    for (let i = <usize>row * stride; i <= last; i += 16) {
      let descent = add(
        add(v128.load(work + i), sub(v128.load(left + i), v128.load(px + i))),
        sub(v128.load(above + i), v128.load(py + i)),
      );
      if (correction) descent = add(descent, v128.load(correction + i));
      const old = v128.load(x + i);
      const free = sub(old, mul(taus, descent));
      let next = greater(sub(free, mul(free, shrinks)), floors);
      if (i === last) next = v128.and(next, tail);
      const step = sub(next, old);
      v128.store(xNew + i, next);
      v128.store(work + i, add(next, mul(omegas, step)));
      v128.store(x + i, flushTiny(add(next, mul(overshoots, step))));
      steps = add(steps, mul(step, step));
      squares = add(squares, mul(next, next));
      if (truth) {
        const error = sub(next, v128.load(truth + i));
        errors = add(errors, mul(error, error));
      }
    }
    v128.store(work + last + 16, splat(0));
    if (row === 0) v128.store(work - 16, splat(0));
    addSum(IMAGE_STEP, total(steps));
    addSum(IMAGE, total(squares));
    addSum(ERROR, total(errors));
  }
}

/** `kink` is λ₁ε. */
export function tvStep(
  xBar: usize,
  xNew: usize,
  px: usize,
  py: usize,
  sigma: f32,
  keep: f32,
  lambda: f32,
  kink: f32,
  relaxation: f32,
): void {
  const stride = strideOf(width);
  const sigmas = splat(sigma * keep);
  const keeps = splat(keep);
  const radius = splat(lambda);
  const shortest = splat(max(lambda, f32.MIN_NORMAL_VALUE));
  const overshoots = splat(relaxation - 1);
  const kinks = splat(kink);
  const bends = splat(kink > 0 ? 0.5 / kink : 0);
  const tail = firstLanes((width - 1) & 3);
  for (let row = firstRow(part), end = firstRow(part + 1); row < end; row++) {
    const down = row + 1 < height ? stride : 0;
    const last = <usize>(row + 1) * stride - 32;
    let steps = splat(0);
    let squares = steps;
    for (let i = <usize>row * stride; i <= last; i += 16) {
      const here = v128.load(xBar + i);
      let gx = sub(v128.load(xBar + i, 4), here);
      if (i === last) gx = v128.and(gx, tail);
      const gy = sub(v128.load(xBar + i + down), here);
      const oldX = v128.load(px + i);
      const oldY = v128.load(py + i);
      let u = add(mul(keeps, oldX), mul(sigmas, gx));
      let v = add(mul(keeps, oldY), mul(sigmas, gy));
      const length = f32x4.sqrt(add(mul(u, u), mul(v, v)));
      const factor = f32x4.div(radius, greater(length, shortest));
      u = mul(u, factor);
      v = mul(v, factor);
      const du = sub(u, oldX);
      const dv = sub(v, oldY);
      v128.store(px + i, flushTiny(add(u, mul(overshoots, du))));
      v128.store(py + i, flushTiny(add(v, mul(overshoots, dv))));
      steps = add(steps, add(mul(du, du), mul(dv, dv)));
      const kept = lesser(length, radius);
      squares = add(squares, mul(kept, kept));
    }
    let hubers = splat(0);
    for (let i = <usize>row * stride; i <= last; i += 16) {
      const here = v128.load(xNew + i);
      let gx = sub(v128.load(xNew + i, 4), here);
      if (i === last) gx = v128.and(gx, tail);
      const gy = sub(v128.load(xNew + i + down), here);
      const length = f32x4.sqrt(add(mul(gx, gx), mul(gy, gy)));
      const soft = lesser(length, kinks);
      hubers = add(hubers, add(sub(length, soft), mul(mul(soft, bends), soft)));
    }
    addSum(TV_STEP, total(steps));
    addSum(TV_DUAL, total(squares));
    addSum(HUBER, total(hubers) * lambda);
  }
}

/**
 * Where x ≥ 0 binds, x and p decay geometrically. Left alone, their squares would become
 * subnormal, which many CPUs handle a hundred times slower. The engine scales data to order 1.
 */
function flushTiny(a: v128): v128 {
  return v128.andnot(a, f32x4.lt(f32x4.abs(a), splat(1e-15)));
}
