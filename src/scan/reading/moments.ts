/**
 * The Helgason-Ludwig conditions. If the detector sees the whole object, the k-th moment of the views
 * about the axis is a sum of the harmonics k, k − 2, … of the angle: the mass stays the same, the
 * centre of mass follows a sinusoid, and so on. Any constant is allowed besides, for that is all
 * that stripes and an uneven beam add.
 */
import { dot } from '../../core/vector.ts';
import { minimise } from '../centre/estimate.ts';
import { HarmonicBasis } from '../centre/harmonicBasis.ts';
import type { Plane } from '../prepare/plane.ts';
import type { Fit } from './misfit.ts';
import { calmed } from './sample.ts';

const HIGHEST_ORDER = 10;
/** A moment of order k has about k free harmonics, and several times as many views must test it. */
const VIEWS_PER_ORDER = 4;

/** `plane` is parallel, and zero in air. */
export function fitMoments(plane: Plane, anglesDeg: readonly number[]): Fit {
  const { views, columns } = plane;
  const highest = Math.min(HIGHEST_ORDER, Math.floor(views / VIEWS_PER_ORDER));
  const powers = powerMoments(plane, highest);
  /** For the polynomials of one order, the energy that the harmonics leave, as a quadratic form. */
  function leftBy(order: number, harmonics: number[]): number[][] {
    const basis = new HarmonicBasis(anglesDeg);
    for (const harmonic of harmonics) basis.add(harmonic);
    const left = powers.slice(0, order + 1).map((moment) => calmed(basis.remove(moment.slice())));
    return left.map((a) => left.map((b) => (dot(a, b) * views) / (views - basis.size)));
  }
  const changing = leftBy(highest, [0]);
  const forbidden = powers.map((_, k) =>
    leftBy(k, [0, ...Array.from({ length: Math.ceil(k / 2) }, (__, i) => k - 2 * i)]),
  );

  // On this scale the detector runs from −1 to 1.
  function misfitAbout(centre: number): number {
    let [unexplained, all] = [0, 0];
    legendre(highest, centre, 1 + Math.abs(centre)).forEach((polynomial, k) => {
      unexplained += (2 * k + 1) * quadratic(forbidden[k], polynomial);
      all += (2 * k + 1) * quadratic(changing, polynomial);
    });
    return all > 0 ? unexplained / all : 1;
  }
  const { at, cost } = minimise(misfitAbout, [-0.7, 0.7], 15, 6);
  return { misfit: cost, centre: (columns - 1) / 2 + (at * columns) / 2 };
}

/** Each view's sums against 1, x, x², …, about the middle of the detector. */
function powerMoments({ values, views, columns }: Plane, highest: number): Float64Array[] {
  const moments = Array.from({ length: highest + 1 }, () => new Float64Array(views));
  for (let i = 0; i < values.length; i++) {
    const x = (2 * (i % columns) + 1) / columns - 1;
    const view = Math.floor(i / columns);
    for (let k = 0, term = values[i]; k <= highest; k++, term *= x) moments[k][view] += term;
  }
  return moments;
}

/** Legendre's polynomials of (x − centre)/radius, by their coefficients of 1, x, x², … */
function legendre(highest: number, centre: number, radius: number): number[][] {
  const polynomials = [[1]];
  for (let k = 0; k < highest; k++) {
    const now = [...polynomials[k], 0];
    const before = [...(k > 0 ? polynomials[k - 1] : []), 0, 0];
    const times = (i: number) => ((i > 0 ? now[i - 1] : 0) - centre * now[i]) / radius;
    polynomials.push(now.map((_, i) => ((2 * k + 1) * times(i) - k * before[i]) / (k + 1)));
  }
  return polynomials;
}

function quadratic(form: number[][], x: number[]): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++)
    for (let j = 0; j < x.length; j++) sum += x[i] * form[i][j] * x[j];
  return sum;
}
