/** A full turn with the axis far from the middle of the detector sees up to twice the detector's width. */
import { angularCoverage } from '../core/fbp/viewWeights.ts';
import { binSizeAtAxis, centreOf, type Geometry } from '../core/geometry.ts';
import type { Scan } from '../core/scan.ts';
import { extent } from '../core/vector.ts';
import { brief } from './findings.ts';
import { fieldRadius, largestSide, overflowsImage } from './padGrid.ts';
import { columnMeans } from './prepare/plane.ts';
import { doubt, type ScanWarning } from './warnings.ts';

/** An axis that is off the middle by less than this share of the detector is merely not centred. */
const LEAST_OFFSET = 0.1;

/** How many of the geometry's pixels span all that it sees. Undefined for any other kind of scan. */
export function wholeFieldSize(geometry: Geometry): number | undefined {
  const { bins, anglesDeg, pixelSize } = geometry;
  const offset = Math.abs(centreOf(geometry) - (bins - 1) / 2) / bins;
  if (offset < LEAST_OFFSET || offset > 0.5 || angularCoverage(anglesDeg, 360).wedges.length > 0)
    return undefined;
  const across = 2 * Math.ceil(fieldRadius(geometry) / pixelSize);
  return Math.floor(Math.min(across, largestSide(geometry)));
}

/** Whether only the end near the axis cuts the object, which is how such a scan is meant to be. */
export function seesWholeObject({ geometry, sinogram }: Scan): boolean {
  if (!wholeFieldSize(geometry)) return false;
  const means = columnMeans(sinogram, geometry.bins);
  const far = means[centreOf(geometry) < geometry.bins / 2 ? geometry.bins - 1 : 0];
  return Math.abs(far) < 0.05 * extent(means)[1];
}

export function offsetScanWarnings(scan: Scan): ScanWarning[] {
  const pixelSize = binSizeAtAxis(scan.geometry);
  const size = wholeFieldSize({ ...scan.geometry, pixelSize });
  if (!size || !overflowsImage(scan)) return [];
  const shown = (scan.geometry.width * scan.geometry.pixelSize) / pixelSize;
  if (shown > 0.95 * size) return [];
  const text = `The axis is near one end of the detector, so the full turn sees ${size} bins across. The object reaches past the image, which spans ${brief(Math.round(shown))}.`;
  return [doubt(text, { label: 'Show all of it', options: { size, pixelSize } })];
}
