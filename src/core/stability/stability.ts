/**
 * Whether a pair has a growing mode, from R and V* alone. The steps are scalar: τ = σ = 1/√|μ| for
 * V*R's largest eigenvalue μ, which for a close pair is the paper's 1/‖A‖.
 */
import * as v from 'valibot';
import { leastSquares } from '../functionals/leastSquares.ts';
import { ridge } from '../functionals/ridge.ts';
import type { OperatorPair } from '../solvers/primalDual.ts';
import type { Convexity } from '../theory/steps.ts';
import { flag, integerIn, numberIn, validate } from '../validate.ts';
import type { Complex } from './arnoldi.ts';
import { findGrowth, type StabilityStatus } from './growth.ts';
import { findLeftmost } from './leftmost.ts';
import { chambollePockPart } from './linearPart.ts';

export interface StabilityOptions extends Partial<Convexity> {
  /** V* is known to be R's adjoint. Then no mode grows, and only a short search is made. */
  matched?: boolean;
  /** A multiple of the usual length of the search. */
  effort?: number;
  /** In the place of `effort`: the products with V*R for each of the two searches. */
  products?: number;
  seed?: number;
  onProgress?: (products: number) => void;
}

export interface Stability {
  status: StabilityStatus;
  leftmost: Complex;
  /** False if the search for it ran out of products, and it is only an estimate. */
  leftmostSettled: boolean;
  /** The factor by which the fastest mode grows in one iteration. */
  growth: number;
  /** τ = σ */
  step: number;
  /** Ritz values, which outline V*R's spectrum. Each stands for its conjugate too. */
  spectrum: Complex[];
  /** The image of the growing mode. */
  mode?: Float32Array;
}

export const EFFORTS = { min: 0.001, max: 1000 };
export const LEAST_PRODUCTS = 30;
const MATCHED_PRODUCTS = 500;
/** A leftmost eigenvalue decides only if it would still grow at this much less. */
const LEFTMOST_DOUBT = { settled: 0.03, rough: 0.25 };

const modulus = v.optional(numberIn(0, 1e100), 0);
const shapeSchema = v.object({ rows: integerIn(1, 2 ** 31), columns: integerIn(1, 2 ** 31) });
const optionsSchema = v.object({
  gammaG: modulus,
  gammaF: modulus,
  matched: v.optional(flag),
  effort: v.optional(numberIn(EFFORTS.min, EFFORTS.max)),
  products: v.optional(integerIn(LEAST_PRODUCTS, 1e9)),
  seed: v.optional(integerIn(0, 2 ** 32 - 1), 1),
});

/** At effort 1, some seconds' worth. A 2-D projector's work is about its rays times the image's side. */
export function productsFor(
  { rows, columns, entries }: Pick<OperatorPair, 'rows' | 'columns' | 'entries'>,
  effort = 1,
): number {
  const work = (entries ? 2 * entries : rows * Math.sqrt(columns)) + 10 * (rows + columns);
  const usual = Math.max(200, Math.min(30_000, 1e10 / work));
  return Math.max(LEAST_PRODUCTS, Math.round(effort * usual));
}

export function stability(given: OperatorPair, options: StabilityOptions = {}): Stability {
  const { gammaG, gammaF, seed, matched, ...asked } = validate(optionsSchema, options, 'Stability');
  validate(shapeSchema, given, 'The operator pair');
  const pair = counting(given, options.onProgress);
  const products = asked.products ?? productsFor(given, asked.effort);
  const found = findLeftmost(pair, matched ? Math.min(products, MATCHED_PRODUCTS) : products, {
    seed,
    worthMore: ([re]) => !asked.products && !matched && re < -gammaG * gammaF,
  });
  const { converged, outline: spectrum } = found;
  // R*R has no negative eigenvalue, and with fewer rays than pixels it has 0.
  const leftmostSettled = found.settled || Boolean(matched && pair.rows < pair.columns);
  const leftmost: Complex = matched ? [Math.max(0, found.leftmost[0]), 0] : found.leftmost;
  const step = 1 / Math.sqrt(Math.max(...spectrum.map((mu) => Math.hypot(...mu))) || 1);
  const growthAt = (share: number) =>
    scalarGrowth([share * leftmost[0], leftmost[1]], step, { gammaG, gammaF });
  const common = { leftmost, leftmostSettled, step, spectrum };
  if (matched) return { status: 'stable', growth: growthAt(1), ...common };

  const { status, factor, mode } = findGrowth(
    scalarPart(pair, step, { gammaG, gammaF }),
    products,
    seed,
  );
  const growth = converged ? Math.max(factor, growthAt(1)) : factor;
  // The two searches are independent, and either may be the one that finds a growing mode.
  const doubt = LEFTMOST_DOUBT[leftmostSettled ? 'settled' : 'rough'];
  const grows = converged && leftmost[0] < 0 && growthAt(1 - doubt) > 1;
  return status === 'undecided' && grows
    ? { status: 'unstable', growth: growthAt(1), ...common, mode: found.mode }
    : { status, growth, ...common, mode };
}

function scalarPart(pair: OperatorPair, step: number, { gammaG, gammaF }: Convexity) {
  const { rows, columns, forward, backproject } = pair;
  const block = {
    operator: { rows, columns, forward, adjoint: backproject },
    functional: leastSquares(new Float64Array(rows), 1 / gammaF),
  };
  const problem = { space: { shape: [columns], channels: 1 }, g: ridge(gammaG), blocks: [block] };
  return chambollePockPart(problem, { tau: step, blocks: [{ sigma: step }] });
}

function counting(pair: OperatorPair, onProgress?: (products: number) => void): OperatorPair {
  let products = 0;
  return {
    rows: pair.rows,
    columns: pair.columns,
    backproject: (y, out) => pair.backproject(y, out),
    forward(x, out) {
      pair.forward(x, out);
      onProgress?.(++products);
    },
  };
}

/** With τ = σ and ω = 1, each eigenvalue μ of V*R has a 2 × 2 iteration. This is its growth factor. */
export function scalarGrowth([re, im]: Complex, step: number, { gammaG, gammaF }: Convexity) {
  const [a, b] = [1 / (1 + step * gammaG), 1 / (1 + step * gammaF)];
  // Its eigenvalues solve (z − a)(z − b) + m(2z − 1) = 0, with m = abτσμ.
  const [mRe, mIm] = [a * b * step ** 2 * re, a * b * step ** 2 * im];
  const [midRe, midIm] = [(a + b) / 2 - mRe, -mIm];
  const [dRe, dIm] = [midRe ** 2 - midIm ** 2 - a * b + mRe, 2 * midRe * midIm + mIm];
  const [root, angle] = [Math.sqrt(Math.hypot(dRe, dIm)), Math.atan2(dIm, dRe) / 2];
  const [x, y] = [root * Math.cos(angle), root * Math.sin(angle)];
  return Math.max(Math.hypot(midRe + x, midIm + y), Math.hypot(midRe - x, midIm - y));
}
