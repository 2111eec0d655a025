// The strip. A line's pixels, each times the rays' density there, are summed along the line. The
// area before a bin's edge is that running sum where the edge crosses, less or plus the triangle
// that the edge cuts from the next pixel. The density depends on the view, and so do the sums.
import { density, edgeRamp, pixelSize, sourceOrigin } from '../geometry';
import {
  add,
  addTo,
  firstOf,
  greater,
  highHalves,
  hoisted,
  lastOf,
  lesser,
  lowHalves,
} from '../simd';
import {
  mul,
  mulAdd,
  shiftIn,
  splat,
  sub,
  sumsFromEnd,
  sumsFromStart,
  zipHigh,
  zipLow,
} from '../simd';
import { scratch } from '../thread';
import { entry, indicesOf, rounder } from './lookup';
import { FIRST_ENTRY, middleOf } from './pairs';
import {
  beamAcross,
  beamAlong,
  BLOCK_BYTES,
  crossingOf,
  endBlock,
  firstBlock,
  length,
} from './sector';
import { order, ORIGIN, rays, SHAPE, sourceAcross, sourceAlong, TILT, values } from './sector';

@unmanaged
export class Areas {
  @inline get coversBin(): bool {
    return true;
  }
  @inline get fromEdges(): bool {
    return true;
  }
  /** Stores half of how far a ray moves along a line while it crosses, and a triangle's factor. */
  @inline shapeRays(
    block: usize,
    _slope: v128,
    _across: v128,
    _slopeBefore: v128,
    _acrossBefore: v128,
    _one: v128,
  ): v128 {
    const shift = greater(f32x4.abs(v128.load(block, TILT)), splat(<f32>edgeRamp));
    v128.store(block, mul(splat(0.5), shift), SHAPE);
    v128.store(block, f32x4.div(splat(0.5), shift), SHAPE + 16);
    return splat(order * <f32>(pixelSize * density));
  }
  @inline readBand(_band: usize, _count: i32): void {}
  @inline writeBand(_band: usize, _count: i32): void {}
  @inline clearBand(_count: i32): void {
    memory.fill(scratch, 0, <usize>(length + 12) * 16);
  }
  @inline projectLine(pixels: usize, _index: i32, across: f32): void {
    findPixels(across);
    sumPixels(pixels, across);
    readSums(across);
  }
  @inline backprojectLine(pixels: usize, _index: i32, across: f32): void {
    findPixels(across);
    addToEdges(across);
    spreadEdges(pixels, across);
  }
}

/** The pixels that the rays in use can read, in whole fours. They may end in the padding. */
let firstPixel: i32 = 0;
let endPixel: i32 = 0;

function findPixels(across: f32): void {
  const middle = <f32>middleOf(true);
  const a = crossingOf(4 * firstBlock, across) + middle;
  const b = crossingOf(4 * endBlock - 1, across) + middle;
  firstPixel = (<i32>max(0, min(<f32>length, min(a, b) - 2))) & ~3;
  endPixel = (<i32>max(0, min(<f32>length, max(a, b))) + 6) & ~3;
}

/** The rays' density over that at the axis, at the positions `x` along the line. */
function densityAt(
  x: v128,
  scale: v128,
  source: v128,
  square: v128,
  slant: v128,
  base: v128,
): v128 {
  const along = mulAdd(x, scale, source);
  const depth = mulAdd(along, slant, base);
  return f32x4.div(f32x4.sqrt(mulAdd(along, along, square)), mul(depth, depth));
}

/** A float32 for each pixel edge. */
function sumPixels(pixels: usize, across: f32): void {
  const distance = (across - sourceAcross) / sourceOrigin;
  const scale = hoisted(<f32>(1 / sourceOrigin));
  const source = hoisted(<f32>(-sourceAlong / sourceOrigin));
  const square = hoisted(<f32>(distance * distance));
  const slant = hoisted(<f32>beamAlong);
  const base = hoisted(<f32>(distance * beamAcross));
  const lastX = hoisted(<f32>(length - 1) / 2);
  const four = hoisted(4);
  let x = sub(add(f32x4(0, 1, 2, 3), splat(<f32>firstPixel)), lastX);
  let out = scratch + 16 + <usize>firstPixel * 4;
  let sums = splat(0);
  v128.store(out - 16, sums);
  const end = pixels + <usize>endPixel * 4;
  for (let at = pixels + <usize>firstPixel * 4; at < end; at += 16, out += 16) {
    const gain = inline.always(densityAt(lesser(x, lastX), scale, source, square, slant, base));
    sums = add(lastOf(sums), inline.always(sumsFromStart(mul(gain, v128.load(at)))));
    v128.store(out, sums);
    x = add(x, four);
  }
}

/** How much of the pixel after an edge lies before rays that cross at `distance` from the edge. */
function shareOfNext(block: usize, distance: v128): v128 {
  const zero = splat(0);
  const size = greater(distance, sub(zero, distance));
  const corner = greater(sub(v128.load(block, SHAPE), size), zero);
  return mulAdd(mul(corner, corner), v128.load(block, SHAPE + 16), greater(distance, zero));
}

