import * as v from 'valibot';
import { InputError } from './errors.ts';
import { binSizeAtAxis, sinogramLength, type Geometry } from './geometry.ts';
import { LIMITS } from './limits.ts';
import { finite, integerIn, numberIn, validate } from './validate.ts';

/** Squares of lengths must stay well inside float32. */
const length = numberIn(1e-9, 1e9);

const grids = {
  width: integerIn(1, LIMITS.side),
  height: integerIn(1, LIMITS.side),
  pixelSize: length,
  bins: integerIn(1, LIMITS.bins),
  binSize: length,
  anglesDeg: v.pipe(
    v.array(finite, 'must be a list of angles in degrees'),
    v.minLength(1, 'must hold at least one angle'),
    v.maxLength(LIMITS.views, `must hold at most ${LIMITS.views} angles`),
  ),
  centre: v.optional(numberIn(-LIMITS.bins, 2 * LIMITS.bins)),
};

const schema = v.variant('beam', [
  v.strictObject({ beam: v.literal('parallel'), ...grids }),
  v.strictObject({
    beam: v.literal('fan'),
    ...grids,
    sourceOrigin: length,
    sourceDetector: length,
  }),
]);

/** Checks a geometry from any source, such as a JSON file, against its form and the limits. */
export function parseGeometry(value: unknown): Geometry {
  const geometry: Geometry = validate(schema, value, 'Geometry');
  const { width, height, pixelSize, bins, anglesDeg } = geometry;
  if (sinogramLength(geometry) > LIMITS.sinogramValues) {
    throw new InputError(
      `Geometry: ${anglesDeg.length} views × ${bins} bins is over the limit of ${LIMITS.sinogramValues} values.`,
    );
  }
  const ratio = binSizeAtAxis(geometry) / pixelSize;
  if (Math.max(ratio, 1 / ratio) > LIMITS.binToPixel) {
    throw new InputError(
      `Geometry: a bin is ${ratio.toPrecision(3)} pixels wide at the axis; the limit is a factor of ${LIMITS.binToPixel} either way. Are pixelSize and binSize in the same unit?`,
    );
  }
  if (geometry.beam === 'fan') {
    const clearance = (Math.hypot(width, height) / 2 + 1) * pixelSize;
    if (geometry.sourceOrigin <= clearance) {
      throw new InputError(
        `Geometry: the source, ${geometry.sourceOrigin} from the axis, would pass through the image; sourceOrigin must be above ${clearance.toPrecision(4)}.`,
      );
    }
    if (geometry.sourceDetector < geometry.sourceOrigin) {
      throw new InputError(
        `Geometry: sourceDetector (${geometry.sourceDetector}) is measured from the source, so it cannot be less than sourceOrigin (${geometry.sourceOrigin}).`,
      );
    }
  }
  return geometry;
}
