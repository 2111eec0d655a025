// The strip. A line's pixels, each times the rays' density there, are summed along the line. The
// area before a bin's edge is that running sum where the edge crosses, less or plus the triangle
// that the edge cuts from the next pixel. The density depends on the view, and so do the sums.
import { density, edgeRamp, pixelSize } from '../geometry';
import { add, addTo, firstOf, greater, highHalves, hoisted, lastOf, lowHalves, mul } from '../simd';
import { mulAdd, splat, sub, sumsFromEnd, sumsFromStart, zipHigh, zipLow } from '../simd';
import { scratch } from '../thread';
import { densities, EdgeTable, endPixel, findDensities, firstPixel } from './densities';
import { FIRST_ENTRY, readLine, writeLine } from './line';
import { entry, FRACTION, SPARE } from './lookup';
import { order, SHAPE, TILT } from './sector';

@unmanaged
export class Areas extends EdgeTable {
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
  @inline get scalesLines(): bool {
    return false;
  }
  @inline lineGain(_across: f32): f32 {
    return 1;
  }
  /** The shares of the two pixels beside the nearest edge that its running sum lacks. */
  @inline place(block: usize, lookup: usize, distance: v128, _half: v128, _one: v128): void {
    const zero = splat(0);
    const past = greater(distance, zero);
    const short = sub(distance, past);
    const corner = greater(add(sub(v128.load(block, SHAPE), past), short), zero);
    const triangle = mul(mul(corner, corner), v128.load(block, SHAPE + 16));
    v128.store(lookup, sub(short, triangle), FRACTION);
    v128.store(lookup, add(past, triangle), SPARE);
  }
  /** The table is that of `sumPixels`, so a load gives the sums at three edges in a row. */
  @inline read(table: usize, lookup: usize): v128 {
    const s0 = v128.load(entry(table, lookup, 0, 2));
    const s1 = v128.load(entry(table, lookup, 1, 2));
    const s2 = v128.load(entry(table, lookup, 2, 2));
    const s3 = v128.load(entry(table, lookup, 3, 2));
    const sum = highHalves(zipLow(s0, s1), zipLow(s2, s3));
    const previous = sub(sum, lowHalves(zipLow(s0, s1), zipLow(s2, s3)));
    const next = sub(lowHalves(zipHigh(s0, s1), zipHigh(s2, s3)), sum);
    return add(
      sum,
      mulAdd(next, v128.load(lookup, SPARE), mul(previous, v128.load(lookup, FRACTION))),
    );
  }
  /** A vector for each edge: what goes to all pixels before it, to the last of those, and to the next. */
  @inline write(table: usize, lookup: usize, all: v128): void {
    const previous = mul(all, v128.load(lookup, FRACTION));
    const next = mul(all, v128.load(lookup, SPARE));
    const low = zipLow(all, previous);
    const high = zipHigh(all, previous);
    addTo(entry(table, lookup, 0, 4), v128.shuffle<f32>(low, next, 0, 1, 4, 5));
    addTo(entry(table, lookup, 1, 4), v128.shuffle<f32>(low, next, 2, 3, 5, 5));
    addTo(entry(table, lookup, 2, 4), v128.shuffle<f32>(high, next, 0, 1, 6, 7));
    addTo(entry(table, lookup, 3, 4), v128.shuffle<f32>(high, next, 2, 3, 7, 7));
  }
  @inline readTurned(table: usize, ray: usize): v128 {
    const edges = entry(table, ray, 0, 4);
    const sum = v128.load(edges, 16);
    const previous = mul(sub(sum, v128.load(edges)), v128.load32_splat(ray, FRACTION));
    return add(
      sum,
      mulAdd(sub(v128.load(edges, 32), sum), v128.load32_splat(ray, SPARE), previous),
    );
  }
  @inline writeTurned(table: usize, ray: usize, all: v128): void {
    const edges = entry(table, ray, 0, 4);
    const previous = mul(all, v128.load32_splat(ray, FRACTION));
    const next = mul(all, v128.load32_splat(ray, SPARE));
    v128.store(edges, sub(v128.load(edges), previous));
    addTo(edges + 16, add(all, sub(previous, next)));
    addTo(edges + 32, next);
  }
  @inline projectLine(pixels: usize, _index: i32, across: f32): void {
    findDensities(across);
    sumPixels(pixels);
    readLine<Areas>(scratch, across);
  }
  @inline backprojectLine(pixels: usize, _index: i32, across: f32): void {
    writeLine<Areas>(scratch, across);
    findDensities(across);
    spreadEdges(pixels);
  }
}

/** A float32 for each pixel edge. */
function sumPixels(pixels: usize): void {
  const gains = densities();
  const out = scratch + 16;
  const end = <usize>endPixel * 4;
  let sums = splat(0);
  v128.store(out + <usize>firstPixel * 4 - 16, sums);
  for (let at = <usize>firstPixel * 4; at < end; at += 16) {
    const value = mul(v128.load(gains + at), v128.load(pixels + at));
    sums = add(lastOf(sums), inline.always(sumsFromStart(value)));
    v128.store(out + at, sums);
  }
}

/** The transpose of `sumPixels`. It leaves zeros in the edges that it reads. */
function spreadEdges(pixels: usize): void {
  const gains = densities();
  const zero = hoisted(0);
  let edges = scratch + <usize>(FIRST_ENTRY + endPixel - 4) * 16;
  let sums = zero;
  let later = zero;
  const first = firstPixel * 4;
  for (let at = (endPixel - 4) * 4; at >= first; at -= 16, edges -= 64) {
    const e0 = v128.load(edges);
    const e1 = v128.load(edges, 16);
    const e2 = v128.load(edges, 32);
    const e3 = v128.load(edges, 48);
    v128.store(edges, zero);
    v128.store(edges, zero, 16);
    v128.store(edges, zero, 32);
    v128.store(edges, zero, 48);
    const all = lowHalves(zipLow(e0, e1), zipLow(e2, e3));
    sums = add(firstOf(sums), inline.always(sumsFromEnd(all)));
    const toPrevious = add(sums, highHalves(zipLow(e0, e1), zipLow(e2, e3)));
    const fromFarEdge = v128.shuffle<f32>(toPrevious, later, 1, 2, 3, 4);
    const fromNearEdge = lowHalves(zipHigh(e0, e1), zipHigh(e2, e3));
    addTo(pixels + at, mul(v128.load(gains + at), add(fromFarEdge, fromNearEdge)));
    later = toPrevious;
  }
}
