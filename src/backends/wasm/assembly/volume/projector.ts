// The projectors of a volume. `voxels` holds the volume as columns, and `rays` the projections, with
// one spare column after each view. `obliquity` is one view's factors, as columns too.
import { Block, Image, OptionalBlock, Sinogram, strideOf } from '../arrays';
import { bins, cosOf, height, sinOf, sourceOrigin, views, width } from '../geometry';
import { detector, scratch, shareStart, thread, threads } from '../thread';
import { applyAcross } from './across';
import { resample, scatter } from './along';
import { Along, along, rayStride, rows, slices, voxelStride } from './grid';
import { cast, Shadow, shadowAfter, COUNT, FIRST, PLACE, STEP, VOXELS } from './shadow';
import { toColumns, toLines } from './turn';

/** All views pass over this many columns squared before the next, which so stay in the cache. */
const TILE = 16;

function viewAt(rays: usize, view: i32): usize {
  return rays + <usize>view * <usize>(bins + 1) * rayStride;
}

export function volumeToColumns(image: Image, voxels: Block): void {
  const line = strideOf(width);
  for (let y = shareStart(height, thread); y < shareStart(height, thread + 1); y++) {
    const columns = voxels + <usize>(y * width) * voxelStride;
    const sums = along === Along.overlap;
    toColumns(image + y * line, slices, width, line * height, columns, voxelStride, 0, sums);
  }
}

/** `count` slices from `first` become the first of `image`. */
export function columnsToVolume(image: Image, voxels: Block, first: i32, count: i32): void {
  const line = strideOf(width);
  for (let y = shareStart(height, thread); y < shareStart(height, thread + 1); y++) {
    const columns = voxels + <usize>(y * width) * voxelStride + <usize>first * 4;
    toLines(image + y * line, count, width, line * height, columns, voxelStride, 0);
  }
}

/** `sinogram` has `count` rows in each view, and they become the rows from `first`. */
export function viewsToColumns(
  sinogram: Sinogram,
  rays: Block,
  obliquity: OptionalBlock,
  first: i32,
  count: i32,
): void {
  const line = <usize>bins * 4;
  for (let view = shareStart(views, thread); view < shareStart(views, thread + 1); view++) {
    const lines = sinogram + <usize>(view * count) * line;
    const columns = viewAt(rays, view) + <usize>first * 4;
    toColumns(lines, count, bins, line, columns, rayStride, obliquity, along === Along.overlap);
  }
}

/** Threads share out the views. */
export function projectVolume(
  voxels: Block,
  rays: Block,
  obliquity: OptionalBlock,
  sinogram: Sinogram,
): void {
  const first = shareStart(views, thread);
  const end = shareStart(views, thread + 1);
  memory.fill(viewAt(rays, first), 0, viewAt(rays, end) - viewAt(rays, first));
  for (let tile = 0; tile < tileCount(); tile++) walkTile(true, voxels, rays, tile, first, end);
  const line = <usize>bins * 4;
  for (let view = first; view < end; view++) {
    const lines = sinogram + <usize>(view * rows) * line;
    toLines(lines, rows, bins, line, viewAt(rays, view), rayStride, obliquity);
  }
}

/** Threads take the tiles in turn. Unless `fresh`, it adds to what the voxels hold. */
export function backprojectVolume(voxels: Block, rays: Block, fresh: bool): void {
  for (let tile = thread; tile < tileCount(); tile += threads) {
    const left = leftOf(tile);
    for (let y = topOf(tile); fresh && y < min(height, topOf(tile) + TILE); y++) {
      const bytes = <usize>min(TILE, width - left) * voxelStride;
      memory.fill(voxels + <usize>(y * width + left) * voxelStride, 0, bytes);
    }
    walkTile(false, voxels, rays, tile, 0, views);
  }
}

function tilesAcross(): i32 {
  return (width + TILE - 1) / TILE;
}

function tileCount(): i32 {
  return tilesAcross() * ((height + TILE - 1) / TILE);
}

function leftOf(tile: i32): i32 {
  return (tile % tilesAcross()) * TILE;
}

function topOf(tile: i32): i32 {
  return (tile / tilesAcross()) * TILE;
}

function walkTile(
  forward: bool,
  voxels: usize,
  rays: usize,
  tile: i32,
  firstView: i32,
  endView: i32,
): void {
  const left = leftOf(tile);
  const top = topOf(tile);
  for (let view = firstView; view < endView; view++) {
    for (let y = top; y < min(height, top + TILE); y++) {
      const end = castRun(forward, voxels, rays, view, y, left, min(width, left + TILE));
      for (let at = scratch; at < end; at = shadowAfter(at)) {
        if (forward) project(at);
        else backproject(at);
      }
    }
  }
}

/** Leaves the shadows of these columns in `scratch`, and returns where they end. */
function castRun(
  forward: bool,
  voxels: usize,
  rays: usize,
  view: i32,
  row: i32,
  first: i32,
  end: i32,
): usize {
  const perSource = sourceOrigin > 0 ? 1 / sourceOrigin : 0;
  const y = 0.5 * <f64>(height - 1) - <f64>row;
  const cos = cosOf(view);
  const sin = sinOf(view);
  const columns = viewAt(rays, view);
  let shadow = scratch;
  for (let column = first; column < end; column++) {
    const x = <f64>column - 0.5 * <f64>(width - 1);
    if (!inline.always(cast(shadow, forward, columns, x, y, cos, sin, perSource))) continue;
    store<usize>(shadow, voxels + <usize>(row * width + column) * voxelStride, VOXELS);
    shadow = shadowAfter(shadow);
  }
  return shadow;
}

/** The thread's own column of the detector's height. */
function ownColumn(): usize {
  return detector + 16;
}

function project(shadow: Shadow): void {
  let column = ownColumn();
  let from = 0;
  let to = rows;
  if (along === Along.overlap) {
    inline.always(resample(true, false, shadow, load<usize>(shadow, VOXELS), slices, column));
    from = load<i32>(shadow, FIRST);
    to = from + load<i32>(shadow, COUNT);
  } else if (along === Along.interpolated) {
    memory.fill(column, 0, rayStride);
    scatter(shadow, load<usize>(shadow, VOXELS), rows + 1, column);
  } else {
    column = load<usize>(shadow, VOXELS);
  }
  inline.always(applyAcross(true, true, shadow, column, from * 4, to * 4));
}

function backproject(shadow: Shadow): void {
  if (along === Along.level) {
    inline.always(applyAcross(false, true, shadow, load<usize>(shadow, VOXELS), 0, rows * 4));
    return;
  }
  const column = ownColumn();
  const end = along === Along.overlap ? rows : rows + 1;
  const from = max(0, <i32>(load<i64>(shadow, PLACE) >> 32) - 1) & ~3;
  const to =
    min(
      end,
      <i32>((load<i64>(shadow, PLACE) + load<i64>(shadow, STEP) * load<i32>(shadow, COUNT)) >> 32),
    ) + 1;
  store<f32>(column - 4, 0);
  inline.always(applyAcross(false, false, shadow, column, from * 4, to * 4));
  if (along === Along.overlap)
    inline.always(resample(true, true, shadow, column, end, load<usize>(shadow, VOXELS)));
  else inline.always(resample(false, true, shadow, column, end, load<usize>(shadow, VOXELS)));
}
