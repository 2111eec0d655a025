// Parallel-beam projection without gathers, exact for any angle, bin size and centre.
// docs/projectors.md has a drawing.
//
// Within a view, backprojection is a piecewise polynomial of the detector position. Cut the
// detector into cells one pixel step wide: all pixels of an image line then sit at the same phase
// in consecutive cells. Keep a table with each cell's current polynomial in the phase, and visit
// the lines in order of phase. A line is then one contiguous SIMD loop over the table, and between
// lines a few events (about 5 per bin and view in all) move single cells on to their next piece.
// Projection is the same walk backwards, with moments in place of coefficients.
//
// The table holds four cells in 48 bytes: constant, linear and quadratic terms. Lines are taken
// 16 pixels at a time, and so start up to 3 pixels early and end up to 15 late, in the padding.
import { roundUp4, strideOf } from '../arrays';
import { methodsOf } from '../generics';
import { bins, margin } from '../geometry';
import { add, laneSums, mul, mulAdd, splat, sub } from '../simd';
import { detector, scratch } from '../thread';
import { CELLS, EVENT_BYTES, GROUP_BYTES, LINE_BYTES, LINES_AT } from './plan';
import { MIRRORED, PIECE_BYTES, POLYNOMIALS } from './plan';

/** The degree of a footprint's pieces, which is all that this file needs to know of a kernel. */
@unmanaged
export class Linear {}

@unmanaged
export class Quadratic {}

/** Adds one view's backprojection to the image's lines from `first` up to `end`. */
export function backprojectView<Degree>(
  plan: usize,
  view: usize,
  image: usize,
  length: i32,
  lines: i32,
  first: u32,
  end: u32,
): void {
  const quadratic = methodsOf<Degree>() instanceof Quadratic;
  const cells = beginView(plan);
  const padded = detector;
  const terms = scratch;
  for (let bin = 0; bin < bins; bin++) {
    store<f32>(slotOf(plan, bin), load<f32>(view + <usize>bin * 4));
  }
  const stride = strideOf(length);
  const pieceBytes = load<usize>(plan, PIECE_BYTES);
  let line = load<usize>(plan, LINES_AT);
  const events = line + <usize>lines * LINE_BYTES;
  for (let event = events; line < events; line += LINE_BYTES) {
    for (const last = load<usize>(line, 8); event < last; event += EVENT_BYTES) {
      const code = load<u32>(event);
      const middle = v128.load32_splat(event, 4);
      let taps = plan + ((code >> 15) & 3) * pieceBytes;
      let data = padded + (code >> 17) * 4;
      let a = splat(0);
      let b = a;
      let c = a;
      const stop = taps + pieceBytes;
      do {
        const values = v128.load(data);
        a = mulAdd(values, v128.load(taps, POLYNOMIALS), a);
        b = mulAdd(values, v128.load(taps, POLYNOMIALS + 16), b);
        if (quadratic) c = mulAdd(values, v128.load(taps, POLYNOMIALS + 32), c);
        data += 16;
        taps += GROUP_BYTES;
      } while (taps < stop);
      // From a polynomial about the piece's middle to one in the phase itself.
      const shift = mul(c, middle);
      if (quadratic) b = sub(b, shift);
      a = sub(a, mul(b, middle));
      if (quadratic) b = sub(b, shift);
      const polynomial = laneSums(a, b, c, c);
      const cell = terms + (code & 0x7ffc) * 12 + (code & 3) * 4;
      v128.store32_lane(cell, polynomial, 0);
      v128.store32_lane(cell, polynomial, 1, 16);
      if (quadratic) v128.store32_lane(cell, polynomial, 2, 32);
    }

    const index = <u32>load<u16>(line);
    if (index < first || index >= end) continue;
    const shift = <i32>load<i16>(line, 2);
    const from = max(shift, 0) & ~3;
    const count = min(shift + length, cells) - from;
    if (count <= 0 || shift + length <= 0) continue;
    const phase = v128.load32_splat(line, 4);
    let pixel = image + index * stride + <usize>((from - shift) * 4);
    let cell = terms + <usize>from * 12;
    const stop = pixel + <usize>count * 4;
    do {
      inline.always(evaluate<Degree>(pixel, cell, phase));
      inline.always(evaluate<Degree>(pixel + 16, cell + 48, phase));
      inline.always(evaluate<Degree>(pixel + 32, cell + 96, phase));
      inline.always(evaluate<Degree>(pixel + 48, cell + 144, phase));
      cell += 192;
    } while ((pixel += 64) < stop);
  }
}

