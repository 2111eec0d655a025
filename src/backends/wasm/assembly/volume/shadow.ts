// Where a column of voxels falls in a view: `columnInView` and `weightAcross` of
// core/volume/footprint.ts. Shadows are worked out for a run of columns before any is applied, which
// lets the processor overlap their divisions.
import { bins, centre, density, pixelSize } from '../geometry';
import { add, firstLanes, greater, lesser, mul, mulAdd, splat, sub } from '../simd';
import { Along, along, averaged, Box, centreRow, centreSlice, isFbp, narrowBox } from './grid';
import { ONE, onGrid, rayStride, rows, rowsPerSlice, slices, wideBox } from './grid';

/**
 * The address of a record with the fields below. It maps a source column onto a target column, which
 * are the voxels and the rays in the one order or the other. A whole place p in the source is its
 * value p − 1, so the zero before a column is at 0.
 */
export type Shadow = usize;
/** The column of voxels. */
export const VOXELS = 0;
/** The column of the first bin that it covers, and how many bins those are. */
export const RAYS = 4;
export const TAPS = 8;
/** The first of the target's values that it reaches, and how many. */
export const FIRST = 12;
export const COUNT = 16;
/** The place of that value, or of its upper edge, and the step to the next: int64, in units of 1/ONE. */
export const PLACE = 24;
export const STEP = 32;
/** The bins' weights, in whole vectors. */
export const WEIGHTS: usize = 48;

export function shadowAfter(shadow: Shadow): Shadow {
  return shadow + WEIGHTS + ((load<i32>(shadow, TAPS) + 3) & ~3) * 4;
}

/** As in core/projectors/pixelInView.ts. */
const EDGE_RAMP: f64 = 1.0 / 1024;

function widthOf(box: Box, long: f64, short: f64): f64 {
  return box === Box.long ? long : box === Box.short ? short : box === Box.bin ? 1 : 0;
}

/** False if the column misses the detector. `perSource` is a voxel's side over the source's distance. */
export function cast(
  shadow: Shadow,
  forward: bool,
  view: usize,
  x: f64,
  y: f64,
  cos: f64,
  sin: f64,
  perSource: f64,
): bool {
  const across = x * cos + y * sin;
  const nearness = 1 / (1 + (y * cos - x * sin) * perSource);
  const slope = across * perSource * nearness;
  const scale = density * nearness;
  const position = centre + across * scale;
  const a = abs(cos + slope * sin) * scale;
  const b = abs(sin - slope * cos) * scale;
  // (a + b ± |a − b|)/2 are the greater and the lesser, without a branch.
  const long = 0.5 * (a + b + abs(a - b));
  const wide = inline.always(widthOf(wideBox, long, a + b - long));
  let narrow = inline.always(widthOf(narrowBox, long, a + b - long));
  if (narrow < EDGE_RAMP * wide) narrow = EDGE_RAMP * wide;
  const reach = 0.5 * (wide + narrow) + (averaged ? 0.5 : 0);
  const firstBin = max(0, <i32>ceil(position - reach));
  const taps = min(bins, <i32>ceil(position + reach)) - firstBin;
  if (taps <= 0) return false;
  store<usize>(shadow, view + <usize>firstBin * rayStride, RAYS);
  store<i32>(shadow, taps, TAPS);

  const height = inline.always(onGrid(rowsPerSlice * nearness));
  let mass = pixelSize * scale;
  if (along === Along.overlap) {
    const top = centreRow + 0.5 - (centreSlice + 0.5) * height;
    const perHeight = 1 / height;
    if (forward) {
      inline.always(clip(shadow, -top * perHeight, onGrid(perHeight), height, slices, rows, 0));
      mass *= height;
    } else {
      inline.always(clip(shadow, top, height, perHeight, rows, slices, 0));
    }
  } else if (along === Along.interpolated) {
    const top = centreRow + 1 - centreSlice * height;
    inline.always(clip(shadow, top, height, 1 / height, rows + 1, slices, 1));
    mass = isFbp ? nearness * nearness : mass * height;
  } else {
    store<i32>(shadow, slices, COUNT);
    if (isFbp) mass = 1;
  }
  inline.always(weigh(shadow, <f32>(<f64>firstBin - position), <f32>wide, <f32>narrow, <f32>mass));
  return load<i32>(shadow, COUNT) > 0;
}

/** Keeps the target's values that fall between the places 0 and `end`. `skip` is 1 for centres. */
function clip(
  shadow: Shadow,
  start: f64,
  step: f64,
  perStep: f64,
  end: i32,
  length: i32,
  skip: i32,
): void {
  let first = max(0, <i32>floor(-start * perStep) + skip);
  // Rounding may leave the first place that is read just below 0.
  if (start + <f64>(first + 1 - skip) * step < 0) first++;
  store<i32>(shadow, first, FIRST);
  store<i32>(shadow, min(length, <i32>ceil((<f64>end - start) * perStep)) - first, COUNT);
  store<i64>(shadow, <i64>floor((start + <f64>first * step) * ONE), PLACE);
  store<i64>(shadow, <i64>(step * ONE), STEP);
}

/** `offset` is that of the first bin from the trapezoid's middle. */
function weigh(shadow: Shadow, offset: f32, wide: f32, narrow: f32, mass: f32): void {
  const half = splat(0.5 * (wide + narrow));
  const perNarrow = splat(1 / narrow);
  const gain = splat(mass / wide);
  const weights = shadow + WEIGHTS;
  let offsets = add(splat(offset), f32x4(0, 1, 2, 3));
  for (let tap = 0, taps = load<i32>(shadow, TAPS); tap < taps; tap += 4) {
    let share: v128;
    if (averaged) {
      const past = add(offsets, half);
      share = sub(
        inline.always(areaBefore(add(past, splat(0.5)), splat(wide), splat(narrow), perNarrow)),
        inline.always(areaBefore(sub(past, splat(0.5)), splat(wide), splat(narrow), perNarrow)),
      );
    } else {
      share = lesser(greater(mul(sub(half, f32x4.abs(offsets)), perNarrow), splat(0)), splat(1));
    }
    v128.store(weights + tap * 4, v128.and(mul(gain, share), firstLanes(taps - tap)));
    offsets = add(offsets, splat(4));
  }
}

function areaBefore(edge: v128, wide: v128, narrow: v128, perNarrow: v128): v128 {
  const past = lesser(greater(edge, splat(0)), add(wide, narrow));
  const rise = lesser(past, narrow);
  const fall = greater(sub(past, wide), splat(0));
  const ends = mul(mul(sub(rise, fall), add(rise, fall)), splat(0.5));
  return mulAdd(ends, perNarrow, sub(past, rise));
}
