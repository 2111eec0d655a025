import { checkLength } from '../operators/operator.ts';
import { distance, type Vector } from '../vector.ts';

/** In decibels, for values that span `range`. Infinite when the images are equal. */
export function psnr(image: Vector, truth: Vector, range: number): number {
  checkLength('The image', image, truth.length);
  const error = distance(image, truth) / Math.sqrt(truth.length);
  return error === 0 ? Infinity : 20 * Math.log10(range / error);
}
