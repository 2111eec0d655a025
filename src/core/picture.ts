import type { Geometry } from './geometry.ts';
import { extent, quantile } from './vector.ts';

export interface Picture {
  width: number;
  height: number;
  values: Float32Array;
}

/** The values shown as the two ends of a colour scale. */
export type DisplayWindow = readonly [low: number, high: number];

export function imagePicture({ width, height }: Geometry, values: Float32Array): Picture {
  return { width, height, values };
}

export function sinogramPicture({ bins, anglesDeg }: Geometry, values: Float32Array): Picture {
  return { width: bins, height: anglesDeg.length, values };
}

/** Spans all values but a few strays, so that one hot pixel does not turn the rest black. */
export function automaticWindow(
  values: Float32Array,
  strays = 0.001,
  samples = 50_000,
): DisplayWindow {
  const stride = Math.ceil(values.length / samples) | 1;
  const some = new Float32Array(Math.ceil(values.length / stride)).map(
    (_, i) => values[i * stride],
  );
  const robust = [quantile(some, strays), quantile(some, 1 - strays)];
  const [low, high] = robust[0] < robust[1] ? robust : extent(values);
  return low < high ? [low, high] : [Math.min(low, 0), high > 0 ? high : 1];
}

export function greyLevels(values: Float32Array, [low, high]: DisplayWindow, bits: 8 | 16) {
  const top = 2 ** bits - 1;
  const levels = bits === 8 ? new Uint8Array(values.length) : new Uint16Array(values.length);
  const gain = top / (high - low);
  for (let i = 0; i < values.length; i++) levels[i] = levelOf(values[i], low, gain, top);
  return levels;
}

/** The nearest of the levels 0 to `top`; NaN gets 0. */
export function levelOf(value: number, low: number, gain: number, top: number): number {
  const level = (value - low) * gain + 0.5;
  return level >= top ? top : level > 0 ? level | 0 : 0;
}
