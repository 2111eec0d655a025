/**
 * Finds the flip and the shift that make a backprojector agree with the projector. Blobs are paired
 * with waves along the detector, so a shift along it turns all pairings by one phase. Flips and
 * moves of the image are tried on the answers, at no further calls.
 */
import { binSizeAtAxis, type Geometry } from '../geometry.ts';
import { applyAdjoint, type LinearOperator } from '../operators/operator.ts';
import { addScaled, dot, norm, scale } from '../vector.ts';
import { flipFault, shiftFault, type PairFault } from './faults.ts';
import { fitPhase } from './fit.ts';
import { flippedPixel, flippedRay, IMAGE_FLIPS, SINOGRAM_FLIPS, type FlipName } from './flips.ts';
import { blob, waves } from './patterns.ts';

const WAVES = 6;
/** A larger share of the pairings unexplained means that the two are not the same scanner. */
const MOST_MISFIT = 0.35;
/** A flip or a move of the image must divide the misfit by this. */
const LEAST_GAIN = 3;
/** In bins or pixels. */
const LEAST_SHIFT = 0.15;
/** Given this many views this far from the grid's directions, only those are used. */
const OBLIQUE = { views: 4, degrees: 10 };

interface Alignment {
  faults: PairFault[];
  unflip(image: Float32Array): Float32Array;
  /** The backprojector's size beside the adjoint's, on the waves. Absent if nothing aligns them. */
  gain?: number;
}

/** `projections` are those of the first blobs, and `sign` is that of the backprojector's scale. */
export function align(
  v: LinearOperator,
  geometry: Geometry,
  projections: Float32Array[],
  sign: number,
): Alignment {
  // Along the grid, a projector that takes the nearest pixel is rightly up to half a pixel off.
  const isOblique = (angleDeg: number) =>
    Math.abs(angleDeg - 90 * Math.round(angleDeg / 90)) > OBLIQUE.degrees;
  const hasOblique = geometry.anglesDeg.filter(isOblique).length >= OBLIQUE.views;
  const { sinograms, frequency } = waves(geometry, WAVES, (at) => !hasOblique || isOblique(at));
  const spreads = sinograms.map((sinogram) => scale(applyAdjoint(v, sinogram), sign));

  /** ⟨Rx, y⟩, with y as a backprojector with these flips takes it. */
  function exactSide(flips: FlipName[]): Float64Array {
    const rays = new Int32Array(v.rows).map((_, ray) => flippedRay(geometry, flips, ray));
    const taken = sinograms.map((y) => y.map((_, ray) => y[rays[ray]]));
    return Float64Array.from(projections.flatMap((ax) => taken.map((y) => dot(ax, y))));
  }
  /** ⟨x, V*y⟩, with x flipped and moved. */
  function givenSide(flips: FlipName[], right = 0, down = 0): Float64Array {
    const pairings = projections.flatMap((_, k) => {
      const { pixels, values } = blob(geometry, k, right, down);
      const places = pixels.map((pixel) => flippedPixel(geometry, flips, pixel));
      return spreads.map((image) => places.reduce((sum, at, i) => sum + values[i] * image[at], 0));
    });
    return Float64Array.from(pairings);
  }

  const exactSides = SINOGRAM_FLIPS.map(exactSide);
  const candidates = IMAGE_FLIPS.flatMap((inImage) => {
    const given = givenSide(inImage);
    if (!Number.isFinite(norm(given) + norm(exactSides[0]))) return [];
    return exactSides.map((exact, i) => ({
      flips: [...SINOGRAM_FLIPS[i], ...inImage],
      exact,
      ...fitPhase(given, exact),
    }));
  });
  const [plain] = candidates;
  // Several flips can have the same effect. The fewest with the least shift are the likeliest.
  const cost = ({ misfit, phase, flips }: typeof plain) =>
    misfit + 0.1 * Math.abs(phase) + 0.02 * flips.length;
  const [best] = candidates.toSorted((one, other) => cost(one) - cost(other));
  const isFlipped = best && plain.misfit > MOST_MISFIT && plain.misfit > LEAST_GAIN * best.misfit;
  const chosen = isFlipped ? best : plain;
  if (!chosen) return { faults: [], unflip: (image) => image };
  const { flips, exact } = chosen;

  // Gauss-Newton on the move of the image, with the phase free.
  let moved = { right: 0, down: 0, phase: chosen.phase, misfit: chosen.misfit };
  for (let step = 0; step < 3; step++) {
    const at = (x: number, y: number) => givenSide(flips, moved.right + x, moved.down + y);
    const slope = (x: number, y: number) => addScaled(at(-x, -y), -1, at(x, y));
    const { weights, ...rest } = fitPhase(at(0, 0), exact, [slope(0.5, 0), slope(0, 0.5)]);
    moved = { right: moved.right + weights[0], down: moved.down + weights[1], ...rest };
  }
  const isMoved = hasOblique && chosen.misfit > LEAST_GAIN * moved.misfit;
  const { right, down, phase, misfit } = isMoved ? moved : { ...chosen, right: 0, down: 0 };
  if (!(misfit < MOST_MISFIT)) return { faults: [], unflip: (image) => image };

  const slack = hasOblique ? 0 : 0.5;
  const beyond = (least: number, value: number) => (Math.abs(value) > least ? value : 0);
  const leastBins = LEAST_SHIFT + (slack * geometry.pixelSize) / binSizeAtAxis(geometry);
  const shift = [
    beyond(Math.max(leastBins, misfit / frequency), phase / frequency),
    beyond(LEAST_SHIFT, right),
    beyond(LEAST_SHIFT, down),
  ] as const;
  return {
    faults: [
      ...(flips.length > 0 ? [flipFault(flips, geometry)] : []),
      ...(shift.some(Boolean) ? [shiftFault(...shift)] : []),
    ],
    gain: chosen.gain,
    unflip: (image) => image.map((_, pixel) => image[flippedPixel(geometry, flips, pixel)]),
  };
}
