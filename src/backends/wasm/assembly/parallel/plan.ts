// Plans one parallel view (see projector.ts for the method).
//
// Pixel i of a line lies at the detector position origin + long·(cell + phase), where
// cell = i + shift, and shift and phase (|phase| ≤ ½) belong to the line. Phases are measured
// from the middle line, so a view close to an axis has small phases; that keeps the steep pieces
// of its footprint accurate in float32.
//
// A plan is: a header; the footprint's polynomials; the lines in order of phase; the events.
import { methodsOf } from '../generics';
import { bins, centre, cosOf, density, edgeRamp, height, isSteep } from '../geometry';
import { margin, sinOf, width } from '../geometry';
import { scratch } from '../thread';
import { clearPolynomial, curve, slope, value } from './polynomial';

/** Header fields: two bytes that are flags, then three i32. */
export const MIRRORED = 0;
export const QUADRATIC = 1;
export const CELLS = 4;
/** Bytes of polynomials for one kind of piece. */
export const PIECE_BYTES = 8;
export const LINES_AT = 12;
/** Each group of four taps is three vectors: constant, linear and quadratic terms. */
export const POLYNOMIALS = 16;
export const GROUP_BYTES: usize = 48;
/** A line is: u16 index, i16 first cell, f32 phase, u32 address of the end of its events. */
export const LINE_BYTES: usize = 12;
/** An event is: u32 first bin << 17 | kind of piece << 15 | cell, f32 phase of the piece's middle. */
export const EVENT_BYTES: usize = 8;

/**
 * `K` gives the footprint as a function of the distance from pixel to bin. Lengths are in bins, and
 * `long` and `short` are the shadows of the pixel's two sides.
 *
 *     quadratic               whether a piece can be of degree two, and not just one
 *     breaksTies              as in core/projectors/table.ts
 *     reach(long, short)      the footprint is zero beyond this distance
 *     innerKnot(long, short)  up to sign and whole bins, pieces meet only here and at the reach
 *     expand(long, short, s)  adds to polynomial.ts the piece about s, which lies between two knots
 */
export function planView<K>(view: i32, plan: usize): void {
  const kernel = methodsOf<K>();
  const steep = isSteep(view);
  const length = steep ? height : width;
  const lines = steep ? width : height;
  const along = density * (steep ? -sinOf(view) : cosOf(view));
  const across = density * (steep ? cosOf(view) : -sinOf(view));
  // Positions must grow along a line; where they fall, the detector is read backwards.
  const mirrored = along < 0;
  const long = abs(along);
  const short = max(abs(across), edgeRamp * long);
  const nudge = kernel.breaksTies && across === 0 ? edgeRamp : 0;
  const origin = (mirrored ? bins - 1 - centre : centre) - long * (<f64>(length - 1) / 2 + nudge);
  const reach = kernel.reach(long, short);
  const shear = across / along;

  // Only cells that hold a pixel and can reach the detector.
  const overhang = ceil((abs(shear) * (lines - 1)) / 2);
  const firstCell = <i32>max(-overhang, ceil((-reach - origin) / long - 0.5));
  const lastCell = <i32>min(overhang + length - 1, floor((bins - 1 + reach - origin) / long + 0.5));
  const cells = max(lastCell - firstCell + 1, 0);

  const pieceBytes = <usize>((<i32>floor(2 * reach) + 4) >> 2) * GROUP_BYTES;
  const lineTable = plan + POLYNOMIALS + 4 * pieceBytes;
  store<bool>(plan, mirrored, MIRRORED);
  store<bool>(plan, kernel.quadratic, QUADRATIC);
  store<i32>(plan, cells, CELLS);
  store<usize>(plan, pieceBytes, PIECE_BYTES);
  store<usize>(plan, lineTable, LINES_AT);

  const knots = scratch;
  const kinds = findKnots(reach, kernel.innerKnot(long, short), knots);
  for (let kind: usize = 0; kind < kinds; kind++) {
    const middle = pieceMiddle(knots, kind);
    const firstTap = ceil(middle - reach);
    for (let tap: usize = 0; tap < (pieceBytes / GROUP_BYTES) * 4; tap++) {
      const s = firstTap + <f64>tap - middle;
      const at = plan + POLYNOMIALS + kind * pieceBytes + (tap >> 2) * GROUP_BYTES + (tap & 3) * 4;
      clearPolynomial();
      kernel.expand(long, short, min(s, reach + 1));
      store<f32>(at, s < reach ? <f32>value : 0);
      store<f32>(at, s < reach ? <f32>(-slope * long) : 0, 16);
      store<f32>(at, s < reach ? <f32>(curve * long * long) : 0, 32);
    }
  }
  planLines(lineTable, lines, shear, firstCell, cells, origin, long, reach, kinds);
}

