/** The rays and the image of one slice: from the options, else a whole geometry, else defaults. */
import { InputError, messageOf } from '../core/errors.ts';
import type { Geometry } from '../core/geometry.ts';
import { LIMITS } from '../core/limits.ts';
import { parseGeometry } from '../core/parseGeometry.ts';
import type { Plan } from './files/plan.ts';
import { brief, finding } from './findings.ts';
import { wholeFieldSize } from './offsetScan.ts';
import type { ScanOptions } from './options.ts';
import { toBinned } from './prepare/plane.ts';
import { magnification, stated, type Beam } from './scanBeam.ts';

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
    beam: beam.beam.value === 'parallel' ? 'parallel' : 'fan',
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
    if (beam.value === 'parallel' || binSize.origin !== 'assumed') throw error;
    throw new InputError(
      `The bin size was assumed to be ${brief(binSize.value)}, which does not suit the distances from the source. Give the bin size, in their unit. ${messageOf(error)}`,
    );
  }
}
