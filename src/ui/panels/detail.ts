/**
 * A canvas with a pixel for each value of a large picture takes long to paint, and as long again
 * to hand to the compositor. It then holds only the part in view, at about the screen's resolution.
 */
import type { Picture } from '../../core/picture.ts';
import { valueAt, type Layer } from './layer.ts';

/** Along one axis: `count` canvas pixels from the value `first` on, each standing for `step` values. */
export interface Stretch {
  first: number;
  count: number;
  step: number;
}

/** A stretch ends on a multiple of this many canvas pixels, so most of a drag needs no painting. */
const TILE = 64;
/** A canvas pixel is the mean of at most this many values along each axis. */
const MOST_SAMPLES = 3;

/** Of `length` values, 1/`zoom` are in view around the share `centre`, on `screen` pixels. */
export function stretchInView(length: number, screen: number, zoom = 1, centre = 0.5): Stretch {
  const step = Math.max(1, Math.floor(length / zoom / screen));
  const [from, to] = [-0.5, 0.5].map((edge) => ((centre + edge / zoom) * length) / step / TILE);
  const first = Math.max(0, Math.floor(from)) * TILE * step;
  const end = Math.min(length, Math.ceil(to) * TILE * step);
  return { first, count: Math.ceil((end - first) / step), step };
}

/** For each canvas pixel, the indices of the values that it averages. */
function samplesOf({ first, count, step }: Stretch, length: number) {
  const each = Math.min(step, MOST_SAMPLES);
  const indices = new Int32Array(count * each).map((_, i) =>
    Math.min(length - 1, first + Math.floor(((i + 0.5) * step) / each)),
  );
  return { each, indices };
}

export function detailOf(layer: Layer, across: Stretch, down: Stretch): Picture {
  const columns = samplesOf(across, layer.width);
  const rows = samplesOf(down, layer.height);
  const values = new Float32Array(across.count * down.count);
  const weight = 1 / (columns.each * rows.each);
  rows.indices.forEach((row, i) => {
    const line = Math.floor(i / rows.each) * across.count;
    for (let x = 0, j = 0; x < across.count; x++) {
      let sum = 0;
      for (const end = j + columns.each; j < end; j++)
        sum += valueAt(layer, row * layer.width + columns.indices[j]);
      values[line + x] += weight * sum;
    }
  });
  return { width: across.count, height: down.count, values };
}

/** The CSS transform that takes a canvas from the place of the whole picture to that of this part. */
export function placeOf({ width, height }: Layer, across: Stretch, down: Stretch): string {
  const [x, y] = [[across, width] as const, [down, height] as const].map(
    ([{ first, count, step }, length]) => {
      const scale = (count * step) / length;
      return { scale, shift: 100 * (first / length + scale / 2 - 0.5) };
    },
  );
  return `translate(${x.shift}%, ${y.shift}%) scale(${x.scale}, ${y.scale})`;
}
