// The primal step of core/models/engine.ts, for one channel of the unknown. Every image has a zero
// row above it and zero padding around its rows, and p is zero where ∇ is, so the borders need no
// branches. Sums are float32 along a row and float64 across rows.
import { clearPaddingBefore, Image, OptionalImage, PADDING, strideOf } from '../arrays';
import { width } from '../geometry';
import { firstRow, sliceBefore } from '../images';
import { add, firstLanes, flushTiny, greater, hoisted, mulAdd } from '../simd';
import { splat, sub, TINY, total } from '../simd';
import { thread } from '../thread';
import { addSum, Sum } from './sums';

/**
 * Descends along `work` + ∇ᵀp + `correction`, and leaves x̄ in `work`. `shrink` is the share that the
 * ridge takes away, `floor` the least value allowed, and `scale` the size of a typical pixel. If
 * `denoised`, inner steps have left x̃ in `xNew`, and the descent is passed over.
 */
export function primalStep(
  work: Image,
  x: Image,
  xNew: Image,
  px: OptionalImage,
  py: OptionalImage,
  pz: OptionalImage,
  correction: OptionalImage,
  truth: OptionalImage,
  tau: f32,
  shrink: f32,
  omega: f32,
  relaxation: f32,
  floor: f32,
  scale: f32,
  denoised: bool,
): void {
  const stride = strideOf(width);
  const taus = hoisted(-tau);
  const shrinks = hoisted(-shrink);
  const omegas = hoisted(omega);
  const overshoots = hoisted(relaxation - 1);
  const tiny = hoisted(TINY * scale);
  const floors = hoisted(floor);
  const above = py - stride;
  const left = px - 4;
  const tail = firstLanes(((width - 1) & 3) + 1);
  for (let row = firstRow(thread), end = firstRow(thread + 1); row < end; row++) {
    let steps = splat(0);
    let squares = steps;
    let errors = steps;
    const before = sliceBefore(pz, row);
    const last = <usize>(row + 1) * stride - PADDING - 16;
    for (let i = <usize>row * stride; i <= last; i += 16) {
      let descent = v128.load(work + i);
      if (px) {
        descent = add(descent, sub(v128.load(left + i), v128.load(px + i)));
        descent = add(descent, sub(v128.load(above + i), v128.load(py + i)));
      }
      if (pz) descent = add(descent, sub(v128.load(before + i), v128.load(pz + i)));
      if (correction) descent = add(descent, v128.load(correction + i));
      const old = v128.load(x + i);
      const free = mulAdd(taus, descent, old);
      let next = denoised ? v128.load(xNew + i) : greater(mulAdd(free, shrinks, free), floors);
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
    addSum(Sum.imageStep, total(steps));
    addSum(Sum.image, total(squares));
    addSum(Sum.error, total(errors));
  }
}
