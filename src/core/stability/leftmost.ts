/**
 * The leftmost eigenvalue of V*R. It lies beside many near zero, and is up to a million times
 * smaller than the largest. So after a plain search has outlined the spectrum, Arnoldi's method is
 * run on Chebyshev polynomials of V*R, which are small on an ellipse around the rest of it.
 */
import { InputError } from '../errors.ts';
import type { OperatorPair } from '../solvers/primalDual.ts';
import { blend, dot } from '../vector.ts';
import {
  affordableSteps,
  Arnoldi,
  searchUntil,
  type Complex,
  type LinearMap,
  type RitzPair,
} from './arnoldi.ts';
import { nextPower } from './growth.ts';

export interface Spectrum {
  leftmost: Complex;
  /** An eigenvalue lies within about a fifth of it. */
  converged: boolean;
  /** It is right to a few per cent, and none lies much further left. */
  settled: boolean;
  /** Ritz values, which outline the spectrum. Each stands for its conjugate too. */
  outline: Complex[];
  /** The leftmost eigenvalue's eigenvector, as an image. */
  mode?: Float32Array;
}

const STEPS = { plain: 120, filtered: 100 };
/** How far left of the answer another eigenvalue may hide: a share of it, or else of the largest. */
const EDGE = { own: 0.08, top: 5e-7 };
/** The same for the answer's own error. The second is the rounding of float32 projectors. */
const ERROR = { own: 0.02, top: 1e-8 };
/** A residual this small leaves no doubt of the sign. */
const ROUGH = { own: 0.2, top: 1e-8 };
/** Ritz values of a polynomial that are traced back to eigenvalues. */
const TRACED = 12;
const FIRST_DEGREE = 4;

/** `budget` is the products with V*R to spend. An estimate that is `worthMore` gets one round beyond it. */
export function findLeftmost(
  pair: OperatorPair,
  budget: number,
  { seed = 1, worthMore }: { seed?: number; worthMore?: (estimate: Complex) => boolean } = {},
): Spectrum {
  const { size, apply } = smallerProduct(pair);
  const plain = new Arnoldi(apply, size, seed);
  const most = Math.min(budget, affordableSteps(size, STEPS.plain));
  while (plain.steps < most && !plain.exhausted && plain.step());
  if (plain.steps === 0) throw new InputError('The pair must answer with finite numbers.');
  const outline = plain.ritzPairs().map(({ value }) => value);
  const top = Math.max(...outline.map(([re, im]) => Math.hypot(re, im)));
  // With fewer rays than pixels V*R has the eigenvalue 0, which the smaller product lacks.
  const known: Complex[] = pair.rows < pair.columns ? [[0, 0]] : [];
  let [leftmost, settled] = [leftmostOf([...outline, ...known]), plain.exhausted];
  let converged = settled;
  let near: Complex[] = [];
  let best: RitzPair | undefined;

  const steps = affordableSteps(size, STEPS.filtered);
  let left = budget - plain.steps;
  for (let degree = FIRST_DEGREE; !settled && left >= 6 * degree;) {
    const focus = leftFocus([...outline, ...near], leftmost[0], top, degree);
    const filter = chebyshev(apply, size, degree, [focus, 1.02 * top], leftmost[0]);
    const arnoldi = new Arnoldi(filter.apply, size, seed);
    settled = searchUntil(arnoldi, Math.min(steps, Math.floor(left / degree)), (pairs) => {
      near = pairs.slice(0, TRACED).map((ritz) => rayleighQuotient(apply, ritz));
      leftmost = leftmostOf([...near, ...known]);
      const [re] = leftmost;
      const beyond = (by: typeof EDGE) =>
        filter.at(re - Math.max(by.own * Math.abs(re), by.top * top));
      const radius = beyond(EDGE);
      const outside = pairs.filter(({ magnitude }) => magnitude >= radius);
      const own = (best = pairs[near.indexOf(leftmost)]);
      const within = (by: typeof EDGE) => !own || own.residual < beyond(by) - filter.at(re);
      converged = within(ROUGH);
      const sound =
        within(re < 0 ? ERROR : EDGE) &&
        outside.length < TRACED &&
        // Beside a far larger value, one of this size is lost in rounding.
        pairs[0].magnitude < 1e3 * radius &&
        outside.every(({ residual }) => residual < 1e-3 * radius);
      return sound && arnoldi.clears(radius, pairs);
    });
    left -= degree * Math.max(1, arnoldi.steps);
    const next = nextPower(degree, left / steps);
    if (next === Infinity && !converged && worthMore?.(leftmost)) {
      [degree, left, worthMore] = [4 * degree, 4 * degree * steps, undefined];
    } else degree = next;
  }
  if (Math.hypot(...leftmost) < ERROR.top * top) leftmost = [0, 0];
  return {
    leftmost,
    converged,
    settled,
    outline: [...outline, ...near],
    mode: best && imageOf(best.vector()[0], pair),
  };
}

