/**
 * The centre of a parallel scan from the consistency of all its views, for any set of angles.
 *
 * Let P(t, ω) be the Fourier transform of the view at angle t, with its origin on the axis. For an
 * object within radius r it holds angular harmonics only up to about ω·r; and as the opposite view
 * is the mirror image, its real part holds only even harmonics and its imaginary part only odd
 * ones. The centre is the origin that leaves the least outside those two spaces. On evenly spaced
 * views this is the double wedge of Vo, Drakopoulos, Atwood and Reinhard (Optics Express 22, 2014),
 * and as ω → 0 it is the sinusoid that the centre of mass must follow.
 */
import FFT from 'fft.js';
import { fftLength } from '../../core/operators/viewFilter.ts';
import { dot } from '../../core/vector.ts';
import type { Plane } from '../prepare/plane.ts';
import { indexOfLeast, vertex, type Estimate } from './estimate.ts';
import { HarmonicBasis } from './harmonicBasis.ts';

/** The search leaves out this fraction of the detector at each end. */
const MARGIN = 0.1;
const STEP = 0.25;

export function centreByHarmonics(plane: Plane, anglesDeg: readonly number[]): Estimate {
  const { views, columns } = plane;
  const length = fftLength(4 * columns);
  const { real, imaginary } = transformViews(plane, length, Math.min(length / 4, 2 * views + 8));
  // Entry [n % 2][k] is what is left of that part outside the harmonics taken so far.
  const parts = [0, 1].map(() => real.map((a, k) => [a.slice(), imaginary[k].slice()]));
  const bases = [new HarmonicBasis(anglesDeg), new HarmonicBasis(anglesDeg)];
  const terms: { omega: number; mean: number; cos: number; sin: number }[] = [];
  let freedom = 0;

  for (let k = 0, harmonic = 0; k < real.length; k++) {
    const omega = (2 * Math.PI * (k + 1)) / length;
    const reach = omega * 0.5 * columns;
    // Bessel functions J_n(ωr) die out within a few multiples of (ωr)^⅓ past n = ωr.
    for (; harmonic <= reach + 1.5 * Math.cbrt(reach); harmonic++)
      bases[harmonic % 2].add(harmonic);
    const left = 2 * views - bases[0].size - bases[1].size;
    if (bases.some(({ size }) => size >= views)) break;
    const [[ae, be], [ao, bo]] = bases.map((basis, odd) =>
      parts[odd][k].map((v) => basis.remove(v)),
    );
    // With φ = ω·centre the misfit is |ae cos φ − be sin φ|² + |ao sin φ + bo cos φ|².
    const [cc, ss] = [dot(ae, ae) + dot(bo, bo), dot(be, be) + dot(ao, ao)];
    terms.push({ omega, mean: (cc + ss) / 2, cos: (cc - ss) / 2, sin: dot(ao, bo) - dot(ae, be) });
    freedom += (left * columns) / length;
  }

  const middle = (columns - 1) / 2;
  const steps = Math.floor(((0.5 - MARGIN) * columns) / STEP);
  const costs = Float64Array.from({ length: 2 * steps + 1 }, (_, i) => {
    const twice = 2 * (middle + (i - steps) * STEP);
    return terms.reduce(
      (sum, t) =>
        sum + t.mean + t.cos * Math.cos(t.omega * twice) + t.sin * Math.sin(t.omega * twice),
      0,
    );
  });
  const best = indexOfLeast(costs);
  const { offset, curvature } = vertex(costs, best);
  const variance = Math.max(0, costs[best]) / freedom;
  const usual = costs.reduce((sum, cost) => sum + cost) / costs.length;
  // Noise alone also has a least misfit somewhere, a few standard deviations below the usual one.
  const significant = usual - costs[best] > 4 * variance * Math.sqrt(freedom);
  const atEdge = best === 0 || best === costs.length - 1;
  const error = atEdge ? 0 : STEP * Math.sqrt((2 * variance) / curvature);
  return {
    centre: middle + (best + offset - steps) * STEP,
    error: significant ? error : Infinity,
    atEdge,
  };
}

/**
 * The first frequencies above zero, each across all views. A view is continued by its end values,
 * so that an offset in air adds nothing: its steps are transformed, and the result integrated.
 */
function transformViews({ values, views, columns }: Plane, length: number, count: number) {
  const fft = new FFT(length);
  const [steps, spectrum] = [new Float64Array(length), new Float64Array(2 * length)];
  const [real, imaginary] = [0, 1].map(() =>
    Array.from({ length: count }, () => new Float64Array(views)),
  );
  for (let view = 0; view < views; view++) {
    for (let j = 1, at = view * columns + 1; j < columns; j++, at++)
      steps[j] = values[at] - values[at - 1];
    fft.realTransform(spectrum, steps);
    for (let k = 1; k <= count; k++) {
      // Division by 1 − exp(−iω) is multiplication by ½ − (i/2)·cot(ω/2).
      const cot = 1 / Math.tan((Math.PI * k) / length);
      real[k - 1][view] = (spectrum[2 * k] + cot * spectrum[2 * k + 1]) / 2;
      imaginary[k - 1][view] = (spectrum[2 * k + 1] - cot * spectrum[2 * k]) / 2;
    }
  }
  return { real, imaginary };
}
