import type { Picture, DisplayWindow } from '../../core/picture.ts';
import { roundAbove } from '../../core/roundNumbers.ts';
import { quantile } from '../../core/vector.ts';

/** An array, or the difference of two, which is only worked out where it is looked at. */
export interface Values {
  values: Float32Array;
  minus?: Float32Array;
  absolute?: boolean;
}

export interface Layer extends Picture, Values {}

export function valueAt({ values, minus, absolute }: Values, index: number): number {
  const value = minus ? values[index] - minus[index] : values[index];
  return absolute ? Math.abs(value) : value;
}

export function flatten(layer: Layer): Picture {
  const { width, height, values, minus } = layer;
  return { width, height, values: minus ? values.map((_, i) => valueAt(layer, i)) : values };
}

const SAMPLES = 2000;

/** Up to a round number that holds nearly all values. Round, so that it does not flicker. */
export function spanningWindow(
  layers: (Values | undefined)[],
  signed: boolean,
  least = 0,
): DisplayWindow {
  const sizes = layers.flatMap((layer) => {
    if (!layer) return [];
    const { length } = layer.values;
    // Steps of the golden section never line up in columns.
    const sample = new Float32Array(SAMPLES);
    for (let i = 0; i < SAMPLES; i++)
      sample[i] = Math.abs(valueAt(layer, Math.floor(((i * 0.618033988749) % 1) * length)));
    return quantile(sample, 0.99);
  });
  // A side that has blown up must not wash out the other.
  const size =
    Math.max(least, Math.min(Math.max(0, ...sizes), 5 * Math.min(...sizes.filter(Boolean)))) || 1;
  const top = roundAbove(size);
  return [signed ? -top : 0, top];
}
