/**
 * Filtered backprojection of a parallel beam by Fourier gridding; docs/fbp.md explains it. A view,
 * interpolated linearly and repeated beyond the image's shadow, is a Fourier series. Each of its terms
 * backprojects to a plane wave, and one 2-D FFT sums the waves of all views.
 */
import { sinc } from '../../../core/fbp/rampFilter.ts';
import { wrap } from '../../../core/fbp/viewWeights.ts';
import type { WeightedViews } from '../../../core/fbp/weightedViews.ts';
import { centreOf, direction, type Geometry } from '../../../core/geometry.ts';
import { call } from '../calls.ts';
import { orderOf, transformLength, turnsOf } from '../fourier.ts';
import { inWorkspace } from '../workspace.ts';
import { BATCH, filterBatch, filterBlocks } from './filter.ts';
import { kernelCorrection, kernelTable, OVERSAMPLING } from './griddingKernel.ts';

/** Cells around the grid, as in assembly/gridding/grid.ts. */
const BORDER = 3;
/** Bins between the image's shadow and the jump where a view repeats, for the ringing to fade in. */
const GUARD = 8;

/** The lengths of the transforms: of a view, and of the grid along and down the image's rows. */
export function griddingLengths({ width, height, pixelSize, binSize }: Geometry) {
  return {
    period: transformLength((Math.hypot(width, height) * pixelSize) / binSize + 2 * GUARD),
    across: transformLength(OVERSAMPLING * width),
    down: transformLength(OVERSAMPLING * height),
  };
}

export function griddedFbp(views: WeightedViews): Float32Array {
  const { geometry } = views;
  const { width, height, bins } = geometry;
  const { period, across, down } = griddingLengths(geometry);
  const columns = across / 2 + 2 * BORDER + 1;
  // An odd number of cache lines, so that a column falls in all of the cache's sets.
  const rowBytes = 64 * (Math.ceil(columns / 8) | 1);
  const blocks = {
    ...filterBlocks(views),
    cells: rowBytes * (down + 2 * BORDER + BATCH),
    signal: 4 * BATCH * Math.max(period, across, down),
    lines: 16 * BATCH,
    imageRows: 4 * BATCH * width,
    kernel: kernelTable(),
    viewGains: seriesGains(period),
    viewTurns: turnsOf(period),
    viewOrder: orderOf(period),
    downGains: kernelCorrection(height, down),
    downTurns: turnsOf(down),
    downOrder: orderOf(down),
    acrossGains: kernelCorrection(width, across),
    acrossTurns: turnsOf(across),
    acrossOrder: orderOf(across),
  };
  // One period of bins around the axis, and the part of it that the detector has.
  const periodStart = Math.round(centreOf(geometry)) - period / 2;
  const firstBin = Math.min(bins, Math.max(0, periodStart));
  const count = Math.max(0, Math.min(bins, periodStart + period) - firstBin);

  return inWorkspace(blocks, (space) => {
    const { at, buffer, run } = space;
    const { signal } = at;
    run(call('setGrid', { cellsAt: at.cells, rowBytes, columns: across, rows: down }));
    const spread = call('spreadViews', {
      rows: at.rows,
      rowBytes: 4 * views.length,
      first: views.start + firstBin,
      count,
      start: firstBin - periodStart,
      lines: at.lines,
      gains: at.viewGains,
      kernel: at.kernel,
      signal,
      turns: at.viewTurns,
      order: at.viewOrder,
      length: period,
    });
    const lines = new DataView(buffer, at.lines, blocks.lines);
    for (const batch of batchesOf(geometry.anglesDeg)) {
      filterBatch(space, views, batch);
      batch.forEach((view, k) => writeLine(lines, k, geometry, view, period, periodStart));
      run(spread);
    }

    const downwards = { gains: at.downGains, signal, turns: at.downTurns, order: at.downOrder };
    for (let first = 0; first < columns; first += 4) {
      run(call('gridColumnsToImage', { ...downwards, first, pixels: height }));
    }
    const along = { gains: at.acrossGains, signal, turns: at.acrossTurns, order: at.acrossOrder };
    const image = new Float32Array(width * height);
    for (let first = 0; first < height; first += BATCH) {
      run(call('gridRowsToImage', { ...along, first, rows: at.imageRows, pixels: width }));
      const rows = Math.min(BATCH, height - first);
      image.set(new Float32Array(buffer, at.imageRows, rows * width), first * width);
    }
    return image;
  });
}

/**
 * From a view's DFT to the terms of its series. Linear interpolation has the response sinc², which
 * is followed to its first zero, at twice the Nyquist frequency. The later steps double each term
 * twice, where all but the constant should count twice: for themselves and for their conjugates.
 */
function seriesGains(period: number): Float32Array {
  return new Float32Array(period).map((_, k) => sinc(k / period) ** 2 / (k > 0 ? 2 : 4) / period);
}

function batchesOf(anglesDeg: readonly number[]): number[][] {
  const sorted = [...anglesDeg.keys()].toSorted(
    (a, b) => wrap(anglesDeg[a], 180) - wrap(anglesDeg[b], 180),
  );
  const count = Math.ceil(sorted.length / BATCH);
  return Array.from({ length: count }, (_, i) => sorted.slice(i * BATCH, (i + 1) * BATCH));
}

/** The line of a view in the grid, as `spreadViews` takes it for row `k` of a batch. */
function writeLine(
  lines: DataView,
  k: number,
  geometry: Geometry,
  view: number,
  period: number,
  periodStart: number,
): void {
  const { width, height, pixelSize, binSize, anglesDeg } = geometry;
  const [cos, sin] = direction(anglesDeg[view]);
  const [perColumn, perRow] = [(cos * pixelSize) / binSize, (-sin * pixelSize) / binSize];
  // The transforms count pixels from the one in the middle, or half a pixel past it.
  const past = (pixels: number) => (pixels % 2 === 0 ? 0.5 : 0);
  const bin = centreOf(geometry) - periodStart + past(width) * perColumn + past(height) * perRow;
  const phase = (2 * Math.PI * bin) / period;
  const at = 64 * Math.floor(k / 4) + 4 * (k % 4);
  lines.setInt32(at, Math.round((2 ** 32 * perColumn) / period), true);
  lines.setInt32(at + 16, Math.round((2 ** 32 * perRow) / period), true);
  lines.setFloat32(at + 32, Math.cos(phase), true);
  lines.setFloat32(at + 48, Math.sin(phase), true);
}
