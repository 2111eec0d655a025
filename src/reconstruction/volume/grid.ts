/**
 * The grid that a volume is solved on. Rays that leave the volume through its top or bottom have met
 * whatever lies beyond, and an iterative method would pile that up in the outer slices. So the grid
 * grows there, as far as the rays go, and sideways as a truncated slice's does.
 */
import { wasmProjector } from '../../backends/wasm/projector.ts';
import { clamp } from '../../core/clamp.ts';
import { fbp } from '../../core/fbp/fbp.ts';
import type { ScanStatistics } from '../../core/models/statistics.ts';
import type { Scan, VolumeScan } from '../../core/scan.ts';
import type { Span } from '../../core/space.ts';
import { partOf, rowOfSlice, rowsOf, type VolumeGeometry } from '../../core/volume/geometry.ts';
import { putRow } from '../../core/volume/lines.ts';
import {
  allRows,
  lengthOf,
  radiiOf,
  rowsSeeing,
  slicesSeen,
  within,
} from '../../core/volume/reach.ts';
import { rowOfScan } from '../../core/volume/source.ts';
import { padGrid } from '../../scan/padGrid.ts';

/** The slices of the deepest grid that this geometry may be solved on. */
export function deepestGrid(geometry: VolumeGeometry): Span {
  const [first, end] = slicesSeen(geometry, allRows(geometry), radiiOf(geometry).cylinder);
  return [Math.min(0, first), Math.max(geometry.depth, end)];
}

/** `typical` is the row that decides how far the grid grows sideways, if the scan is truncated. */
export function padVolume(scan: VolumeScan, statistics: ScanStatistics, typical?: Scan) {
  const given = scan.geometry;
  const { width, height } = typical ? padGrid(typical).scan.geometry : given;
  const wide = { ...given, width, height };
  const deepest = deepestGrid(wide);
  const [above, below] = leavesVolume(scan, statistics);
  const slices: Span = [above ? deepest[0] : 0, below ? deepest[1] : given.depth];
  if (lengthOf(slices) === given.depth && width === given.width && height === given.height) {
    return { scan, crop: (image: Float32Array) => image };
  }
  const [left, top] = [(width - given.width) / 2, (height - given.height) / 2];
  return {
    scan: { ...scan, geometry: partOf(wide, slices, allRows(given)), truth: undefined },
    crop(image: Float32Array): Float32Array {
      const cropped = new Float32Array(given.depth * given.height * given.width);
      for (let line = 0; line < given.depth * given.height; line++) {
        const slice = Math.floor(line / given.height) - slices[0];
        const start = (slice * height + top + (line % given.height)) * width + left;
        cropped.set(image.subarray(start, start + given.width), line * given.width);
      }
      return cropped;
    },
  };
}

/** A row shows something if its mean is this many standard errors from zero, and more than rounding. */
const SHOWS = { errors: 4, ofVoxel: 1e-4 };

/** At the top and at the bottom: whether the object shows in a row that passes the volume's face, or beyond. */
function leavesVolume(scan: VolumeScan, { noise, range }: ScanStatistics): boolean[] {
  const { geometry } = scan;
  const last = rowsOf(geometry) - 1;
  const [top, bottom] = [0, geometry.depth - 1].map((slice) =>
    clamp(Math.round(rowOfSlice(geometry, slice)), 0, last),
  );
  function shows([first, end]: Span): boolean {
    for (let row = first; row < end; row++) {
      const { sinogram } = rowOfScan(scan, row);
      const mean = sinogram.reduce((sum, value) => sum + value) / sinogram.length;
      const least = (SHOWS.errors * noise) / Math.sqrt(sinogram.length);
      if (Math.abs(mean) > least + SHOWS.ofVoxel * range * geometry.pixelSize) return true;
    }
    return false;
  }
  return [shows([0, top + 1]), shows([bottom, last + 1])];
}

/** A smooth FDK, in which the object goes on beyond the detector as its outermost rows show it. */
export function firstVolume(scan: VolumeScan): Float32Array {
  const { geometry } = scan;
  const { depth, bins, anglesDeg } = geometry;
  const count = rowsOf(geometry);
  const [first, end] = within(rowsSeeing(geometry, [0, depth], radiiOf(geometry).cylinder), [
    -count,
    2 * count,
  ]);
  const rows = Math.max(1, end - first);
  const sinogram = new Float32Array(anglesDeg.length * rows * bins);
  for (let row = 0; row < rows; row++) {
    const nearest = clamp(first + row, 0, count - 1);
    putRow(
      sinogram,
      { rows, bins },
      row,
      rowOfScan({ geometry, sinogram: scan.sinogram }, nearest).sinogram,
    );
  }
  const taller = partOf(geometry, [0, depth], [first, first + rows]);
  return fbp({ geometry: taller, sinogram }, wasmProjector, 'hann');
}
