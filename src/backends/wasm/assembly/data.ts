// The sinogram-sized step of core/models/engine.ts. `mask` may be 0 for none.
import { OptionalBlock, Sinogram } from './arrays';
import { bins, views } from './geometry';
import { addSum, shareStart, thread } from './thread';

const MISFIT = 0;
const DATA_STEP = 5;

/** Threads share out the views in eights, as the filter takes them. */
export function firstView(index: i32): i32 {
  return min(shareStart((views + 7) >> 3, index) << 3, views);
}

/**
 * `work` holds Rx̄ on entry and r on return. `projected` follows Rx, from which linearity gives
 * Rx̃ and so the objective without another projection.
 */
export function dataResidual(
  work: Sinogram,
  projected: Sinogram,
  z: Sinogram,
  q: Sinogram,
  mask: OptionalBlock,
  dataWeight: f64,
  omega: f64,
  relaxation: f64,
): void {
  const inverseWeight = 1 / dataWeight;
  const back = 1 / (1 + omega);
  let misfit: f64 = 0;
  let step: f64 = 0;
  for (
    let i = <usize>firstView(thread) * bins, end = <usize>firstView(thread + 1) * bins;
    i < end;
    i++
  ) {
    const extrapolated = <f64>load<f32>(work + i * 4);
    const old = <f64>load<f32>(projected + i * 4);
    const change = (extrapolated - old) * back;
    store<f32>(projected + i * 4, <f32>(old + relaxation * change));
    let residual: f64 = 0;
    if (!mask || load<u8>(mask + i)) {
      const measured = <f64>load<f32>(z + i * 4);
      residual = extrapolated - measured - inverseWeight * load<f32>(q + i * 4);
      misfit += (old + change - measured) * (old + change - measured);
      step += residual * residual;
    }
    store<f32>(work + i * 4, <f32>residual);
  }
  addSum(MISFIT, misfit);
  addSum(DATA_STEP, step);
}

/** q ← q + gain·work where the mask allows. */
export function dataStep(work: Sinogram, q: Sinogram, mask: OptionalBlock, gain: f32): void {
  for (
    let i = <usize>firstView(thread) * bins, end = <usize>firstView(thread + 1) * bins;
    i < end;
    i++
  ) {
    if (mask && !load<u8>(mask + i)) continue;
    store<f32>(q + i * 4, load<f32>(q + i * 4) + gain * load<f32>(work + i * 4));
  }
}
