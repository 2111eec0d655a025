// A band of lines of a square image in all four of its quarter turns: a vector for each pixel, whose
// lane k is what a view sees there when it is turned by k quarters. Zeros lie around each line.
import { strideOf } from '../../arrays';
import { scratch } from '../../thread';
import { length } from '../sector';

/** As in ../../../layout.ts. */
export const TURNED_LINES = 32;

export function turnedStride(): usize {
  return <usize>(length + 8) * 16;
}

/** It lies behind the kernels' tables, which take at most two vectors for each pixel. */
export function turnedBand(): usize {
  return scratch + 2 * TURNED_LINES * turnedStride() + 16;
}

export function clearTurned(count: i32): void {
  memory.fill(turnedBand() - 16, 0, <usize>count * turnedStride());
}

/** Fills the band from the image, or adds the band to the image. */
export function moveTurned(
  toImage: bool,
  image: usize,
  transposed: usize,
  top: i32,
  count: i32,
): void {
  const last = <usize>(length - 1) * 4;
  for (let line = top; line < top + count; line++) {
    const same = <usize>line * strideOf(length);
    const opposite = <usize>(length - 1 - line) * strideOf(length);
    const pixels = turnedBand() + <usize>(line - top) * turnedStride();
    for (let at: usize = 0; at <= last; at += 4) {
      const pixel = pixels + 4 * at;
      inline.always(move(toImage, pixel, image + same + at));
      inline.always(move(toImage, pixel + 4, transposed + same + last - at));
      inline.always(move(toImage, pixel + 8, image + opposite + last - at));
      inline.always(move(toImage, pixel + 12, transposed + opposite + at));
    }
  }
}

function move(toImage: bool, inBand: usize, inImage: usize): void {
  if (toImage) store<f32>(inImage, load<f32>(inImage) + load<f32>(inBand));
  else store<f32>(inBand, load<f32>(inImage));
}
