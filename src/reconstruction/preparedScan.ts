import { wasmProjector } from '../backends/wasm/projector.ts';
import { fillMasked } from '../core/fillMasked.ts';
import type { Geometry } from '../core/geometry.ts';
import { scanStatistics, type ScanStatistics } from '../core/models/statistics.ts';
import type { SparseMatrix } from '../core/operators/matrix.ts';
import type { AnyScan, Scan } from '../core/scan.ts';
import { isVolume, planeOf, type AnyGeometry } from '../core/volume/geometry.ts';
import { rowOfScan, strongestRow } from '../core/volume/source.ts';
import { isNegative } from '../scan/prepare/negative.ts';

/** The user's own R and V, both with a row for each ray of the scan and a column for each pixel. */
export interface MatrixPair {
  a: SparseMatrix;
  v: SparseMatrix;
}

/** A scan with what is known about it. Plain data, so a worker can post it. */
export interface PreparedScan<G extends AnyGeometry = Geometry> {
  /** Its masked values are filled in. */
  scan: Scan<G>;
  /** Of a volume: the row that the statistics and the automatic weights come from. */
  typical?: Scan;
  statistics: ScanStatistics;
  /** The object goes on past the detector, so iterative methods solve on a larger grid. */
  truncated: boolean;
  /** The object is known to lie within the volume, whose grid then need not grow. */
  contained?: boolean;
  /** Much of the object lies below zero, so x ≥ 0 does not hold. */
  negative?: boolean;
  warnings: string[];
  /** They take the place of the geometry's projectors. */
  matrices?: MatrixPair;
}

export function prepareScan<G extends AnyGeometry = Geometry>(
  given: Scan<G>,
  {
    truncated = false,
    warnings = [],
    noise,
    negative,
    typical,
  }: Partial<Omit<PreparedScan, 'scan' | 'statistics' | 'matrices'>> & { noise?: number } = {},
): PreparedScan<G> {
  const scan = filled(given);
  const slice = typical ? filled(typical) : typicalSlice(scan);
  return {
    scan,
    ...(isVolume(scan.geometry) && { typical: slice }),
    statistics: scanStatistics(slice, wasmProjector, noise),
    truncated,
    negative: negative ?? scanIsNegative(slice),
    warnings,
  };
}

function filled<S extends AnyScan>(scan: S): S {
  return { ...scan, sinogram: fillMasked(scan, scan.geometry.bins) };
}

function typicalSlice({ geometry, ...data }: AnyScan): Scan {
  if (!isVolume(geometry)) return { ...data, geometry };
  const volume = { ...data, geometry };
  return { ...rowOfScan(volume, strongestRow(volume)), geometry: planeOf(geometry) };
}

/** Masked values must have been filled in. */
export function scanIsNegative({ sinogram: values, geometry }: Scan): boolean {
  return isNegative({ values, views: geometry.anglesDeg.length, columns: geometry.bins });
}
