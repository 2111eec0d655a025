import { singleUseProjector } from '../../backends/wasm/projector.ts';
import { InputError, quote } from '../../core/errors.ts';
import { formatNumber } from '../../core/formatNumber.ts';
import { imageLength, type Geometry } from '../../core/geometry.ts';
import { applyForward, type LinearOperator } from '../../core/operators/operator.ts';
import { norm, relativeError, scale } from '../../core/vector.ts';

/** On a smooth image, projectors of one geometry differ by a few percent at most. */
const ALIKE = 0.15;

/**
 * The runs follow R, but FBP, the first image and the automatic weights follow the geometry. This
 * says so if the two do not describe the same scan, as when R counts its pixels column by column.
 */
export function departureWarnings(a: LinearOperator, geometry: Geometry, name: string): string[] {
  const image = lopsidedBlob(geometry);
  const own = applyForward(a, image);
  const expected = applyForward(singleUseProjector(geometry, 'strip'), image);
  const gain = norm(own) / norm(expected);
  if (!(gain > 0 && gain < Infinity)) {
    throw new InputError(
      `${quote(name)} cannot be R: it projects a smooth image to ${gain > 0 ? 'values that are not finite' : 'zero'}.`,
    );
  }
  if (relativeError(own, expected) <= ALIKE) return [];
  const cause =
    relativeError(scale(own, 1 / gain), expected) <= ALIKE
      ? `is ${formatNumber(gain)} times the geometry’s projector. Give pixelSize and binSize in the unit of its entries`
      : 'does not project as the geometry does. Its rows should run view by view, and its columns through the image row by row from the top';
  return [
    `${quote(name)} ${cause}. The runs use it as it is, but FBP, the first image and the automatic weights follow the geometry.`,
  ];
}

/** Off every axis of symmetry, so that any flip or turn of the image moves it. */
function lopsidedBlob(geometry: Geometry): Float32Array {
  const { width, height } = geometry;
  return new Float32Array(imageLength(geometry)).map((_, i) => {
    const x = ((i % width) + 0.5) / width - 0.7;
    const y = (Math.floor(i / width) + 0.5) / height - 0.42;
    return Math.exp(-(x * x + y * y) / (2 * 0.12 ** 2));
  });
}
