// The dual step of one block Σ H(|Ku|), as in core/functionals/huber.ts, with the block's value.
import { PADDING, strideOf } from '../arrays';
import { methodsOf } from '../generics';
import { width } from '../geometry';
import { bytesDeeper, bytesDown, firstRow } from '../images';
import { add, firstLanes, flushTiny, greater, hoisted, lesser, mul, mulAdd } from '../simd';
import { splat, sub, TINY, total } from '../simd';
import { thread } from '../thread';
import { addSum, Sum } from './sums';

/**
 * The unknown u is the image x and, for TGV, the field (v0, v1). The class `K` has:
 *
 *     rightward   the component of Ku, at four pixels, that is zero in the last column; p0 is its dual
 *     downward    the one that is zero in the last row; p1 is its dual
 *     hasThird    whether there is a third, with the dual p2
 *     isDeep      whether that is the step to the next slice, and not `factor`·(D₁v₀ + D₀v₁)
 */
export function huberStep<K>(
  xBar: usize,
  v0Bar: usize,
  v1Bar: usize,
  xNew: usize,
  v0New: usize,
  v1New: usize,
  p0: usize,
  p1: usize,
  p2: usize,
  sigma: f64,
  lambda: f64,
  epsilon: f64,
  relaxation: f32,
  factor: f32,
): void {
  const operator = methodsOf<K>();
  const stride = strideOf(width);
  const keep = <f32>(1 / (1 + sigma * epsilon));
  const kink = <f32>(lambda * epsilon);
  const sigmas = hoisted(<f32>sigma * keep);
  const keeps = hoisted(keep);
  const radius = hoisted(<f32>lambda);
  const shortest = hoisted(max(<f32>lambda, f32.MIN_NORMAL_VALUE));
  const overshoots = hoisted(relaxation - 1);
  const tiny = hoisted(TINY * <f32>lambda);
  const kinks = hoisted(kink);
  const bends = hoisted(kink > 0 ? 0.5 / kink : 0);
  const factors = hoisted(factor);
  const tail = firstLanes((width - 1) & 3);
  for (let row = firstRow(thread), end = firstRow(thread + 1); row < end; row++) {
    const down = bytesDown(row);
    const deeper = bytesDeeper(row);
    const last = <usize>(row + 1) * stride - PADDING - 16;
    let steps = splat(0);
    let squares = steps;
    for (let i = <usize>row * stride; i <= last; i += 16) {
      let right = operator.rightward(xBar + i, v0Bar + i, factors);
      if (i === last) right = v128.and(right, tail);
      const oldA = v128.load(p0 + i);
      const oldB = v128.load(p1 + i);
      const below = operator.downward(xBar + i, v1Bar + i, down, factors);
      let a = mulAdd(keeps, oldA, mul(sigmas, right));
      let b = mulAdd(keeps, oldB, mul(sigmas, below));
      let lengths = mulAdd(a, a, mul(b, b));
      let c = splat(0);
      if (operator.hasThird) {
        const third = operator.isDeep
          ? stepDown(xBar + i, deeper)
          : inline.always(mixedAt(v0Bar + i, v1Bar + i, down, i === last, tail, factors));
        c = mulAdd(keeps, v128.load(p2 + i), mul(sigmas, third));
        lengths = mulAdd(c, c, lengths);
      }
      lengths = f32x4.sqrt(lengths);
      const toBall = f32x4.div(radius, greater(lengths, shortest));
      a = mul(a, toBall);
      b = mul(b, toBall);
      const da = sub(a, oldA);
      const db = sub(b, oldB);
      v128.store(p0 + i, flushTiny(mulAdd(overshoots, da, a), tiny));
      v128.store(p1 + i, flushTiny(mulAdd(overshoots, db, b), tiny));
      steps = add(steps, mulAdd(da, da, mul(db, db)));
      if (operator.hasThird) {
        c = mul(c, toBall);
        const dc = sub(c, v128.load(p2 + i));
        v128.store(p2 + i, flushTiny(mulAdd(overshoots, dc, c), tiny));
        steps = mulAdd(dc, dc, steps);
      }
      const kept = lesser(lengths, radius);
      squares = mulAdd(kept, kept, squares);
    }
    let hubers = splat(0);
    for (let i = <usize>row * stride; i <= last; i += 16) {
      let right = operator.rightward(xNew + i, v0New + i, factors);
      if (i === last) right = v128.and(right, tail);
      const below = operator.downward(xNew + i, v1New + i, down, factors);
      let lengths = mulAdd(right, right, mul(below, below));
      if (operator.hasThird) {
        const third = operator.isDeep
          ? stepDown(xNew + i, deeper)
          : inline.always(mixedAt(v0New + i, v1New + i, down, i === last, tail, factors));
        lengths = mulAdd(third, third, lengths);
      }
      lengths = f32x4.sqrt(lengths);
      const soft = lesser(lengths, kinks);
      hubers = add(hubers, mulAdd(mul(soft, bends), soft, sub(lengths, soft)));
    }
    addSum(Sum.tvStep, total(steps));
    addSum(Sum.tvDual, total(squares));
    addSum(Sum.huber, total(hubers) * <f32>lambda);
  }
}

/** The differences to the next pixel at four pixels. In the last row `down` is 0. */
export function stepRight(at: usize): v128 {
  return sub(v128.load(at, 4), v128.load(at));
}

export function stepDown(at: usize, down: usize): v128 {
  return sub(v128.load(at + down), v128.load(at));
}

function mixedAt(v0: usize, v1: usize, down: usize, last: bool, tail: v128, factor: v128): v128 {
  const right = stepRight(v1);
  return mul(factor, add(stepDown(v0, down), last ? v128.and(right, tail) : right));
}
