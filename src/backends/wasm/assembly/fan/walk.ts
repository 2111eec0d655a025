// Walks the sectors of single views through the image's lines. Lines are taken in bands, which stay
// in the cache. Besides what sector.ts lists, a kernel's class has:
//
//     readBand(band, count)               prepares a band for `projectLine`
//     projectLine(pixels, index, across)  adds the band's line to the sector's values
//     clearBand(count)                    prepares for `backprojectLine`
//     backprojectLine(…)                  the transpose of `projectLine`
//     writeBand(band, count)              the transpose of `readBand`
import { strideOf } from '../arrays';
import { Back, Forward, methodsOf } from '../generics';
import { bins, cosOf, singleAt, singles, sinOf } from '../geometry';
import { shareStart, thread } from '../thread';
import { addToView, chooseLines, clearValues, heading, length, lines } from './sector';
import { narrowTo, planSector, readView, sourceAcross } from './sector';

/** As in ../../layout.ts. A sector is planned anew for each band, at the cost of a line or two. */
const BAND_LINES = 64;
/** A band's table is emptied after this many views, before their rounding errors add up. */
export const VIEWS_AT_ONCE = 32;

export function projectSingles<K>(image: usize, transposed: bool, sinogram: usize): void {
  const first = shareStart(singles, thread);
  const end = shareStart(singles, thread + 1);
  chooseLines(transposed);
  for (let top = 0; top < lines && first < end; top += BAND_LINES) {
    const band = image + <usize>top * strideOf(length);
    const count = min(BAND_LINES, lines - top);
    methodsOf<K>().readBand(band, count);
    for (let k = first; k < end; k++) {
      walkView<K, Forward>(singleAt(k), transposed, sinogram, band, top, count);
    }
  }
}

/** Overwrites the lines from `first` up to `end`. */
export function backprojectSingles<K>(
  image: usize,
  transposed: bool,
  sinogram: usize,
  first: i32,
  end: i32,
): void {
  chooseLines(transposed);
  for (let top = first; top < end; top += BAND_LINES) {
    const band = image + <usize>top * strideOf(length);
    const count = min(BAND_LINES, end - top);
    memory.fill(band, 0, <usize>count * strideOf(length));
    for (let start = 0; start < singles; start += VIEWS_AT_ONCE) {
      methodsOf<K>().clearBand(count);
      for (let k = start; k < min(singles, start + VIEWS_AT_ONCE); k++) {
        walkView<K, Back>(singleAt(k), transposed, sinogram, band, top, count);
      }
      methodsOf<K>().writeBand(band, count);
    }
  }
}

function walkView<K, Direction>(
  view: i32,
  transposed: bool,
  sinogram: usize,
  band: usize,
  top: i32,
  count: i32,
): void {
  const forward = methodsOf<Direction>() instanceof Forward;
  const data = sinogram + <usize>view * bins * 4;
  for (let direction: f64 = -1; direction <= 1; direction += 2) {
    if (!planSector<K>(cosOf(view), sinOf(view), transposed, direction)) continue;
    if (forward) clearValues();
    else readView(data);
    crossLines<K, Direction>(band, strideOf(length), top, count);
    if (forward) addToView(data);
  }
}

/** Takes the planned sector through a band whose first line is `top`. */
export function crossLines<K, Direction>(band: usize, stride: usize, top: i32, count: i32): void {
  for (let line = top; line < top + count; line++) {
    const across = <f32>line - <f32>(lines - 1) / 2;
    // Four lines share their rays, and the same four wherever a band begins.
    const first = across - <f32>(line & 3);
    if (line === top || (line & 3) === 0) narrowTo(first, first + 3);
    // The source is over a pixel from the image, so in its own line the sector has not reached it.
    if (heading * (across - sourceAcross) < 0.5) continue;
    const pixels = band + <usize>(line - top) * stride;
    if (methodsOf<Direction>() instanceof Back)
      methodsOf<K>().backprojectLine(pixels, line - top, across);
    else methodsOf<K>().projectLine(pixels, line - top, across);
  }
}
