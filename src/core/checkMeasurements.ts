import { InputError } from './errors.ts';
import { checkLength } from './operators/operator.ts';
import type { Measurements } from './scan.ts';

/** Refuses data that no reconstruction can use. A masked value may hold anything. */
export function checkMeasurements(
  { sinogram, mask, rayWeights }: Measurements,
  length: number,
  viewLength: number,
): void {
  checkLength('The sinogram', sinogram, length);
  const counts = (i: number) => !mask || Boolean(mask[i]);
  if (mask) {
    checkLength('The mask', mask, length);
    checkEach(
      'The mask',
      mask,
      viewLength,
      (value) => [0, 1].includes(Number(value)),
      ' It may hold only 0 and 1; to trust a ray less, give ray weights.',
    );
  }
  checkEach('The sinogram', sinogram, viewLength, (z, i) => Number.isFinite(z) || !counts(i));
  if (rayWeights) {
    checkLength('The list of ray weights', rayWeights, length);
    const usable = (w: number, i: number) => (w >= 0 && w < Infinity) || !counts(i);
    checkEach(
      'The list of ray weights',
      rayWeights,
      viewLength,
      usable,
      ' A weight must be finite, and 0 or more.',
    );
  }
}

export function checkFinite(what: string, values: ArrayLike<number>, width: number): void {
  checkEach(what, values, width, Number.isFinite);
}

function checkEach(
  what: string,
  values: ArrayLike<number>,
  width: number,
  fits: (value: number, index: number) => boolean,
  advice = '',
): void {
  for (let i = 0; i < values.length; i++) {
    if (fits(values[i], i)) continue;
    throw new InputError(
      `${what} holds ${values[i]} in row ${Math.floor(i / width)}, column ${i % width}.${advice}`,
    );
  }
}
