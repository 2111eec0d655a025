/** When single slices and `--slices` are those of a cone's volume, and when they are flat fans. */
import type { ScanOptions } from '../../scan/options.ts';
import type { LoadedScan, ScanReader } from '../../scan/reader.ts';

/** Distances with no beam ask for flat fans, which commands from before cones rely on. */
const givesOnlyDistances = ({ beam, geometry, sourceOrigin, sourceDetector }: ScanOptions) =>
  !beam && geometry?.beam !== 'cone' && (sourceOrigin ?? sourceDetector) !== undefined;

export async function slicesAreOfCone(reader: ScanReader, options: ScanOptions): Promise<boolean> {
  return !givesOnlyDistances(options) && (await reader.outline(options)).beam === 'cone';
}

export function flatFanWarnings({ scan, slices, findings }: LoadedScan, options: ScanOptions) {
  const flat = findings.beam.value === 'fan' || givesOnlyDistances(options);
  return scan.geometry.beam === 'fan' && slices > 1 && flat
    ? [`The ${slices} rows are read as separate fans. If they share one source, give --beam cone.`]
    : [];
}
