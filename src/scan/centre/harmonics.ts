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
import { mean, type Plane } from '../prepare/plane.ts';
import { indexOfLeast, vertex, type Estimate } from './estimate.ts';
import { HarmonicBasis } from './harmonicBasis.ts';

/** The search leaves out this fraction of the detector at each end. */
const MARGIN = 0.1;
const STEP = 0.25;

/** The misfit at one frequency ω is level + cos·cos 2φ + sin·sin 2φ, where φ = ω·centre. */
export interface Term {
  level: number;
  cos: number;
  sin: number;
}

export function centreByHarmonics(plane: Plane, anglesDeg: readonly number[]): Estimate {
  const { views, columns } = plane;
  const length = fftLength(4 * columns);
  const { real, imaginary } = transformViews(plane, length, Math.min(length / 4, 2 * views + 8));
  const bases = [new HarmonicBasis(anglesDeg), new HarmonicBasis(anglesDeg)];
  const terms: Term[] = [];
  let freedom = 0;

  for (let k = 0, harmonic = 0; k < real.length; k++) {
    const omega = (2 * Math.PI * (k + 1)) / length;
    const reach = omega * 0.5 * columns;
    // Bessel functions J_n(ωr) die out within a few multiples of (ωr)^⅓ past n = ωr.
    for (; harmonic <= reach + 1.5 * Math.cbrt(reach); harmonic++)
      bases[harmonic % 2].add(harmonic);
    const left = 2 * views - bases[0].size - bases[1].size;
    if (bases.some(({ size }) => size >= views)) break;
    const even = bases[0].productsLeft(real[k], imaginary[k]);
    const odd = bases[1].productsLeft(real[k], imaginary[k]);
    // Of a + ib, the even harmonics leave ae + i·be and the odd ones ao + i·bo.
    // The misfit is |ae cos φ − be sin φ|² + |ao sin φ + bo cos φ|².
    const cc = even.aa + odd.bb;
    const ss = even.bb + odd.aa;
    terms.push({ level: (cc + ss) / 2, cos: (cc - ss) / 2, sin: odd.ab - even.ab });
    freedom += (left * columns) / length;
  }

  const middle = (columns - 1) / 2;
  const steps = Math.floor(((0.5 - MARGIN) * columns) / STEP);
  const first = middle / STEP - steps;
  const costs = misfitByCentre(terms, length).subarray(first, first + 2 * steps + 1);
  const best = indexOfLeast(costs);
  const { offset, curvature } = vertex(costs, best);
  const variance = Math.max(0, costs[best]) / freedom;
  const usual = mean(costs);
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

/** The sum of the terms at the centres 0, STEP, 2·STEP, …, which is a Fourier series. */
export function misfitByCentre(terms: Term[], length: number): Float64Array {
  const size = length / (2 * STEP);
  const series = new Float64Array(size);
  // The even part of the series gives the real part of its transform, and the odd part the other.
  terms.forEach(({ level, cos, sin }, k) => {
    series[0] += level;
    series[k + 1] = (cos - sin) / 2;
    series[size - k - 1] = (cos + sin) / 2;
  });
  const spectrum = new Float64Array(2 * size);
  new FFT(size).realTransform(spectrum, series);
  return new Float64Array(size / 2).map((_, i) => spectrum[2 * i] + spectrum[2 * i + 1]);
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
  // Division by 1 − exp(−iω) is multiplication by ½ − (i/2)·cot(ω/2).
  const cot = new Float64Array(count + 1).map((_, k) => 1 / Math.tan((Math.PI * k) / length));
  const transform = (view: number) => {
    for (let j = 1, at = view * columns + 1; j < columns; j++, at++)
      steps[j] = values[at] - values[at - 1];
    fft.realTransform(spectrum, steps);
    for (let k = 1; k <= count; k++) {
      real[k - 1][view] = (spectrum[2 * k] + cot[k] * spectrum[2 * k + 1]) / 2;
      imaginary[k - 1][view] = (spectrum[2 * k + 1] - cot[k] * spectrum[2 * k]) / 2;
    }
  };
  for (let view = 0; view < views; view++) transform(view);
  return { real, imaginary };
}
