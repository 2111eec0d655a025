/** The beam and the detector: from the options, else a whole geometry, else the file, else defaults. */
import { InputError } from '../core/errors.ts';
import { centreOf } from '../core/geometry.ts';
import { centreRowOf, planeOf } from '../core/volume/geometry.ts';
import type { Plan } from './files/plan.ts';
import { finding, given, type Finding, type Findings } from './findings.ts';
import type { ScanOptions } from './options.ts';

export type Beam = Pick<Findings, 'beam' | 'binSize' | 'sourceOrigin' | 'sourceDetector'>;

type Known = Pick<Plan, 'area' | 'geometry' | 'metadata'>;

export function stated<T>(
  options: ScanOptions,
  option?: T,
  inGeometry?: T,
): Finding<T> | undefined {
  if (option !== undefined) return given(option);
  if (inGeometry === undefined) return undefined;
  return finding(inGeometry, options.geometry ? 'given' : 'file', 'It is part of the geometry.');
}

/** A fan or a cone may lack a distance here; `checkBeam` refuses that. */
export function findBeam({ area, geometry, metadata }: Known, options: ScanOptions): Beam {
  const fan = geometry && 'sourceOrigin' in geometry ? geometry : undefined;
  const [sourceOrigin, sourceDetector] = (['sourceOrigin', 'sourceDetector'] as const).map(
    (key) => stated(options, options[key], fan?.[key]) ?? metadata[key],
  );
  const distance = options.sourceOrigin ?? options.sourceDetector;
  const inGeometry = geometry?.beam === 'stack' ? 'parallel' : geometry?.beam;
  const diverging = area.slices > 1 ? 'cone' : 'fan';
  const beam: Findings['beam'] =
    stated(options, options.beam, distance ? undefined : inGeometry) ??
    (distance || (sourceOrigin && sourceDetector)
      ? finding(
          diverging,
          distance ? 'inferred' : 'file',
          'The distances from the source are known.',
        )
      : finding('parallel', 'assumed', 'No distances from a source are known.'));
  const distances = beam.value === 'parallel' ? {} : { sourceOrigin, sourceDetector };

  const inFile = metadata.binSize;
  let binSize: Beam['binSize'] | undefined =
    stated(options, options.binSize, geometry?.binSize) ??
    (inFile && !inFile.unitless ? { ...inFile, unit: 'mm' } : inFile);
  if (!binSize && options.pixelSize && !options.size) {
    const value = (options.pixelSize * magnification(distances)) / (options.binning ?? 1);
    binSize = finding(value, 'assumed', 'A bin is taken to be one pixel wide at the axis.');
  }
  if (binSize && options.millimetres) binSize = { ...binSize, unit: 'mm' };
  binSize ??= finding(1, 'assumed', 'No size is known, so lengths are in detector columns.');
  return { beam, binSize, ...distances };
}

export const isCone = (known: Known, options: ScanOptions) =>
  findBeam(known, options).beam.value === 'cone';

export function missingDistances(beam: Beam): ('sourceOrigin' | 'sourceDetector')[] {
  return beam.beam.value !== 'parallel'
    ? (['sourceOrigin', 'sourceDetector'] as const).filter((key) => !beam[key])
    : [];
}

export function checkBeam(beam: Beam): void {
  const words = { sourceOrigin: 'the rotation axis', sourceDetector: 'the detector' };
  const missing = missingDistances(beam).map((key) => words[key]);
  if (missing.length > 0) {
    throw new InputError(
      `A ${beam.beam.value} beam needs the distance from the source to ${missing.join(' and to ')}. Give it in the unit of the bin size.`,
    );
  }
}

export function magnification({ sourceOrigin, sourceDetector }: Partial<Beam>): number {
  return sourceOrigin && sourceDetector ? sourceDetector.value / sourceOrigin.value : 1;
}

/** tan γ per column: binSize/sourceDetector in a fan, and 0 in parallel beam. */
export function slopeOf({ binSize, sourceDetector }: Beam): number {
  return sourceDetector ? binSize.value / sourceDetector.value : 0;
}

/** Undefined when the centre is to be searched for. */
export function statedCentre(
  { geometry }: Plan,
  options: ScanOptions,
): Finding<number> | undefined {
  if (options.centre === 'auto') return undefined;
  return stated(options, options.centre, geometry && centreOf(planeOf(geometry)));
}

/** What the rows of a cone or of a volume need beside the beam. */
export function findRows(plan: Plan, options: ScanOptions, { binSize }: Beam) {
  const { geometry, metadata } = plan;
  const inGeometry = geometry?.beam === 'cone' ? geometry.rowSize : undefined;
  // A bin size that replaces the file's is in another unit or binning, and the rows with it.
  const ratio = metadata.binSize && binSize.value / metadata.binSize.value;
  const inFile =
    ratio && metadata.rowSize
      ? { ...metadata.rowSize, value: metadata.rowSize.value * ratio }
      : undefined;
  const rowSize =
    stated(options, options.rowSize, inGeometry) ??
    inFile ??
    finding(binSize.value, 'assumed', 'A row is taken to be as high as a bin is wide.');
  return { rowSize, centreRow: findCentreRow(plan, options) };
}

export function findCentreRow({ area, geometry, metadata }: Known, options: ScanOptions) {
  const inGeometry = geometry?.beam === 'cone' ? centreRowOf(geometry) : undefined;
  return (
    stated(options, options.centreRow, inGeometry) ??
    metadata.centreRow ??
    finding((area.slices - 1) / 2, 'assumed', 'It is the middle of the detector.')
  );
}
