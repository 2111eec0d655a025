// The three forms of the data term's dual step, as in core/solvers/dualStep.ts. In each, `work` holds
// Rx̄ on entry. `mask` has a byte for each ray.
import { OptionalBlock, OptionalSinogram, Sinogram } from '../arrays';
import { methodsOf } from '../generics';
import { bins, dataLines } from '../geometry';
import { shareStart, thread } from '../thread';
import { DataTerm, Poisson, Weighted } from './dataTerms';
import { addSum, Sum } from './sums';

/** Threads share out the views, or a volume's rows, in eights, as the filter takes them. */
export function firstView(index: i32): i32 {
  return min(shareStart((dataLines + 7) >> 3, index) << 3, dataLines);
}

function firstRay(index: i32): usize {
  return <usize>firstView(index) * bins;
}

/**
 * Returns Rx̃ and relaxes the Rx at `projected`. Linearity gives them from Rx̄, so that the objective
 * needs no further projection. `back` is 1/(1 + ω).
 */
function followProjection(projected: usize, extrapolated: f64, back: f64, relaxation: f64): f64 {
  const old = <f64>load<f32>(projected);
  const change = (extrapolated - old) * back;
  store<f32>(projected, <f32>(old + relaxation * change));
  return old + change;
}

/** The closed form. It leaves the residual r in `work`, for `addToDual`. */
export function leastSquaresResidual(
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
  let squares: f64 = 0;
  for (let i = firstRay(thread), end = firstRay(thread + 1); i < end; i++) {
    const extrapolated = <f64>load<f32>(work + i * 4);
    const now = inline.always(followProjection(projected + i * 4, extrapolated, back, relaxation));
    let residual: f64 = 0;
    if (!mask || load<u8>(mask + i)) {
      const measured = <f64>load<f32>(z + i * 4);
      residual = extrapolated - measured - inverseWeight * load<f32>(q + i * 4);
      misfit += (now - measured) * (now - measured);
      squares += residual * residual;
    }
    store<f32>(work + i * 4, <f32>residual);
  }
  addSum(Sum.misfit, misfit);
  addSum(Sum.dataTerm, (dataWeight * misfit) / 2);
  addSum(Sum.dataStep, squares);
}

/**
 * Without `slack`, the whole step for the scalar σ = `step`, through the conjugate's prox. With it,
 * this steps the slack variable by `step`, and leaves the residual r in `work`, for `addToDual`.
 */
export function proximalStep(
  term: DataTerm,
  work: Sinogram,
  projected: Sinogram,
  z: Sinogram,
  q: Sinogram,
  mask: OptionalBlock,
  rayWeights: OptionalSinogram,
  dataWeight: f64,
  omega: f64,
  relaxation: f64,
  slack: OptionalSinogram,
  step: f64,
): void {
  switch (term) {
    case DataTerm.weighted:
      return stepRays<Weighted>(
        work,
        projected,
        z,
        q,
        mask,
        rayWeights,
        dataWeight,
        omega,
        relaxation,
        slack,
        step,
      );
    case DataTerm.poisson:
      return stepRays<Poisson>(
        work,
        projected,
        z,
        q,
        mask,
        rayWeights,
        dataWeight,
        omega,
        relaxation,
        slack,
        step,
      );
    default:
      unreachable();
  }
}

function stepRays<F>(
  work: Sinogram,
  projected: Sinogram,
  z: Sinogram,
  q: Sinogram,
  mask: OptionalBlock,
  rayWeights: OptionalSinogram,
  dataWeight: f64,
  omega: f64,
  relaxation: f64,
  slack: OptionalSinogram,
  step: f64,
): void {
  const term = methodsOf<F>();
  const back = 1 / (1 + omega);
  const perStep = 1 / step;
  let misfit: f64 = 0;
  let value: f64 = 0;
  let squares: f64 = 0;
  for (let i = firstRay(thread), end = firstRay(thread + 1); i < end; i++) {
    const extrapolated = <f64>load<f32>(work + i * 4);
    const now = inline.always(followProjection(projected + i * 4, extrapolated, back, relaxation));
    const measured = <f64>load<f32>(z + i * 4);
    const dual = <f64>load<f32>(q + i * 4);
    // A ray of weight 0 has no term: its prox is the identity, and its dual is pinned to zero.
    let weight: f64 = 0;
    if (!mask || load<u8>(mask + i)) {
      weight = rayWeights ? dataWeight * load<f32>(rayWeights + i * 4) : dataWeight;
      misfit += (now - measured) * (now - measured);
      if (weight > 0) value += term.value(now, measured, weight);
    }
    let residual: f64;
    if (slack) {
      const old = <f64>load<f32>(slack + i * 4);
      const free = old + step * dual;
      const change = (weight > 0 ? term.prox(free, measured, weight, step) : free) - old;
      residual = extrapolated - old - (1 + omega) * change;
      store<f32>(slack + i * 4, <f32>(old + relaxation * change));
      store<f32>(work + i * 4, <f32>residual);
    } else {
      const free = dual + step * extrapolated;
      const change = (weight > 0 ? term.conjugateProx(free, measured, weight, step) : 0) - dual;
      residual = change * perStep;
      store<f32>(q + i * 4, <f32>(dual + relaxation * change));
    }
    squares += residual * residual;
  }
  addSum(Sum.misfit, misfit);
  addSum(Sum.dataTerm, value);
  addSum(Sum.dataStep, squares);
}

/** q ← q + gain·work where the mask allows. */
export function addToDual(work: Sinogram, q: Sinogram, mask: OptionalBlock, gain: f32): void {
  for (let i = firstRay(thread), end = firstRay(thread + 1); i < end; i++) {
    if (mask && !load<u8>(mask + i)) continue;
    store<f32>(q + i * 4, load<f32>(q + i * 4) + gain * load<f32>(work + i * 4));
  }
}

/** `taperViews` of core/models/ramp.ts. */
export function taperViews(work: Sinogram, length: i32): void {
  for (let view = firstView(thread), end = firstView(thread + 1); view < end; view++) {
    const first = work + <usize>view * bins * 4;
    const last = first + <usize>(bins - 1) * 4;
    for (let j: usize = 0; j < <usize>length; j++) {
      const factor = sqrt(<f32>(j + 1) / <f32>(length + 1));
      store<f32>(first + j * 4, factor * load<f32>(first + j * 4));
      store<f32>(last - j * 4, factor * load<f32>(last - j * 4));
    }
  }
}
