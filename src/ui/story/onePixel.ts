/** One view of a 3 × 3 image: the weights of its middle pixel, and the dot test. */
import type { Geometry } from '../../core/geometry.ts';
import { referenceProjector } from '../../core/operators/referenceProjector.ts';
import { createRandom, normalVector } from '../../core/random.ts';
import { dot, type Vector } from '../../core/vector.ts';

export type RayModel = 'strip' | 'line';

/** No ray meets the pixel's centre, where both models would agree at 0°. */
const GRID = { width: 3, height: 3, pixelSize: 1, bins: 4, binSize: 1, centre: 1.4 };
const PIXELS = GRID.width * GRID.height;
/** With some seeds the two models’ differences happen to cancel at one angle. */
const SEED = 12;

/** Where each bin's middle lies along the detector, in pixels from the middle pixel's centre. */
export const BIN_OFFSETS = Array.from({ length: GRID.bins }, (_, bin) => bin - GRID.centre);

function projectorAt(angleDeg: number, model: RayModel) {
  const geometry: Geometry = { beam: 'parallel', ...GRID, anglesDeg: [angleDeg] };
  const projector = referenceProjector(geometry, model);
  const applied = (direction: 'forward' | 'adjoint', length: number) => (input: Vector) => {
    const out = new Float64Array(length);
    projector[direction](input, out);
    return out;
  };
  return { forward: applied('forward', GRID.bins), back: applied('adjoint', PIXELS) };
}

/** What the middle pixel gives to each bin. */
export function weightsAt(angleDeg: number, model: RayModel): number[] {
  const pixel = new Float64Array(PIXELS);
  pixel[PIXELS >> 1] = 1;
  // Rounding can leave a weight just below 0, which would be written as −0.00.
  return Array.from(projectorAt(angleDeg, model).forward(pixel), Math.abs);
}

/** ⟨Rx, z⟩, ⟨x, R*z⟩ and ⟨x, V*z⟩ for a random x and z, with the strip as R and the line as V. */
export function dotProductsAt(angleDeg: number) {
  const random = createRandom(SEED);
  const [x, z] = [PIXELS, GRID.bins].map((length) => normalVector(length, random));
  const [strip, line] = [projectorAt(angleDeg, 'strip'), projectorAt(angleDeg, 'line')];
  return {
    forward: dot(strip.forward(x), z),
    adjoint: dot(x, strip.back(z)),
    mismatched: dot(x, line.back(z)),
  };
}
