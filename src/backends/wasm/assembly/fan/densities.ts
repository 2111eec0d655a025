// How dense a sector's rays are at the pixels of one line.
import { sourceOrigin } from '../geometry';
import { add, hoisted, lesser, mul, mulAdd, splat, sub } from '../simd';
import { scratch } from '../thread';
import { middleOf } from './line';
import { beamAcross, beamAlong, crossingOf, endBlock, firstBlock, length } from './sector';
import { sourceAcross, sourceAlong } from './sector';

/** The pixels that the rays in use can read, in whole fours. They may end in the padding. */
export let firstPixel: i32 = 0;
export let endPixel: i32 = 0;

function findPixels(across: f32): void {
  const middle = <f32>middleOf(true);
  const a = crossingOf(4 * firstBlock, across) + middle;
  const b = crossingOf(4 * endBlock - 1, across) + middle;
  firstPixel = (<i32>max(0, min(<f32>length - 1, min(a, b) - 2))) & ~3;
  endPixel = (<i32>max(0, min(<f32>length, max(a, b))) + 6) & ~3;
}

/** The band of a kernel that weighs by the density: one table of edges, made anew for each line. */
@unmanaged
export class EdgeTable {
  @inline readBand(_band: usize, _count: i32): void {}
  @inline writeBand(_band: usize, _count: i32): void {}
  @inline clearBand(_count: i32): void {
    memory.fill(scratch, 0, densities() - scratch);
  }
}

/** The rays' density at each pixel, over that at the axis. It lies behind the table of edges. */
export function densities(): usize {
  return scratch + <usize>(length + 12) * 16;
}

export function findDensities(across: f32): void {
  findPixels(across);
  // In units of the source's distance from the axis.
  const distance = (across - sourceAcross) / sourceOrigin;
  const perPixel = hoisted(<f32>(1 / sourceOrigin));
  const middle = hoisted(<f32>(-sourceAlong / sourceOrigin));
  const square = hoisted(<f32>(distance * distance));
  const slant = hoisted(<f32>beamAlong);
  const base = hoisted(<f32>(distance * beamAcross));
  const lastX = hoisted(<f32>(length - 1) / 2);
  const four = hoisted(4);
  let x = sub(add(f32x4(0, 1, 2, 3), splat(<f32>firstPixel)), lastX);
  const end = densities() + <usize>endPixel * 4;
  for (let at = densities() + <usize>firstPixel * 4; at < end; at += 16, x = add(x, four)) {
    const along = mulAdd(lesser(x, lastX), perPixel, middle);
    const depth = mulAdd(along, slant, base);
    v128.store(at, f32x4.div(f32x4.sqrt(mulAdd(along, along, square)), mul(depth, depth)));
  }
}
