import { checkLength } from '../operators/operator.ts';
import type { Vector } from '../vector.ts';

/** In pixels; the centre of the top left pixel is (0, 0). */
export type ImagePoint = readonly [column: number, row: number];

export interface Profile {
  /** From the first point, in pixels. */
  distance: Float64Array;
  values: Float64Array;
}

/**
 * Bilinear samples from one point to the other, both included, at most a pixel apart. Beyond the
 * image's edge the nearest value is taken.
 */
export function lineProfile(
  image: Vector,
  width: number,
  height: number,
  from: ImagePoint,
  to: ImagePoint,
): Profile {
  checkLength('The image', image, width * height);
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const steps = Math.ceil(length);
  const fractions = new Float64Array(steps + 1).map((_, i) => i / Math.max(steps, 1));
  const values = fractions.map((t) => {
    const [left, right, dx] = neighbours(mix(from[0], to[0], t), width);
    const [top, bottom, dy] = neighbours(mix(from[1], to[1], t), height);
    const inRow = (row: number) => mix(image[row * width + left], image[row * width + right], dx);
    return mix(inRow(top), inRow(bottom), dy);
  });
  return { distance: fractions.map((t) => t * length), values };
}

function neighbours(position: number, count: number) {
  const inside = Math.max(0, Math.min(count - 1, position));
  return [Math.floor(inside), Math.ceil(inside), inside % 1];
}

function mix(a: number, b: number, t: number): number {
  return a + t * (b - a);
}
