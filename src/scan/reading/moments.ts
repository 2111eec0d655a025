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
/** Tables by order and power are square, with rows of this length. */
const ROW = HIGHEST_ORDER + 1;
/** A moment of order k has about k free harmonics, and several times as many views must test it. */
const VIEWS_PER_ORDER = 4;

/** `plane` is parallel, and zero in air. */
export function fitMoments(plane: Plane, anglesDeg: readonly number[]): Fit {
  const { views, columns } = plane;
  const highest = Math.min(HIGHEST_ORDER, Math.floor(views / VIEWS_PER_ORDER));
  const powers = powerMoments(plane, highest);
  /** The harmonics allowed in one order are those of the order two below it, and one more. */
  const [even, odd] = [0, 1].map(() => {
    const basis = new HarmonicBasis(anglesDeg);
    basis.add(0);
    return { basis, left: powers.map((moment) => basis.remove(moment.slice())) };
  });
  const changing = energyForm(even.left, views - even.basis.size);
  const forbidden = powers.map((_, k) => {
    const { basis, left } = k % 2 ? odd : even;
    const known = basis.size;
    if (k > 0) basis.add(k);
    for (const moment of left) basis.remove(moment, known);
    return energyForm(left.slice(0, k + 1), views - basis.size);
  });

  // On this scale the detector runs from −1 to 1.
  function misfitAbout(centre: number): number {
    let unexplained = 0;
    let all = 0;
    const polynomials = legendre(highest, centre, 1 + Math.abs(centre));
    for (let k = 0; k <= highest; k++) {
      unexplained += (2 * k + 1) * quadratic(forbidden[k], polynomials, k);
      all += (2 * k + 1) * quadratic(changing, polynomials, k);
    }
    return all > 0 ? unexplained / all : 1;
  }
  const { at, cost } = minimise(misfitAbout, [-0.7, 0.7], 15, 6);
  return { misfit: cost, centre: (columns - 1) / 2 + (at * columns) / 2 };
}

/** Each view's sums against 1, x, x², …, about the middle of the detector. */
function powerMoments({ values, views, columns }: Plane, highest: number): Float64Array[] {
  const x = new Float64Array(columns).map((_, j) => (2 * j + 1) / columns - 1);
  const power = new Float64Array(columns).fill(1);
  return Array.from({ length: highest + 1 }, () => {
    const moment = new Float64Array(views);
    for (let view = 0, i = 0; view < views; view++) {
      let sum = 0;
      for (let j = 0; j < columns; j++, i++) sum += values[i] * power[j];
      moment[view] = sum;
    }
    for (let j = 0; j < columns; j++) power[j] *= x[j];
    return moment;
  });
}

/** The energy of a polynomial's moment, as a quadratic form. `free` of the views were not fitted. */
function energyForm(moments: Float64Array[], free: number): Float64Array {
  const calm = moments.map(calmed);
  const form = new Float64Array(ROW * ROW);
  for (let i = 0; i < calm.length; i++) {
    for (let j = 0; j <= i; j++)
      form[i * ROW + j] = form[j * ROW + i] = (dot(calm[i], calm[j]) * moments[0].length) / free;
  }
  return form;
}

/** Legendre's polynomials of (x − centre)/radius, each a row of its coefficients of 1, x, x², … */
function legendre(highest: number, centre: number, radius: number): Float64Array {
  const rows = new Float64Array(ROW * ROW);
  rows[0] = 1;
  for (let k = 0; k < highest; k++) {
    for (let i = 0, at = k * ROW; i <= k + 1; i++, at++) {
      const times = ((i > 0 ? rows[at - 1] : 0) - centre * rows[at]) / radius;
      rows[at + ROW] = ((2 * k + 1) * times - (k > 0 ? k * rows[at - ROW] : 0)) / (k + 1);
    }
  }
  return rows;
}

/** The form's value for the polynomial of order k. */
function quadratic(form: Float64Array, polynomials: Float64Array, k: number): number {
  let sum = 0;
  for (let i = 0; i <= k; i++) {
    for (let j = 0; j <= k; j++)
      sum += polynomials[k * ROW + i] * form[i * ROW + j] * polynomials[k * ROW + j];
  }
  return sum;
}
