/** A slab of a volume as a scan of its own. */
import { InputError, quote } from '../../core/errors.ts';
import { sinogramLength } from '../../core/geometry.ts';
import type { VolumeScan } from '../../core/scan.ts';
import type { Span } from '../../core/space.ts';
import { partOf, rowsOf, type VolumeGeometry } from '../../core/volume/geometry.ts';
import { putRow } from '../../core/volume/lines.ts';
import { allRows, radiiOf, rowsSeeing, widened, within } from '../../core/volume/reach.ts';
import type { VolumeSource } from '../../core/volume/source.ts';

/** Slices that are solved on each side of a slab and thrown away, so that its faces are as in the whole. */
export const OVERLAP = 8;

export interface Slab {
  /** Those that are solved, with the overlap, and the rows that see them. */
  slices: Span;
  rows: Span;
  geometry: VolumeGeometry;
}

export function slabOf(whole: VolumeGeometry, wanted: Span): Slab {
  const slices = within(widened(wanted, OVERLAP), [0, whole.depth]);
  const detector = allRows(whole);
  const seeing = rowsSeeing(whole, slices, radiiOf(whole).cylinder);
  // The volume's own ends keep all their rows, and a slab beyond the detector the nearest.
  const first = slices[0] === 0 ? 0 : Math.min(seeing[0], detector[1] - 1);
  const end = slices[1] === whole.depth ? detector[1] : Math.max(seeing[1], 1);
  const rows = within([first, end], detector);
  return { slices, rows, geometry: partOf(whole, slices, rows) };
}

export async function readSlab(
  source: VolumeSource,
  { rows: span, geometry }: Slab,
  pause: () => Promise<void>,
): Promise<VolumeScan> {
  const length = sinogramLength(geometry);
  const shape = { rows: rowsOf(geometry), bins: geometry.bins };
  const scan: VolumeScan = { geometry, sinogram: new Float32Array(length) };
  let openBeam: Float32Array | undefined;
  let row = 0;
  for await (const { sinogram, mask, rayWeights, exposure } of source.rows(span)) {
    putRow(scan.sinogram, shape, row, sinogram);
    if (mask) putRow((scan.mask ??= new Uint8Array(length).fill(1)), shape, row, mask);
    if (rayWeights)
      putRow((scan.rayWeights ??= new Float32Array(length).fill(1)), shape, row, rayWeights);
    if (exposure?.openBeam) {
      putRow(
        (openBeam ??= new Float32Array(shape.rows * shape.bins).fill(1)),
        shape,
        row,
        exposure.openBeam,
      );
    }
    if (exposure) scan.exposure = { ...exposure, openBeam };
    row++;
    await pause();
  }
  return scan;
}

export function checkSlices({ depth }: VolumeGeometry, slices: Span = [0, depth]): Span {
  const [first, end] = slices;
  if (!(
    Number.isInteger(first) &&
    Number.isInteger(end) &&
    first >= 0 &&
    first < end &&
    end <= depth
  )) {
    throw new InputError(
      `The slices ${quote(first)}:${quote(end)} are not among the volume’s 0:${depth}.`,
    );
  }
  return slices;
}
