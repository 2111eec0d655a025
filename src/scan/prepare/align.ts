/**
 * Jitter: each view lies a little to one side. The object's own movement across the detector is a
 * smooth function of the angle, whatever the beam, so the shifts are what is left without that.
 */
import { addScaled, dot, extent, norm, scale } from '../../core/vector.ts';
import { doubt, fault, note, type ScanWarning } from '../warnings.ts';
import { mean, pickViews, type Plane } from './plane.ts';
import { trackDetail, trackMass } from './track.ts';

export interface Views {
  /** Sorted by angle. */
  plane: Plane;
  anglesDeg: readonly number[];
  /** The object reaches the ends of the detector. */
  cut: boolean;
}

/** Shifts below this, in columns, blur less than a pixel does. */
const LEAST_JITTER = 0.4;
/** Undoing jitter leaves at most this share of the misfit between neighbouring views; less in a small scan. */
const MOST_MISFIT = 0.8;
/** Matched views differ by at most this share of their contrast. */
const UNLIKE = 0.3;
/** A run of this many neighbouring views shows jitter as well as all do. */
const CHECKED_VIEWS = 128;
/** The centre of mass is averaged over views until its noise is this small, in columns. */
const MASS_ERROR = 0.07;

const rms = (values: Float64Array) => norm(values) / Math.sqrt(values.length);
const minus = (a: Float64Array, b: Float64Array) => addScaled(a.slice(), -1, b);
const columnsText = (size: number) => {
  const shown = Number(size.toPrecision(size < 9.5 ? 1 : 2));
  return `${shown} column${shown === 1 ? '' : 's'}`;
};

export function jitterWarnings(all: Views): ScanWarning[] {
  const length = Math.min(all.plane.views, CHECKED_VIEWS);
  if (length < 16 || all.plane.columns < 24) return [];
  const run = Array.from({ length }, (_, i) => i + ((all.plane.views - length) >> 1));
  const [plane, anglesDeg] = [pickViews(all.plane, run), run.map((view) => all.anglesDeg[view])];
  const { places, misfit, contrast } = trackDetail(plane);
  const shifts = unexplained(places, anglesDeg, length / 6);
  const size = rms(shifts);
  if (!(size > LEAST_JITTER)) return [];
  const unshifted = Math.min(misfit(minus(places, shifts)), misfit(new Float64Array(length)));
  // Noise alone also matches best at some shift, but then the views still do not look alike.
  const most = MOST_MISFIT * (1 - 2 / Math.sqrt(Math.min(plane.columns, 4 * length)));
  if (!(misfit(places) < Math.min(most * unshifted, UNLIKE * contrast()))) return [];
  // Jitter is new in each view, and a track that passes from one feature to another is not.
  if (dot(shifts.subarray(1), shifts) > 0.6 * dot(shifts, shifts)) return [];
  if (!all.cut) {
    const ofMass = unexplained(trackMass(plane).places, anglesDeg, length / 6);
    if (!(dot(ofMass, shifts) > 0.6 * dot(shifts, shifts))) return [];
  }
  return [
    (size < 1 ? doubt : fault)(
      `The views are shifted by about ${columnsText(size)} along the detector, each by another amount, which blurs the slice.`,
      { label: 'Align the views', options: { align: true } },
    ),
  ];
}

/** How far each view lies towards higher columns. Undefined where that cannot be told. */
export function findShifts({ plane, anglesDeg, cut }: Views): Float64Array | undefined {
  if (plane.views < 8 || plane.columns < 16) return undefined;
  const { places } = trackDetail(plane);
  const mass = cut ? undefined : trackMass(plane);
  if (!mass || !(mass.error < plane.columns / 20) || !mass.places.every(Number.isFinite)) {
    return unexplained(places, anglesDeg, plane.views / 8);
  }
  // Detail is the surer from one view to the next, and the mass over many.
  const reach = Math.min(plane.views / 8, (mass.error / MASS_ERROR) ** 2 / 2);
  addScaled(places, 1, localMeans(minus(mass.places, places), Math.floor(reach)));
  // In a parallel beam the mass follows a sinusoid. A fan, which needs over 180°, adds overtones.
  const [first, last] = extent(anglesDeg);
  return unexplained(places, anglesDeg, last - first > 185 ? 4 : 1);
}

export function alignedNote(shifts?: Float64Array): ScanWarning {
  return shifts
    ? note(`Aligned the views, which were shifted by about ${columnsText(rms(shifts))}.`)
    : doubt('The views are not aligned: there are too few views or columns to tell their shifts.');
}

/**
 * What is left of a track without a sinusoid and its overtones. Of those up to `most`, as many are
 * taken off as stand out from the rest, by the Bayesian information criterion.
 */
function unexplained(track: Float64Array, anglesDeg: readonly number[], most: number) {
  const rest = track.slice();
  const basis: Float64Array[] = [];
  const without = (vector: Float64Array) =>
    basis.reduce((left, unit) => addScaled(left, -dot(left, unit), unit), vector);
  let best = { score: Infinity, rest };
  for (let harmonic = 0; harmonic <= Math.max(1, Math.min(most, 16)); harmonic++) {
    for (const wave of [Math.cos, Math.sin]) {
      const sampled = Float64Array.from(anglesDeg, (t) => wave((harmonic * t * Math.PI) / 180));
      // Twice, because one pass of Gram-Schmidt leaves a nearly dependent vector skew.
      const vector = without(without(sampled));
      if (norm(vector) > 1e-9) basis.push(scale(vector, 1 / norm(vector)));
    }
    const score =
      rest.length * Math.log(rms(without(rest)) ** 2) + 1.5 * basis.length * Math.log(rest.length);
    if (harmonic > 0 && score < best.score) best = { score, rest: rest.slice() };
  }
  return best.rest;
}

/** The window stays centred at the ends, so that a slope is kept. */
function localMeans(values: Float64Array, reach: number): Float64Array {
  return values.map((_, i) => {
    const half = Math.min(reach, i, values.length - 1 - i);
    return mean(values.subarray(i - half, i + half + 1));
  });
}
