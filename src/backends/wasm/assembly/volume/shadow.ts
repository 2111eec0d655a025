// Where columns of voxels fall in a view: `columnInView` and `weightAcross` of
// core/volume/footprint.ts, for four columns at once.
import { odds } from '../fan/lookup';
import { bins, centre, density, pixelSize, sourceOrigin } from '../geometry';
import { add, greater, highHalves, lesser, mul, mulAdd, splat, sub } from '../simd';
import { Along, along, averaged, Box, centreRow, centreSlice, isFbp, narrowBox } from './grid';
import { leastNarrow, rows, rowsPerSlice, slices, wideBox } from './grid';

/**
 * Four shadows share a record, in which each field is a vector. A shadow is the record's address
 * plus four times its lane. It maps a source column onto a target column, which are the voxels and
 * the rays in the one order or the other. A whole place p in the source is its value p − 1, so the
 * zero before a column is at 0.
 */
export type Shadow = usize;
/** The first bin that it covers, and how many. */
export const BIN = 0;
export const TAPS = 16;
/** The first of the target's values that it reaches, and how many. */
export const FIRST = 32;
export const COUNT = 48;
/** Two vectors each, of fixed-point places: that of the first value or its upper edge, and the step. */
const PLACES = 64;
const STEPS = 96;
/** A vector for each bin, and one of zeros. */
export const WEIGHTS: usize = 128;
/** Records lie at multiples of 16 bytes. */
const LANE: usize = 15;

export function placeOf(shadow: Shadow): i64 {
  return load<i64>(shadow + (shadow & LANE), PLACES);
}

export function stepOf(shadow: Shadow): i64 {
  return load<i64>(shadow + (shadow & LANE), STEPS);
}

function widthOf(box: Box, a: v128, b: v128): v128 {
  if (box === Box.long) return greater(a, b);
  return box === Box.short ? lesser(a, b) : splat(box === Box.bin ? 1 : 0);
}

/** Of the columns at x, x + 1, x + 2 and x + 3. */
export function cast(record: usize, forward: bool, x: f64, y: f64, cos: f64, sin: f64): void {
  const perSource = sourceOrigin > 0 ? 1 / sourceOrigin : 0;
  const lanes = f32x4(0, 1, 2, 3);
  const across = mulAdd(lanes, splat(<f32>cos), splat(<f32>(x * cos + y * sin)));
  const distance = splat(<f32>(1 + (y * cos - x * sin) * perSource));
  const nearness = f32x4.div(splat(1), mulAdd(lanes, splat(<f32>(-sin * perSource)), distance));
  const slope = mul(mul(across, splat(<f32>perSource)), nearness);
  const scale = mul(splat(<f32>density), nearness);
  const a = mul(scale, f32x4.abs(mulAdd(slope, splat(<f32>sin), splat(<f32>cos))));
  const b = mul(scale, f32x4.abs(mulAdd(slope, splat(<f32>-cos), splat(<f32>sin))));
  const wide = inline.always(widthOf(wideBox, a, b));
  const narrow = greater(inline.always(widthOf(narrowBox, a, b)), mul(splat(leastNarrow), wide));

  const height = mul(splat(<f32>rowsPerSlice), nearness);
  let mass = isFbp ? mul(nearness, nearness) : mul(splat(<f32>pixelSize), scale);
  if (!isFbp && (forward || along === Along.interpolated)) mass = mul(mass, height);
  if (along === Along.level) {
    v128.store(record, i32x4.splat(slices), COUNT);
  } else {
    const low = inline.always(clip(record, forward, f64x2.promote_low_f32x4(height)));
    const upper = f64x2.promote_low_f32x4(highHalves(height, height));
    const high = inline.always(clip(record + 16, forward, upper));
    v128.store(record, v128.shuffle<f32>(low, high, 0, 1, 4, 5), FIRST);
    v128.store(record, v128.shuffle<f32>(low, high, 2, 3, 6, 7), COUNT);
  }
  inline.always(
    weigh(record, mulAdd(across, scale, splat(<f32>(centre - floor(centre)))), wide, narrow, mass),
  );
}

