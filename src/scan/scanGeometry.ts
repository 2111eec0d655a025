/** The beam and the grids: from the options, else a whole geometry, else the file, else defaults. */
import { InputError, messageOf } from '../core/errors.ts';
import { centreOf, type Geometry } from '../core/geometry.ts';
import { LIMITS } from '../core/limits.ts';
import { parseGeometry } from '../core/parseGeometry.ts';
import type { Plan } from './files/plan.ts';
import { brief, finding, given, type Finding, type Findings } from './findings.ts';
import { wholeFieldSize } from './offsetScan.ts';
import type { ScanOptions } from './options.ts';
import { toBinned } from './prepare/plane.ts';

export type Beam = Pick<Findings, 'beam' | 'binSize' | 'sourceOrigin' | 'sourceDetector'>;

function stated<T>(options: ScanOptions, option?: T, inGeometry?: T): Finding<T> | undefined {
  if (option !== undefined) return given(option);
  if (inGeometry === undefined) return undefined;
  return finding(inGeometry, options.geometry ? 'given' : 'file', 'It is part of the geometry.');
}

/** A fan may lack a distance here; `checkBeam` refuses that. */
export function findBeam({ geometry, metadata }: Plan, options: ScanOptions): Beam {
  const fan = geometry?.beam === 'fan' ? geometry : undefined;
  const [sourceOrigin, sourceDetector] = (['sourceOrigin', 'sourceDetector'] as const).map(
    (key) => stated(options, options[key], fan?.[key]) ?? metadata[key],
  );
  const distance = options.sourceOrigin ?? options.sourceDetector;
  const beam: Findings['beam'] =
    stated(options, options.beam, distance ? undefined : geometry?.beam) ??
    (distance || (sourceOrigin && sourceDetector)
      ? finding('fan', distance ? 'inferred' : 'file', 'The distances from the source are known.')
      : finding('parallel', 'assumed', 'No distances from a source are known.'));
  const distances = beam.value === 'fan' ? { sourceOrigin, sourceDetector } : {};

  let binSize = stated(options, options.binSize, geometry?.binSize) ?? metadata.binSize;
  if (!binSize && options.pixelSize && !options.size) {
    const value = (options.pixelSize * magnification(distances)) / (options.binning ?? 1);
    binSize = finding(value, 'assumed', 'A bin is taken to be one pixel wide at the axis.');
  }
  binSize ??= finding(1, 'assumed', 'No size is known, so lengths are in detector columns.');
  return { beam, binSize, ...distances };
}

export function missingDistances(beam: Beam): ('sourceOrigin' | 'sourceDetector')[] {
  return beam.beam.value === 'fan'
    ? (['sourceOrigin', 'sourceDetector'] as const).filter((key) => !beam[key])
    : [];
}

export function checkBeam(beam: Beam): void {
  const words = { sourceOrigin: 'the rotation axis', sourceDetector: 'the detector' };
  const missing = missingDistances(beam).map((key) => words[key]);
  if (missing.length > 0) {
    throw new InputError(
      `A fan beam needs the distance from the source to ${missing.join(' and to ')}. Give it in the unit of the bin size.`,
    );
  }
}

function magnification({ sourceOrigin, sourceDetector }: Partial<Beam>): number {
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
  return stated(options, options.centre, geometry && centreOf(geometry));
}

/** By default the image has a pixel for each bin, and whatever its size it spans the detector. */
export function buildGeometry(
  plan: Plan,
  options: ScanOptions,
  beam: Beam,
  centre: number,
  anglesDeg: number[],
) {
  const { binning = 1 } = options;
  const whole = plan.geometry;
  const bins = Math.floor(plan.cube.columns / binning);
  const binSize = beam.binSize.value * binning;
  const atAxis = binSize / magnification(beam);
  const rays = {
    beam: beam.beam.value,
    bins,
    binSize,
    anglesDeg,
    centre: toBinned(centre - plan.area.kept.columns[0], binning),
    ...(beam.sourceOrigin && {
      sourceOrigin: beam.sourceOrigin.value,
      sourceDetector: beam.sourceDetector?.value,
    }),
  };
  const onePixel = { ...rays, width: 1, height: 1, pixelSize: atAxis };
  const field = options.wholeField ? wholeFieldSize(parseWithBinSize(beam, onePixel)) : undefined;
  const spanned = field ?? bins;
  const span = whole ? whole.width * whole.pixelSize : spanned * atAxis;
  const across = options.pixelSize ? Math.round(span / options.pixelSize) : spanned;
  const seen = field
    ? 'all that the offset detector sees'
    : 'the width of the detector at the axis';
  const size =
    stated(options, options.size, whole?.width) ??
    finding(
      Math.max(1, Math.min(LIMITS.side, across)),
      'inferred',
      options.pixelSize || field
        ? `So many pixels span ${seen}.`
        : 'There is one pixel for each bin.',
    );
  const pixelSize =
    stated(options, options.pixelSize, options.size ? undefined : whole?.pixelSize) ??
    finding(
      // Ratio first, so that a pixel for each bin is exactly as wide as the bin.
      whole ? span / size.value : atAxis * (spanned / size.value),
      'inferred',
      `The image spans ${whole ? 'that of the geometry' : seen}.`,
    );
  const geometry = parseWithBinSize(beam, {
    ...rays,
    width: size.value,
    height: whole ? Math.max(1, Math.round((size.value * whole.height) / whole.width)) : size.value,
    pixelSize: pixelSize.value,
  });
  return { geometry, size, pixelSize };
}

/** A fan that cannot be is most often one whose bin size was never given. */
function parseWithBinSize({ beam, binSize }: Beam, geometry: unknown): Geometry {
  try {
    return parseGeometry(geometry);
  } catch (error) {
    if (beam.value !== 'fan' || binSize.origin !== 'assumed') throw error;
    throw new InputError(
      `The bin size was assumed to be ${brief(binSize.value)}, which does not suit the distances from the source. Give the bin size, in their unit. ${messageOf(error)}`,
    );
  }
}