function imageOf(eigenvector: Float64Array, { rows, columns, backproject }: OperatorPair) {
  if (rows >= columns) return Float32Array.from(eigenvector);
  const image = new Float32Array(columns);
  backproject(eigenvector, image);
  return image;
}

/** V*R and RV* have the same eigenvalues, apart from zeros. */
function smallerProduct({ rows, columns, forward, backproject }: OperatorPair) {
  const [first, second] = rows < columns ? [backproject, forward] : [forward, backproject];
  const between = new Float64Array(Math.max(rows, columns));
  const apply: LinearMap = (x, out) => {
    first(x, between);
    second(between, out);
  };
  return { size: Math.min(rows, columns), apply };
}

function leftmostOf(values: Complex[]): Complex {
  return values.reduce((best, value) => (value[0] < best[0] ? value : best));
}

/**
 * Near its tip, the ellipse with the vertex v and the focus v + f is the parabola y² = 4f(x − v).
 * A small f tells neighbours of the tip apart best, but the ellipse should hold the complex values.
 */
function leftFocus(values: Complex[], vertex: number, top: number, degree: number): number {
  const least = (top - vertex) / degree ** 2;
  const needed = values.map(([re, im]) => (im > 0 ? im ** 2 / (4 * (re - vertex + im / 8)) : 0));
  return vertex + Math.min((top - vertex) / 2, Math.max(least / 2, 1.5 * Math.max(...needed)));
}

/** The Chebyshev polynomial of an interval, scaled to 1 at a point left of it. */
function chebyshev(
  apply: LinearMap,
  size: number,
  degree: number,
  [from, to]: [number, number],
  unitAt: number,
) {
  const [centre, half] = [(from + to) / 2, (to - from) / 2];
  const level = (z: number) => degree * Math.acosh(Math.max(1, (centre - z) / half));
  const logCosh = (t: number) => t + Math.log1p(Math.exp(-2 * t));
  const w = (centre - unitAt) / half;
  const product = new Float64Array(size);
  return {
    /** Its value at a real point, and no less than its largest on the interval. */
    at: (z: number) => Math.exp(logCosh(level(z)) - logCosh(level(unitAt))),
    apply(x: Float64Array, out: Float64Array): void {
      let [previous, current] = [new Float64Array(size), x.slice()];
      // The ratio of consecutive polynomials at `unitAt` keeps each term of the recurrence scaled.
      for (let k = 0, ratio = 0; k < degree; k++) {
        const next = 1 / (k === 0 ? w : 2 * w - ratio);
        apply(current, product);
        blend(product, -1 / half, centre / half, current);
        blend(previous, -ratio * next, (k === 0 ? 1 : 2) * next, product);
        [previous, current, ratio] = [current, previous, next];
      }
      out.set(current);
    },
  };
}

function rayleighQuotient(apply: LinearMap, ritz: RitzPair): Complex {
  const [a, b] = ritz.vector();
  const [ma, mb] = [new Float64Array(a.length), new Float64Array(a.length)];
  apply(a, ma);
  if (ritz.value[1] > 0) apply(b, mb);
  return [dot(a, ma) + dot(b, mb), Math.abs(dot(a, mb) - dot(b, ma))];
}
