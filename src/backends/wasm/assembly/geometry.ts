// The scan's geometry, as in core/geometry.ts.
import { Block } from './arrays';

export let width: i32 = 0;
export let height: i32 = 0;
export let bins: i32 = 0;
export let views: i32 = 0;
/** A volume is its slices one below another, and its projections are their rows. */
export let imageLines: i32 = 0;
export let dataLines: i32 = 0;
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
/** How many views of a fan are projected alone, and how many families of up to four. */
export let singles: i32 = 0;
export let families: i32 = 0;
let groups: usize = 0;

/** `cosSin` holds the cosine and sine of each view, in float64, and `viewGroups` the singles and then the families of ../families.ts, in int32. */
export function setGeometry(
  columns: i32,
  rows: i32,
  binCount: i32,
  viewCount: i32,
  slices: i32,
  detectorRows: i32,
  axisBin: f64,
  pixelWidth: f64,
  binsPerPixel: f64,
  sourcePixels: f64,
  rampPixels: f64,
  zeroBins: i32,
  cosSin: Block,
  singleCount: i32,
  familyCount: i32,
  viewGroups: Block,
): void {
  width = columns;
  height = rows;
  bins = binCount;
  views = viewCount;
  imageLines = rows * slices;
  dataLines = viewCount * detectorRows;
  centre = axisBin;
  pixelSize = pixelWidth;
  density = binsPerPixel;
  sourceOrigin = sourcePixels;
  edgeRamp = rampPixels;
  margin = zeroBins;
  directions = cosSin;
  singles = singleCount;
  families = familyCount;
  groups = viewGroups;
}

export function singleAt(index: i32): i32 {
  return load<i32>(groups + <usize>index * 4);
}

export function familyAt(family: i32, turn: i32): i32 {
  return load<i32>(groups + <usize>(singles + 4 * family + turn) * 4);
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
