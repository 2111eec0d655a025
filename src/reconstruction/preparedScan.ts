import { wasmProjector } from '../backends/wasm/projector.ts';
import { fillMasked } from '../core/fillMasked.ts';
import { scanStatistics, type ScanStatistics } from '../core/models/statistics.ts';
import type { SparseMatrix } from '../core/operators/matrix.ts';
import type { Scan } from '../core/scan.ts';
import { isNegative } from '../scan/prepare/negative.ts';

/** The user's own A and V, both with a row for each ray of the scan and a column for each pixel. */
export interface MatrixPair {
  a: SparseMatrix;
  v: SparseMatrix;
}

/** A scan with what is known about it. Plain data, so a worker can post it. */
export interface PreparedScan {
  /** Its masked values are filled in. */
  scan: Scan;
  statistics: ScanStatistics;
  /** The object goes on past the detector, so iterative methods solve on a larger grid. */
  truncated: boolean;
  /** Much of the object lies below zero, so x ≥ 0 does not hold. */
  negative?: boolean;
  warnings: string[];
  /** They take the place of the geometry's projectors. */
  matrices?: MatrixPair;
}

export function prepareScan(
  given: Scan,
  {
    truncated = false,
    warnings = [],
    noise,
    negative,
  }: { truncated?: boolean; negative?: boolean; warnings?: string[]; noise?: number } = {},
): PreparedScan {
  const scan = { ...given, sinogram: fillMasked(given, given.geometry.bins) };
  return {
    scan,
    statistics: scanStatistics(scan, wasmProjector, noise),
    truncated,
    negative: negative ?? scanIsNegative(scan),
    warnings,
  };
}

/** Masked values must have been filled in. */
export function scanIsNegative({ sinogram: values, geometry }: Scan): boolean {
  return isNegative({ values, views: geometry.anglesDeg.length, columns: geometry.bins });
}
