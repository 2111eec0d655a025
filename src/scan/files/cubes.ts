import type { Cube } from './cube.ts';
import type { Plan } from './plan.ts';

/** The projections, and all that is read with each slice of them. */
export function cubesOf({ cube, flat, dark, rayWeights }: Plan): Cube[] {
  const all = [{ cube }, ...flat, ...dark, ...(rayWeights ? [rayWeights] : [])];
  // Flats and darks may be frames of the projections' own array.
  return [...new Map(all.map((one) => [one.cube.source, one.cube])).values()];
}
