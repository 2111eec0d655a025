import * as v from 'valibot';
import { InputError } from './errors.ts';
import { binSizeAtAxis, sinogramLength, type Geometry } from './geometry.ts';
import { LIMITS } from './limits.ts';
import { finite, integerIn, numberIn, validate } from './validate.ts';
import { isVolume, planeOf, rowsPerSlice, type AnyGeometry } from './volume/geometry.ts';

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

const fan = { ...grids, sourceOrigin: length, sourceDetector: length };
const depth = integerIn(1, LIMITS.rows);
const level = v.optional(numberIn(-4 * LIMITS.rows, 4 * LIMITS.rows));

const schema = v.variant('beam', [
  v.strictObject({ beam: v.literal('parallel'), ...grids }),
  v.strictObject({ beam: v.literal('fan'), ...fan }),
  v.strictObject({
    beam: v.literal('cone'),
    ...fan,
    depth,
    rows: integerIn(1, LIMITS.rows),
    rowSize: length,
    centreRow: level,
    centreSlice: level,
  }),
  v.strictObject({ beam: v.literal('stack'), ...grids, depth }),
]);

/** Checks a geometry from any source, such as a JSON file, against its form and the limits. */
export function parseAnyGeometry(value: unknown): AnyGeometry {
  const geometry: AnyGeometry = validate(schema, value, 'Geometry');
  checkPlane(planeOf(geometry));
  checkRatio(1 / rowsPerSlice(geometry), 'a row', 'high', 'rowSize');
  return geometry;
}

/** The same, where only an image will do. */
export function parseGeometry(value: unknown): Geometry {
  const geometry = parseAnyGeometry(value);
  if (isVolume(geometry)) {
    throw new InputError(
      `Geometry: a ${geometry.beam} is that of a volume, and this needs a single slice, in a parallel or a fan beam.`,
    );
  }
  return geometry;
}

function checkRatio(ratio: number, cell: string, extent: string, field: string): void {
  if (Math.max(ratio, 1 / ratio) > LIMITS.binToPixel) {
    throw new InputError(
      `Geometry: ${cell} is ${ratio.toPrecision(3)} pixels ${extent} at the axis; the limit is a factor of ${LIMITS.binToPixel} either way. Are pixelSize and ${field} in the same unit?`,
    );
  }
}

function checkPlane(geometry: Geometry): void {
  const { width, height, pixelSize, bins, anglesDeg } = geometry;
  if (sinogramLength(geometry) > LIMITS.sinogramValues) {
    throw new InputError(
      `Geometry: ${anglesDeg.length} views × ${bins} bins is over the limit of ${LIMITS.sinogramValues} values.`,
    );
  }
  checkRatio(binSizeAtAxis(geometry) / pixelSize, 'a bin', 'wide', 'binSize');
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
}