/** Adding 1.5·2²⁰ leaves a float64 below 2¹⁹ in its low bits, with 32 of them after the point. */
function fixed(value: v128): v128 {
  const rounder = f64x2.splat(1572864);
  return i64x2.sub(f64x2.add(value, rounder), rounder);
}

/** Keeps the first place that is read from falling just below 0 by rounding. */
const SLIVER = 1e-6;

/**
 * For two columns, stores the places of those of the target's values that fall on the source.
 * Returns the two firsts and the two counts.
 */
function clip(record: usize, forward: bool, height: v128): v128 {
  const edges = along === Along.overlap;
  const swapped = edges && forward;
  const half: f64 = edges ? 0.5 : 0;
  const top = f64x2.sub(
    f64x2.splat(centreRow + 1 - half),
    f64x2.mul(f64x2.splat(centreSlice + half), height),
  );
  const inverse = f64x2.div(f64x2.splat(1), height);
  const step = swapped ? inverse : height;
  const perStep = swapped ? height : inverse;
  const start = swapped ? f64x2.neg(f64x2.mul(top, inverse)) : top;
  const end = f64x2.splat(swapped ? slices : edges ? rows : rows + 1);
  const length = f64x2.splat(swapped ? rows : slices);
  const zero = f64x2.splat(0);
  const before = f64x2.sub(f64x2.splat(SLIVER + 1 - 2 * half), f64x2.mul(start, perStep));
  const first = f64x2.pmin(f64x2.pmax(f64x2.floor(before), zero), length);
  const last = f64x2.pmin(
    f64x2.pmax(f64x2.ceil(f64x2.mul(f64x2.sub(end, start), perStep)), zero),
    length,
  );
  v128.store(record, fixed(f64x2.add(start, f64x2.mul(first, step))), PLACES);
  v128.store(record, fixed(step), STEPS);
  return odds(fixed(first), fixed(f64x2.sub(last, first)));
}

/** Of whole numbers from 0 to 2²³. */
function toIntegers(values: v128): v128 {
  return i32x4.sub(add(values, splat(8388608)), splat(8388608));
}

/** `position` is counted from the bin that the axis falls in, which keeps more of its digits. */
function weigh(record: usize, position: v128, wide: v128, narrow: v128, mass: v128): void {
  const half = mul(splat(0.5), add(wide, narrow));
  const reach = add(half, splat(averaged ? 0.5 : 0));
  const zero = splat(0);
  const least = splat(<f32>-floor(centre));
  const all = add(least, splat(<f32>bins));
  const first = lesser(greater(f32x4.ceil(sub(position, reach)), least), all);
  const count = sub(greater(lesser(f32x4.ceil(add(position, reach)), all), first), first);
  v128.store(record, toIntegers(sub(first, least)), BIN);
  v128.store(record, toIntegers(count), TAPS);

  const perNarrow = f32x4.div(splat(1), narrow);
  const gain = f32x4.div(mass, wide);
  let offset = sub(first, position);
  let before = inline.always(
    areaBefore(sub(add(offset, half), splat(0.5)), wide, narrow, perNarrow),
  );
  let at = record + WEIGHTS;
  for (
    let left = count;
    v128.any_true(f32x4.gt(left, zero));
    left = sub(left, splat(1)), at += 16
  ) {
    let share: v128;
    if (averaged) {
      const area = inline.always(areaBefore(add(offset, reach), wide, narrow, perNarrow));
      share = sub(area, before);
      before = area;
    } else {
      share = lesser(greater(mul(sub(half, f32x4.abs(offset)), perNarrow), zero), splat(1));
    }
    v128.store(at, v128.and(mul(gain, share), f32x4.gt(left, zero)));
    offset = add(offset, splat(1));
  }
  v128.store(at, zero);
}

function areaBefore(edge: v128, wide: v128, narrow: v128, perNarrow: v128): v128 {
  const past = lesser(greater(edge, splat(0)), add(wide, narrow));
  const rise = lesser(past, narrow);
  const fall = greater(sub(past, wide), splat(0));
  const ends = mul(mul(sub(rise, fall), add(rise, fall)), splat(0.5));
  return mulAdd(ends, perNarrow, sub(past, rise));
}