function evaluate<Degree>(pixel: usize, cell: usize, phase: v128): void {
  let slope = v128.load(cell, 16);
  if (methodsOf<Degree>() instanceof Quadratic) slope = mulAdd(phase, v128.load(cell, 32), slope);
  v128.store(pixel, add(v128.load(pixel), mulAdd(phase, slope, v128.load(cell))));
}

function addMoments<Degree>(pixel: usize, cell: usize, phase: v128, square: v128): void {
  const x = v128.load(pixel);
  v128.store(cell, add(v128.load(cell), x));
  v128.store(cell, mulAdd(x, phase, v128.load(cell, 16)), 16);
  if (methodsOf<Degree>() instanceof Quadratic)
    v128.store(cell, mulAdd(x, square, v128.load(cell, 32)), 32);
}

/** Adds to one view the projection of the lines from `first` up to `end`. The padding must be zero. */
export function projectView<Degree>(
  plan: usize,
  view: usize,
  image: usize,
  length: i32,
  lines: i32,
  first: u32,
  end: u32,
): void {
  const quadratic = methodsOf<Degree>() instanceof Quadratic;
  const cells = beginView(plan);
  const padded = detector;
  const moments = scratch;
  const stride = strideOf(length);
  const pieceBytes = load<usize>(plan, PIECE_BYTES);
  const firstLine = load<usize>(plan, LINES_AT);
  const events = firstLine + <usize>lines * LINE_BYTES;
  for (let line = events - LINE_BYTES; line >= firstLine; line -= LINE_BYTES) {
    const shift = <i32>load<i16>(line, 2);
    const from = max(shift, 0) & ~3;
    const count = min(shift + length, cells) - from;
    const index = <u32>load<u16>(line);
    if (index >= first && index < end && count > 0 && shift + length > 0) {
      const phase = v128.load32_splat(line, 4);
      const square = mul(phase, phase);
      let pixel = image + index * stride + <usize>((from - shift) * 4);
      let cell = moments + <usize>from * 12;
      const stop = pixel + <usize>count * 4;
      do {
        inline.always(addMoments<Degree>(pixel, cell, phase, square));
        inline.always(addMoments<Degree>(pixel + 16, cell + 48, phase, square));
        inline.always(addMoments<Degree>(pixel + 32, cell + 96, phase, square));
        inline.always(addMoments<Degree>(pixel + 48, cell + 144, phase, square));
        cell += 192;
      } while ((pixel += 64) < stop);
    }

    let event = line > firstLine ? load<usize>(line - LINE_BYTES, 8) : events;
    for (const last = load<usize>(line, 8); event < last; event += EVENT_BYTES) {
      const code = load<u32>(event);
      const middle = v128.load32_splat(event, 4);
      const cell = moments + (code & 0x7ffc) * 12 + (code & 3) * 4;
      // From moments of the phase to moments about the piece's middle.
      const a = v128.load32_splat(cell);
      const raw = v128.load32_splat(cell, 16);
      const b = sub(raw, mul(a, middle));
      const c = sub(v128.load32_splat(cell, 32), mul(add(raw, b), middle));
      store<u32>(cell, 0);
      store<u32>(cell, 0, 16);
      if (quadratic) store<u32>(cell, 0, 32);
      let taps = plan + ((code >> 15) & 3) * pieceBytes;
      let data = padded + (code >> 17) * 4;
      const stop = taps + pieceBytes;
      do {
        let sum = mulAdd(a, v128.load(taps, POLYNOMIALS), v128.load(data));
        sum = mulAdd(b, v128.load(taps, POLYNOMIALS + 16), sum);
        if (quadratic) sum = mulAdd(c, v128.load(taps, POLYNOMIALS + 32), sum);
        v128.store(data, sum);
        data += 16;
        taps += GROUP_BYTES;
      } while (taps < stop);
    }
  }
  for (let bin = 0; bin < bins; bin++) {
    const at = view + <usize>bin * 4;
    store<f32>(at, load<f32>(at) + load<f32>(slotOf(plan, bin)));
  }
}

/** Clears the table and the padded view, and returns the number of cells. */
function beginView(plan: usize): i32 {
  const cells = load<i32>(plan, CELLS);
  memory.fill(scratch, 0, <usize>(roundUp4(cells) + 12) * 12);
  memory.fill(detector, 0, <usize>(bins + 2 * margin) * 4);
  return cells;
}

function slotOf(plan: usize, bin: i32): usize {
  return detector + <usize>(margin + (load<bool>(plan, MIRRORED) ? bins - 1 - bin : bin)) * 4;
}
