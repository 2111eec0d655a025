import { InputError } from './errors.ts';
import { checkLength } from './operators/operator.ts';
import type { Measurements } from './scan.ts';

type Values = ArrayLike<number>;

/** Refuses data that no reconstruction can use. A masked value may hold anything. */
export function checkMeasurements(
  { sinogram, mask, rayWeights }: Measurements,
  length: number,
  viewLength: number,
): void {
  checkLength('The sinogram', sinogram, length);
  if (mask) {
    checkLength('The mask', mask, length);
    const advice = ' It may hold only 0 and 1; to trust a ray less, give ray weights.';
    refuseAt(firstNotBinary(mask), 'The mask', mask, viewLength, advice);
  }
  refuseAt(firstNotFinite(sinogram, mask), 'The sinogram', sinogram, viewLength);
  if (rayWeights) {
    const what = 'The list of ray weights';
    checkLength(what, rayWeights, length);
    const advice = ' A weight must be finite, and 0 or more.';
    refuseAt(firstNotWeight(rayWeights, mask), what, rayWeights, viewLength, advice);
  }
}

export function checkFinite(what: string, values: Values, width: number): void {
  refuseAt(firstNotFinite(values), what, values, width);
}

// Each search is a loop of its own: one that calls a test for every value is several times slower.

function firstNotBinary(mask: Values): number {
  for (let i = 0; i < mask.length; i++) {
    if (Number(mask[i]) !== 1 && Number(mask[i]) !== 0) return i;
  }
  return -1;
}

function firstNotFinite(values: Values, mask?: Values): number {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i]) && (!mask || mask[i])) return i;
  }
  return -1;
}

function firstNotWeight(values: Values, mask?: Values): number {
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] >= 0 && values[i] < Infinity) && (!mask || mask[i])) return i;
  }
  return -1;
}

function refuseAt(index: number, what: string, values: Values, width: number, advice = ''): void {
  if (index < 0) return;
  throw new InputError(
    `${what} holds ${values[index]} in row ${Math.floor(index / width)}, column ${index % width}.${advice}`,
  );
}
