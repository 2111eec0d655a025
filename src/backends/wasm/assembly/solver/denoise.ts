// The two halves of an inner step, as core/models/engine.ts defines it. They keep no sums, and
// treat the borders as `primalStep` and `tvStep` do.
import { Image, OptionalImage, PADDING, strideOf } from '../arrays';
import { width } from '../geometry';
import { bytesDeeper, bytesDown, firstRow, sliceBefore } from '../images';
import { add, firstLanes, flushTiny, greater, hoisted, mul, mulAdd } from '../simd';
import { sub, TINY } from '../simd';
import { thread } from '../thread';
import { stepDown, stepRight } from './huberStep';

/** Moves u by `share` of the way to where `primalStep` would put x̃. `back` holds V*q. */
export function denoiseImage(
  u: Image,
  x: Image,
  back: Image,
  px: Image,
  py: Image,
  pz: OptionalImage,
  tau: f32,
  shrink: f32,
  share: f32,
  floor: f32,
): void {
  const stride = strideOf(width);
  const taus = hoisted(-tau);
  const shrinks = hoisted(-shrink);
  const shares = hoisted(share);
  const floors = hoisted(floor);
  const above = py - stride;
  const left = px - 4;
  const tail = firstLanes(((width - 1) & 3) + 1);
  for (let row = firstRow(thread), end = firstRow(thread + 1); row < end; row++) {
    const before = sliceBefore(pz, row);
    const last = <usize>(row + 1) * stride - PADDING - 16;
    for (let i = <usize>row * stride; i <= last; i += 16) {
      let descent = add(v128.load(back + i), sub(v128.load(left + i), v128.load(px + i)));
      descent = add(descent, sub(v128.load(above + i), v128.load(py + i)));
      if (pz) descent = add(descent, sub(v128.load(before + i), v128.load(pz + i)));
      const free = mulAdd(taus, descent, v128.load(x + i));
      const old = v128.load(u + i);
      v128.store(
        u + i,
        greater(mulAdd(shares, sub(mulAdd(free, shrinks, free), old), old), floors),
      );
    }
    v128.store(u + last, v128.and(v128.load(u + last), tail));
  }
}

/** TV's dual step at u, without extrapolation or relaxation. */
export function denoiseDual(
  u: Image,
  px: Image,
  py: Image,
  pz: OptionalImage,
  sigma: f64,
  lambda: f64,
  epsilon: f64,
): void {
  const stride = strideOf(width);
  const keep = <f32>(1 / (1 + sigma * epsilon));
  const sigmas = hoisted(<f32>sigma * keep);
  const keeps = hoisted(keep);
  const radius = hoisted(<f32>lambda);
  const shortest = hoisted(max(<f32>lambda, f32.MIN_NORMAL_VALUE));
  const tiny = hoisted(TINY * <f32>lambda);
  const tail = firstLanes((width - 1) & 3);
  for (let row = firstRow(thread), end = firstRow(thread + 1); row < end; row++) {
    const down = bytesDown(row);
    const deeper = bytesDeeper(row);
    const last = <usize>(row + 1) * stride - PADDING - 16;
    for (let i = <usize>row * stride; i <= last; i += 16) {
      let right = stepRight(u + i);
      if (i === last) right = v128.and(right, tail);
      const a = flushTiny(mulAdd(keeps, v128.load(px + i), mul(sigmas, right)), tiny);
      const b = flushTiny(
        mulAdd(keeps, v128.load(py + i), mul(sigmas, stepDown(u + i, down))),
        tiny,
      );
      let squares = mulAdd(a, a, mul(b, b));
      let c = a;
      if (pz) {
        c = flushTiny(mulAdd(keeps, v128.load(pz + i), mul(sigmas, stepDown(u + i, deeper))), tiny);
        squares = mulAdd(c, c, squares);
      }
      const toBall = f32x4.div(radius, greater(f32x4.sqrt(squares), shortest));
      if (pz) v128.store(pz + i, mul(c, toBall));
      v128.store(px + i, mul(a, toBall));
      v128.store(py + i, mul(b, toBall));
    }
  }
}
