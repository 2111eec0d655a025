import { damaged } from './refusal.ts';

/** The colours of a palette picture, one byte a channel. A grey palette has one channel. */
export interface Palette {
  readonly channels: number;
  readonly colours: Uint8Array;
}

/** `entries` holds RGB or RGBA colours. */
export function createPalette(entries: number[][]): Palette {
  const grey = entries.every(([r, g, b, alpha = 255]) => r === g && g === b && alpha === 255);
  const kept = grey ? entries.map(([level]) => [level]) : entries;
  return { channels: grey ? 1 : entries[0].length, colours: Uint8Array.from(kept.flat()) };
}

export function applyPalette(indices: ArrayLike<number>, { channels, colours }: Palette) {
  const pixels = new Uint8Array(indices.length * channels);
  for (let i = 0; i < indices.length; i++) {
    const entry = indices[i] * channels;
    if (entry >= colours.length) throw damaged('a pixel lies outside its palette');
    for (let c = 0; c < channels; c++) pixels[i * channels + c] = colours[entry + c];
  }
  return pixels;
}

/** Name and shape of a picture's dataset. `frames` adds a first axis when there are several. */
export function describePicture(width: number, height: number, channels: number, frames = 1) {
  const shape = [
    ...(frames > 1 ? [frames] : []),
    height,
    width,
    ...(channels > 1 ? [channels] : []),
  ];
  return { name: 'image', shape, ...(channels > 1 && { colour: true }) };
}
