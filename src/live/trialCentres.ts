/** The same slice about other centres of rotation. */
import { wasmProjector } from '../backends/wasm/projector.ts';
import { fbp } from '../core/fbp/fbp.ts';
import { centreOf } from '../core/geometry.ts';
import type { Scan } from '../core/scan.ts';

/** A centre is a column of the file, before any cropping or binning. */
export interface TrialRequest {
  scan: Scan;
  /** The centre that the scan has, and the columns in one of its bins. */
  centre: number;
  binning: number;
  trials: number[];
}

export interface TrialSlice {
  centre: number;
  values: Float32Array;
}

/** The page's own FBP, on the scan's own grid, for each trial in turn. */
export function trialCentres(
  { scan, centre, binning, trials }: TrialRequest,
  emit: (slice: TrialSlice) => void,
): void {
  for (const trial of trials) {
    const moved = centreOf(scan.geometry) + (trial - centre) / binning;
    const geometry = { ...scan.geometry, centre: moved };
    emit({ centre: trial, values: fbp({ ...scan, geometry }, wasmProjector) });
  }
}
