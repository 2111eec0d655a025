// The geometry, and this thread's place in its team. Globals belong to one instance.

export const STRIP = 0;
export const LINE = 1;
export const JOSEPH = 2;
export const PIXEL = 3;
export const FBP = 4;

// The same as types, of size 2^kernel. A generic function is compiled once for each, which strips
// the branches on the kernel from its loops; inlining with a constant argument does not.
export type Strip = u8;
export type Line = u16;
export type Joseph = u32;
export type Pixel = u64;
export type Fbp = v128;
export type Forward = u8;
export type Back = u16;

/** Bytes between image lines. */
export const PADDING: usize = 64;

export let part: i32 = 0;
export let parts: i32 = 1;
/** This thread's own memory: two scratch areas, room for one plan, and its sums. */
export let table: usize = 0;
export let detector: usize = 0;
export let sparePlan: usize = 0;
export let sums: usize = 0;

export let width: i32 = 0;
export let height: i32 = 0;
export let bins: i32 = 0;
export let views: i32 = 0;
export let centre: f64 = 0;
export let pixelSize: f64 = 1;
/** Bins per pixel width, at the axis. */
export let density: f64 = 1;
export let edgeRamp: f64 = 0;
/** Zero bins on either side of `detector`. */
export let margin: i32 = 0;
/** In pixels; 0 for a parallel beam. */
export let sourceOrigin: f64 = 0;
let directions: usize = 0;

export function join(index: i32, count: i32, a: usize, b: usize, plan: usize, out: usize): void {
  part = index;
  parts = count;
  table = a;
  detector = b;
  sparePlan = plan;
  sums = out;
}

export function setGrids(
  w: i32,
  h: i32,
  binCount: i32,
  viewCount: i32,
  axis: f64,
  pixel: f64,
  binsPerPixel: f64,
  ramp: f64,
  zeroBins: i32,
  cosSin: usize,
): void {
  width = w;
  height = h;
  bins = binCount;
  views = viewCount;
  centre = axis;
  pixelSize = pixel;
  density = binsPerPixel;
  edgeRamp = ramp;
  margin = zeroBins;
  directions = cosSin;
}

export function setFan(distance: f64): void {
  sourceOrigin = distance;
}

export function cosOf(view: i32): f64 {
  return load<f64>(directions + <usize>view * 16);
}

export function sinOf(view: i32): f64 {
  return load<f64>(directions + <usize>view * 16, 8);
}

/** Steep views run along columns, and so work on the transposed image. */
export function isSteep(view: i32): bool {
  return abs(sinOf(view)) > abs(cosOf(view));
}

/** Where the share of thread `index` begins among `count` items. */
export function shareStart(count: i32, index: i32): i32 {
  return <i32>((<i64>count * index) / parts);
}

export function roundUp4(n: i32): i32 {
  return (n + 3) & ~3;
}

/** Bytes from one image line to the next: whole vectors, then the padding. */
export function strideOf(length: i32): usize {
  return <usize>roundUp4(length) * 4 + PADDING;
}

/** Zeroes the padding that ends where a line starts. */
export function clearPaddingBefore(line: usize): void {
  for (let at = line - PADDING; at < line; at += 16) v128.store(at, f32x4.splat(0));
}

export function addSum(slot: usize, value: f64): void {
  store<f64>(sums + slot * 8, load<f64>(sums + slot * 8) + value);
}
