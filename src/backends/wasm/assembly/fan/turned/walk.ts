// Views that are quarter turns apart see a square image through the same weights. Such a family is
// projected at once, with a SIMD lane for each view. Each sector of each view is the upward sector
// of one of the family's four directions, in the image turned to suit.
//
// `K` is the kernel of one view, and `Turned` has the members of ../walk.ts for four.
import { Back, Forward, methodsOf } from '../../generics';
import { bins, cosOf, families, familyAt, sinOf } from '../../geometry';
import { shareStart, thread } from '../../thread';
import { binCount, blocks, chooseLines, firstBin, firstRay, lines, planSector } from '../sector';
import { values, weights } from '../sector';
import { crossLines, VIEWS_AT_ONCE } from '../walk';
import { clearTurned, moveTurned, TURNED_LINES, turnedBand, turnedStride } from './band';

export function projectFamilies<K, Turned>(image: usize, transposed: usize, sinogram: usize): void {
  const first = shareStart(families, thread);
  const end = shareStart(families, thread + 1);
  chooseLines(false);
  for (let top = 0; top < lines && first < end; top += TURNED_LINES) {
    const count = min(TURNED_LINES, lines - top);
    clearTurned(count);
    inline.always(moveTurned(false, image, transposed, top, count));
    methodsOf<Turned>().readBand(turnedBand(), count);
    for (let family = first; family < end; family++) {
      walkFamily<K, Turned, Forward>(family, sinogram, top, count);
    }
  }
}

/** Adds to the lines from `first` up to `end` of both images, and to those opposite them. */
export function backprojectFamilies<K, Turned>(
  image: usize,
  transposed: usize,
  sinogram: usize,
  first: i32,
  end: i32,
): void {
  chooseLines(false);
  for (let top = first; top < end && families > 0; top += TURNED_LINES) {
    const count = min(TURNED_LINES, end - top);
    clearTurned(count);
    for (let start = 0; start < families; start += VIEWS_AT_ONCE) {
      methodsOf<Turned>().clearBand(count);
      for (let family = start; family < min(families, start + VIEWS_AT_ONCE); family++) {
        walkFamily<K, Turned, Back>(family, sinogram, top, count);
      }
      methodsOf<Turned>().writeBand(turnedBand(), count);
    }
    inline.always(moveTurned(true, image, transposed, top, count));
  }
}

function walkFamily<K, Turned, Direction>(
  family: i32,
  sinogram: usize,
  top: i32,
  count: i32,
): void {
  const forward = methodsOf<Direction>() instanceof Forward;
  let cos = cosOf(familyAt(family, 0));
  let sin = sinOf(familyAt(family, 0));
  for (let turn = 0; turn < 4; turn++) {
    if (planSector<K>(cos, sin, false, -1)) {
      memory.fill(values, 0, <usize>blocks * 64 + 16);
      if (!forward) inline.always(moveViews(false, family, turn, sinogram));
      crossLines<Turned, Direction>(turnedBand(), turnedStride(), top, count);
      if (forward) inline.always(moveViews(true, family, turn, sinogram));
    }
    const before = cos;
    cos = -sin;
    sin = before;
  }
}

function moveViews(toViews: bool, family: i32, turn: i32, sinogram: usize): void {
  const factors = weights + <usize>firstRay * 4;
  const end = <usize>binCount * 4;
  for (let lane = 0; lane < 4; lane++) {
    const view = familyAt(family, (turn + lane) & 3);
    if (view < 0) continue;
    const data = sinogram + (<usize>view * <usize>bins + <usize>firstBin) * 4;
    const own = values + <usize>(firstRay * 16 + lane * 4);
    for (let at: usize = 0; at < end; at += 4) {
      const weight = load<f32>(factors + at);
      if (toViews) store<f32>(data + at, load<f32>(data + at) + weight * load<f32>(own + 4 * at));
      else store<f32>(own + 4 * at, weight * load<f32>(data + at));
    }
  }
}