/** The part of a plan that is the same for all kernels. The knots are at the start of `scratch`. */
function planLines(
  lineTable: usize,
  lines: i32,
  shear: f64,
  firstCell: i32,
  cells: i32,
  origin: f64,
  long: f64,
  reach: f64,
  kinds: usize,
): void {
  const knots = scratch;
  const phases = knots + 64;
  const spare = phases + <usize>lines * 8;
  sortLines(lines, shear, firstCell, lineTable, phases, spare);

  // Walk each cell through the pieces that its lines meet. Events come out by cell, each with
  // the rank of the first line to use it.
  const ranks = spare;
  const found = ranks + <usize>(lines + 1) * 4;
  let end = found;
  for (let cell = 0; cell < cells; cell++) {
    const position = origin + long * (firstCell + cell);
    let bin = floor(position + long * load<f64>(phases)) - 1;
    let kind: usize = 0;
    for (let rank = 0; rank < lines;) {
      const exit = (bin + load<f64>(knots + kind * 8, 8) - position) / long;
      if (load<f64>(phases + <usize>rank * 8) < exit) {
        const middle = pieceMiddle(knots, kind);
        const firstBin = <u32>(<i32>(bin + ceil(middle - reach)) + margin);
        store<u32>(end, (firstBin << 17) | ((<u32>kind) << 15) | (<u32>cell));
        store<f32>(end, <f32>((bin + middle - position) / long), 4);
        store<i32>(end, rank, 8);
        end += 12;
        const bucket = ranks + <usize>bucketOf(exit, lines) * 4;
        rank = firstNotBelow(exit, phases, load<i32>(bucket), load<i32>(bucket, 4));
      }
      if (++kind === kinds) {
        kind = 0;
        bin++;
      }
    }
  }
  fileEvents(found, end, lineTable, lines);
}

/** Stores the distinct knots modulo one bin in rising order, then the first again one bin on. */
function findKnots(outer: f64, inner: f64, knots: usize): usize {
  let count: usize = 0;
  let previous: f64 = -1;
  for (let turn = 0; turn < 4; turn++) {
    let next: f64 = 2;
    for (let i = 0; i < 4; i++) {
      const knot = (i & 1 ? -1 : 1) * (i & 2 ? inner : outer);
      const wrapped = knot - floor(knot);
      if (wrapped > previous) next = min(next, wrapped);
    }
    if (next < 2) store<f64>(knots + 8 * count++, next);
    previous = next;
  }
  store<f64>(knots + 8 * count, load<f64>(knots) + 1);
  return count;
}

function pieceMiddle(knots: usize, kind: usize): f64 {
  return (load<f64>(knots + kind * 8) + load<f64>(knots + kind * 8, 8)) / 2;
}

/** On a grid of 2⁻³⁶, so that lines which differ by rounding alone (as at 45°) are ties. */
function phaseOf(offset: f64): f64 {
  return nearest((offset - nearest(offset)) * 68719476736) / 68719476736;
}

function bucketOf(phase: f64, lines: i32): i32 {
  return max(0, min(lines - 1, <i32>((phase + 0.5) * lines)));
}

function firstNotBelow(phase: f64, phases: usize, low: i32, high: i32): i32 {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (load<f64>(phases + <usize>middle * 8) < phase) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A bucket sort by phase. It leaves in `ranks` the rank at which each bucket starts. */
function sortLines(
  lines: i32,
  shear: f64,
  firstCell: i32,
  lineTable: usize,
  phases: usize,
  ranks: usize,
): void {
  const filled = ranks + <usize>(lines + 1) * 4;
  memory.fill(ranks, 0, <usize>(lines + 1) * 8);
  for (let line = 0; line < lines; line++) {
    const offset = shear * (line - <f64>(lines - 1) / 2);
    const count = ranks + <usize>bucketOf(phaseOf(offset), lines) * 4 + 4;
    store<i32>(count, load<i32>(count) + 1);
  }
  for (let at = ranks; at < filled - 4; at += 4) {
    store<i32>(at, load<i32>(at) + load<i32>(at, 4), 4);
  }
  for (let step = 0; step < lines; step++) {
    // In rising order of offset, so that the crowded buckets of a view near an axis come sorted.
    const line = shear < 0 ? lines - 1 - step : step;
    const offset = shear * (line - <f64>(lines - 1) / 2);
    const phase = phaseOf(offset);
    const bucket = <usize>bucketOf(phase, lines) * 4;
    const first = <usize>load<i32>(ranks + bucket);
    let rank = first + <usize>load<i32>(filled + bucket);
    store<i32>(filled + bucket, load<i32>(filled + bucket) + 1);
    for (; rank > first && load<f64>(phases + rank * 8 - 8) > phase; rank--) {
      store<f64>(phases + rank * 8, load<f64>(phases + rank * 8 - 8));
      store<u64>(lineTable + rank * LINE_BYTES, load<u64>(lineTable + (rank - 1) * LINE_BYTES));
    }
    store<f64>(phases + rank * 8, phase);
    store<u16>(lineTable + rank * LINE_BYTES, line);
    store<i16>(lineTable + rank * LINE_BYTES, <i32>nearest(offset) - firstCell, 2);
    store<f32>(lineTable + rank * LINE_BYTES, <f32>phase, 4);
  }
}

/** A counting sort of the events by rank, into the plan behind the lines. */
function fileEvents(found: usize, end: usize, lineTable: usize, lines: i32): void {
  const events = lineTable + <usize>lines * LINE_BYTES;
  for (let line = lineTable; line < events; line += LINE_BYTES) store<usize>(line, 0, 8);
  for (let event = found; event < end; event += 12) {
    const line = lineTable + load<usize>(event, 8) * LINE_BYTES;
    store<usize>(line, load<usize>(line, 8) + EVENT_BYTES, 8);
  }
  let next = events;
  for (let line = lineTable; line < events; line += LINE_BYTES) {
    const bytes = load<usize>(line, 8);
    store<usize>(line, next, 8);
    next += bytes;
  }
  for (let event = found; event < end; event += 12) {
    const line = lineTable + load<usize>(event, 8) * LINE_BYTES;
    store<u64>(load<usize>(line, 8), load<u64>(event));
    store<usize>(line, load<usize>(line, 8) + EVENT_BYTES, 8);
  }
}
