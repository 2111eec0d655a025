/** An image of zeros is no result, unless the data is empty too. */
import { InputError } from '../core/errors.ts';
import { formatNumber } from '../core/formatNumber.ts';
import { applyMask } from '../core/vector.ts';
import type { Run } from './run.ts';

/** An image that stays below this share of the object's expected values is zero but for rounding. */
const BLANK = 1e-6;

export function isBlank({ task }: Run, image: Float32Array): boolean {
  return !image.some((value) => Math.abs(value) > BLANK * task.scale.range);
}

/** For a run that has ended. Refuses an image of zeros with its cause, or warns that the data is empty. */
export function checkNotBlank(run: Run, image: Float32Array): string[] {
  const { data, scale, dataNorm } = run.task;
  if (run.status === 'diverged' || !isBlank(run, image)) return [];
  const rays = data.sinogram.length;
  const sum = applyMask(data.sinogram.slice(), data.mask).reduce((a, b) => a + b, 0);
  // Above and below an object, the slices of a stack hold noise, or air a little below zero.
  if (dataNorm === 0 || (run.negative === false && sum <= 4 * scale.noise * Math.sqrt(rays))) {
    return ['The image is all zero, as the data shows nothing above zero: the slice is empty.'];
  }
  throw new InputError(
    `The image is all zero, though the data is not. ${causeOf(run, run.negative || sum < 0)}`,
  );
}

function causeOf({ task: { weights }, method, progress }: Run, negative: boolean): string {
  if (negative && weights.nonnegative && method.uses.includes('nonnegative')) {
    return 'The object is negative, which x ≥ 0 forbids. Allow negative values.';
  }
  if (!method.variational) {
    return 'No ray that meets the object crosses the image. Check the centre, the pixel size and the backprojector.';
  }
  if (progress?.iteration === 1) return 'One iteration does not move it. Allow more.';
  const [lambda, ridge, dataWeight] = [weights.lambda, weights.ridge, weights.dataWeight].map(
    (weight) => formatNumber(weight),
  );
  return `Either λ = ${lambda} or λ₂ = ${ridge} outweighs the data at λ₀ = ${dataWeight}, or the steps are too short. Lower those weights, or leave them and the steps automatic.`;
}