function readSums(across: f32): void {
  const middle = middleOf(true);
  const line = hoisted(across);
  const lowest = hoisted(<f32>-middle - 1);
  const highest = hoisted(<f32>(length + 1 - middle));
  const toIndex = rounder(middle + FIRST_ENTRY);
  const table = scratch;
  const first = values + <usize>firstBlock * 16;
  const end = values + <usize>endBlock * 16;
  const kept = load<f32>(first);
  let before = line;
  for (let out = first, at = rays + firstBlock * BLOCK_BYTES; out < end; out += 16) {
    const crossing = mulAdd(v128.load(at, TILT), line, v128.load(at, ORIGIN));
    const position = lesser(greater(crossing, lowest), highest);
    const rounded = add(position, toIndex);
    const distance = sub(position, sub(rounded, toIndex));
    const indices = indicesOf(rounded);
    // The sums at the edge before the nearest, at the nearest, and at the next.
    const s0 = v128.load(entry(table, indices, 0, 2));
    const s1 = v128.load(entry(table, indices, 1, 2));
    const s2 = v128.load(entry(table, indices, 2, 2));
    const s3 = v128.load(entry(table, indices, 3, 2));
    const sum = highHalves(zipLow(s0, s1), zipLow(s2, s3));
    const previous = sub(sum, lowHalves(zipLow(s0, s1), zipLow(s2, s3)));
    const next = sub(lowHalves(zipHigh(s0, s1), zipHigh(s2, s3)), sum);
    const share = inline.always(shareOfNext(at, distance));
    const area = add(sum, mulAdd(share, sub(next, previous), mul(distance, previous)));
    addTo(out, sub(area, shiftIn(before, area)));
    before = area;
    at += BLOCK_BYTES;
  }
  store<f32>(first, kept);
}

/** A vector for each pixel edge: what goes to all pixels before it, to the last of those, and to the next. */
function addToEdges(across: f32): void {
  const middle = middleOf(true);
  const line = hoisted(across);
  const lowest = hoisted(<f32>-middle - 1);
  const highest = hoisted(<f32>(length + 1 - middle));
  const toIndex = rounder(middle + FIRST_ENTRY);
  const table = scratch;
  const first = values + <usize>firstBlock * 16;
  const end = values + <usize>endBlock * 16;
  const keptFirst = load<f32>(first);
  const keptEnd = load<f32>(end);
  store<f32>(first, 0);
  store<f32>(end, 0);
  for (let from = first, at = rays + firstBlock * BLOCK_BYTES; from < end; from += 16) {
    const crossing = mulAdd(v128.load(at, TILT), line, v128.load(at, ORIGIN));
    const position = lesser(greater(crossing, lowest), highest);
    const rounded = add(position, toIndex);
    const distance = sub(position, sub(rounded, toIndex));
    const indices = indicesOf(rounded);
    const all = sub(v128.load(from), v128.load(from, 4));
    const share = inline.always(shareOfNext(at, distance));
    const next = mul(all, share);
    const previous = mul(all, sub(distance, share));
    const low = zipLow(all, previous);
    const high = zipHigh(all, previous);
    addTo(entry(table, indices, 0, 4), v128.shuffle<f32>(low, next, 0, 1, 4, 5));
    addTo(entry(table, indices, 1, 4), v128.shuffle<f32>(low, next, 2, 3, 5, 5));
    addTo(entry(table, indices, 2, 4), v128.shuffle<f32>(high, next, 0, 1, 6, 7));
    addTo(entry(table, indices, 3, 4), v128.shuffle<f32>(high, next, 2, 3, 7, 7));
    at += BLOCK_BYTES;
  }
  store<f32>(first, keptFirst);
  store<f32>(end, keptEnd);
}

/** The transpose of `sumPixels`. It leaves zeros in the edges that it reads. */
function spreadEdges(pixels: usize, across: f32): void {
  const distance = (across - sourceAcross) / sourceOrigin;
  const scale = hoisted(<f32>(1 / sourceOrigin));
  const source = hoisted(<f32>(-sourceAlong / sourceOrigin));
  const square = hoisted(<f32>(distance * distance));
  const slant = hoisted(<f32>beamAlong);
  const base = hoisted(<f32>(distance * beamAcross));
  const lastX = hoisted(<f32>(length - 1) / 2);
  const four = hoisted(4);
  const zero = splat(0);
  let x = sub(add(f32x4(0, 1, 2, 3), splat(<f32>(endPixel - 4))), lastX);
  let edges = scratch + <usize>(FIRST_ENTRY + endPixel - 4) * 16;
  let sums = zero;
  let later = zero;
  const first = pixels + <usize>firstPixel * 4;
  for (let at = pixels + <usize>(endPixel - 4) * 4; at >= first; at -= 16, edges -= 64) {
    const e0 = v128.load(edges);
    const e1 = v128.load(edges, 16);
    const e2 = v128.load(edges, 32);
    const e3 = v128.load(edges, 48);
    v128.store(edges, zero);
    v128.store(edges, zero, 16);
    v128.store(edges, zero, 32);
    v128.store(edges, zero, 48);
    sums = add(
      firstOf(sums),
      inline.always(sumsFromEnd(lowHalves(zipLow(e0, e1), zipLow(e2, e3)))),
    );
    const toPrevious = add(sums, highHalves(zipLow(e0, e1), zipLow(e2, e3)));
    const fromFarEdge = v128.shuffle<f32>(toPrevious, later, 1, 2, 3, 4);
    const fromNearEdge = lowHalves(zipHigh(e0, e1), zipHigh(e2, e3));
    const gain = inline.always(densityAt(lesser(x, lastX), scale, source, square, slant, base));
    addTo(at, mul(gain, add(fromFarEdge, fromNearEdge)));
    later = toPrevious;
    x = sub(x, four);
  }
}
