// The projectors of a volume. `voxels` holds the volume as columns, and `rays` the projections, with
// one spare column after each view. `obliquity` is one view's factors, as columns too.
import { Block, Image, OptionalBlock, Sinogram, strideOf } from '../arrays';
import { bins, cosOf, height, sinOf, views, width } from '../geometry';
import { detector, scratch, shareStart, thread, threads } from '../thread';
import { AddBlend, applyAcross, PutBlend, Spread } from './across';
import { AddDifferences, AddValues, PutDifferences, resample, scatter } from './along';
import { Along, along, rayStride, rows, slices, voxelStride } from './grid';
import { cast, COUNT, FIRST, placeOf, Shadow, stepOf, TAPS, WEIGHTS } from './shadow';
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

/**
 * One of `parts` equal runs of tiles, which the threads take in turn. Unless `fresh`, it adds to
 * what the voxels hold.
 */
export function backprojectVolume(
  voxels: Block,
  rays: Block,
  fresh: bool,
  part: i32,
  parts: i32,
): void {
  const end = (tileCount() * (part + 1)) / parts;
  for (let tile = (tileCount() * part) / parts + thread; tile < end; tile += threads) {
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
  const count = min(TILE, width - left);
  const recordBytes = WEIGHTS + <usize>(bins + 1) * 16;
  for (let view = firstView; view < endView; view++) {
    const columns = viewAt(rays, view);
    for (let row = top; row < min(height, top + TILE); row++) {
      // A row's shadows are all cast before any is used, so that their divisions overlap.
      for (let i = 0; i < count; i += 4) {
        const x = <f64>(left + i) - 0.5 * <f64>(width - 1);
        const y = 0.5 * <f64>(height - 1) - <f64>row;
        cast(scratch + (i >> 2) * recordBytes, forward, x, y, cosOf(view), sinOf(view));
      }
      for (let i = 0; i < count; i++) {
        const shadow = scratch + (i >> 2) * recordBytes + (i & 3) * 4;
        if (load<i32>(shadow, TAPS) === 0 || load<i32>(shadow, COUNT) <= 0) continue;
        const column = voxels + <usize>(row * width + left + i) * voxelStride;
        if (forward) project(shadow, column, columns);
        else backproject(shadow, column, columns);
      }
    }
  }
}

/** The thread's own column of the detector's height. */
function ownColumn(): usize {
  return detector + 32;
}

function project(shadow: Shadow, voxels: usize, view: usize): void {
  const column = ownColumn();
  if (along === Along.overlap) {
    v128.store(resample<PutDifferences>(shadow, voxels, slices, column), f32x4.splat(0));
    const first = load<i32>(shadow, FIRST);
    applyAcross<Spread>(shadow, view, column, first * 4, (first + load<i32>(shadow, COUNT)) * 4);
  } else if (along === Along.interpolated) {
    memory.fill(column, 0, rayStride);
    scatter(shadow, voxels, rows + 1, column);
    applyAcross<Spread>(shadow, view, column, 0, rows * 4);
  } else {
    applyAcross<Spread>(shadow, view, voxels, 0, rows * 4);
  }
}

function backproject(shadow: Shadow, voxels: usize, view: usize): void {
  if (along === Along.level) return applyAcross<AddBlend>(shadow, view, voxels, 0, rows * 4);
  const column = ownColumn();
  const end = along === Along.overlap ? rows : rows + 1;
  const place = placeOf(shadow);
  const from = max(0, <i32>(place >> 32) - 1) & ~3;
  const to = min(end, <i32>((place + stepOf(shadow) * load<i32>(shadow, COUNT)) >> 32)) + 1;
  store<f32>(column - 4, 0);
  applyAcross<PutBlend>(shadow, view, column, from * 4, to * 4);
  if (along === Along.overlap) resample<AddDifferences>(shadow, column, end, voxels);
  else resample<AddValues>(shadow, column, end, voxels);
}
