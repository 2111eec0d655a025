import { levelOf, type DisplayWindow } from '../../core/picture.ts';
import type { Layer } from './layer.ts';

/** Colours at equal distances along each scale. Lightness rises evenly from the value zero. */
const STOPS = {
  grey: ['#000000', '#ffffff'],
  heat: ['#05040f', '#3d1466', '#932667', '#dc5039', '#f9a31b', '#fbf6b0'],
  signed: ['#bfe0ff', '#3b86dd', '#0c0f14', '#d9741a', '#ffe0b3'],
};

export type Colours = keyof typeof STOPS;

export const gradientOf = (colours: Colours) =>
  `linear-gradient(to right, ${STOPS[colours].join()})`;
export const stopsOf = (colours: Colours): readonly string[] => STOPS[colours];

const tables = new Map<Colours, Uint32Array>();

function tableOf(colours: Colours): Uint32Array {
  const known = tables.get(colours);
  if (known) return known;
  const stops = STOPS[colours];
  const channel = (stop: number, i: number) =>
    parseInt(stops[stop].slice(1 + 2 * i, 3 + 2 * i), 16);
  const bytes = new Uint8ClampedArray(4 * 256).map((_, at) => {
    if (at % 4 === 3) return 255;
    const position = ((at >> 2) / 255) * (stops.length - 1);
    const below = Math.min(Math.floor(position), stops.length - 2);
    return (
      channel(below, at % 4) +
      (position - below) * (channel(below + 1, at % 4) - channel(below, at % 4))
    );
  });
  const table = new Uint32Array(bytes.buffer);
  tables.set(colours, table);
  return table;
}

/** The layer's pixels, as both the screen and an exported PNG have them. */
export function pixelsOf(
  layer: Layer,
  window: DisplayWindow,
  colours: Colours,
  reuse?: ImageData,
): ImageData {
  const { width, height, values, minus, absolute } = layer;
  const pixels =
    reuse?.width === width && reuse.height === height ? reuse : new ImageData(width, height);
  const words = new Uint32Array(pixels.data.buffer);
  const table = tableOf(colours);
  const [low, gain] = [window[0], 255 / (window[1] - window[0])];
  for (let i = 0; i < words.length; i++) {
    const value = minus ? values[i] - minus[i] : values[i];
    words[i] = table[levelOf(absolute ? Math.abs(value) : value, low, gain, 255)];
  }
  return pixels;
}
