// Walks the sectors of all views through the image's lines. Lines are taken in bands, which stay
// in the cache. Besides what sector.ts lists, a kernel's class has:
//
//     readBand(image, count)             prepares a band for `projectLine`
//     projectLine(pixels, index, across) adds the band's line to the sector's values
//     clearBand(count)                   prepares for `backprojectLine`
//     backprojectLine(…)                 the transpose of `projectLine`
//     writeBand(image, count)            the transpose of `readBand`
import { roundUp4, strideOf } from '../arrays';
import { Back, Forward, methodsOf } from '../generics';
import { bins, views } from '../geometry';
import { shareStart, thread } from '../thread';
import { addToView, chooseLines, clearValues, heading, length, lines } from './sector';
import { narrowTo, planSector, readView, sourceAcross } from './sector';

/** As in ../../layout.ts. A sector is planned anew for each band, at the cost of a few lines. */
const BAND_LINES = 64;
/** A band's table is emptied after this many views, before their rounding errors add up. */
const VIEWS_AT_ONCE = 32;

export function walkLines<K, Direction>(image: usize, transposed: usize, sinogram: usize): void {
  for (let turned = 0; turned < 2; turned++) {
    chooseLines(bool(turned));
    const picture = turned ? transposed : image;
    if (methodsOf<Direction>() instanceof Forward) project<K>(picture, bool(turned), sinogram);
    else backproject<K>(picture, bool(turned), sinogram);
  }
}

function project<K>(image: usize, transposed: bool, sinogram: usize): void {
  for (let top = 0; top < lines; top += BAND_LINES) {
    const band = image + <usize>top * strideOf(length);
    const count = min(BAND_LINES, lines - top);
    methodsOf<K>().readBand(band, count);
    for (let view = shareStart(views, thread); view < shareStart(views, thread + 1); view++) {
      walkView<K, Forward>(view, transposed, sinogram, band, top, count);
    }
  }
}

function backproject<K>(image: usize, transposed: bool, sinogram: usize): void {
  // In whole fours, which share one choice of rays.
  const fours = roundUp4(lines) >> 2;
  const end = min(lines, 4 * shareStart(fours, thread + 1));
  for (let top = 4 * shareStart(fours, thread); top < end; top += BAND_LINES) {
    const band = image + <usize>top * strideOf(length);
    const count = min(BAND_LINES, end - top);
    memory.fill(band, 0, <usize>count * strideOf(length));
    for (let first = 0; first < views; first += VIEWS_AT_ONCE) {
      methodsOf<K>().clearBand(count);
      for (let view = first; view < min(views, first + VIEWS_AT_ONCE); view++) {
        walkView<K, Back>(view, transposed, sinogram, band, top, count);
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
  const kernel = methodsOf<K>();
  const forward = methodsOf<Direction>() instanceof Forward;
  const data = sinogram + <usize>view * bins * 4;
  for (let direction: f64 = -1; direction <= 1; direction += 2) {
    if (!planSector<K>(view, transposed, direction)) continue;
    if (forward) clearValues();
    else readView(data);
    for (let index = 0; index < count; index++) {
      const across = <f32>(top + index) - <f32>(lines - 1) / 2;
      if ((index & 3) === 0) narrowTo(across, across + 3);
      // The source is over a pixel from the image, so in its own line the sector has not reached it.
      if (heading * (across - sourceAcross) < 0.5) continue;
      const pixels = band + <usize>index * strideOf(length);
      if (forward) kernel.projectLine(pixels, index, across);
      else kernel.backprojectLine(pixels, index, across);
    }
    if (forward) addToView(data);
  }
}
