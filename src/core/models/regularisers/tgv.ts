/**
 * Second-order total generalised variation (Bredies, Kunisch and Pock, 2010), with Huber's rounding:
 *
 *     Σ H(|∇x − v/α|) + Σ H(|Ev|)
 *
 * The field v, which is solved for with x, is the image's rise over α pixels, and E is its
 * symmetrised gradient. A slope is thus free, where TV makes stairs of it. The larger α is, the
 * more a change of slope costs, and the nearer the result is to TV's.
 */
import { huber } from '../../functionals/huber.ts';
import { channelOf, DIFFERENCE_NORM_SQUARED, differencesOf } from '../../operators/differences.ts';
import type { LinearOperator } from '../../operators/operator.ts';
import { pixelCount, type Shape } from '../../space.ts';
import type { Regulariser } from './regulariser.ts';

/** α where none is given. On ramps, cones and domes up to 128², the error is least near it. */
export const DEFAULT_TGV_RATIO = 3;

/** α is a length, so on a finer grid it takes more pixels. Larger ones gain little, and are slower. */
export function automaticTgvRatio(shape: Shape): number {
  return Math.max(DEFAULT_TGV_RATIO, Math.max(...shape) / 48);
}

export const tgv: Regulariser = {
  label: 'TGV',
  channels: (dimension) => 1 + dimension,
  blocks(shape, { lambda, epsilon, tgvRatio = DEFAULT_TGV_RATIO }) {
    const functional = huber(lambda, epsilon, pixelCount(shape));
    return [
      { operator: gradientLessSlope(shape, tgvRatio), functional },
      { operator: symmetrisedGradient(shape), functional },
    ];
  },
  /** That of the matrix of the parts' norms, (‖∇‖ 1/α; 0 ‖∇‖). */
  normSquared: (dimension, { tgvRatio = DEFAULT_TGV_RATIO }) =>
    (1 / tgvRatio + Math.sqrt(tgvRatio ** -2 + 4 * dimension * DIFFERENCE_NORM_SQUARED)) ** 2 / 4,
  // As slopes are free, TGV can smooth harder than TV. These give the least error on such
  // objects without blurring their edges much more, and this τ the fewest iterations.
  automatic: { lambda: 1.3, width: 0.5, tau: 0.5 },
};

/** (x, v) ↦ ∇x − v/α, and zero where a pixel has no next one. */
function gradientLessSlope(shape: Shape, ratio: number): LinearOperator {
  const n = pixelCount(shape);
  const differences = differencesOf(shape);
  return {
    rows: shape.length * n,
    columns: (1 + shape.length) * n,
    forward(u, out) {
      out.fill(0);
      differences.forEach((along, k) => {
        along.add(u, channelOf(out, k, n));
        along.addWhereDefined(channelOf(u, 1 + k, n), channelOf(out, k, n), -1 / ratio);
      });
    },
    adjoint(p, out) {
      out.fill(0);
      differences.forEach((along, k) => {
        along.addTransposed(channelOf(p, k, n), out);
        along.addWhereDefined(channelOf(p, k, n), channelOf(out, 1 + k, n), -1 / ratio);
      });
    },
  };
}

/**
 * (x, v) ↦ the upper triangle of (∇v + ∇vᵀ)/2, row by row. An entry off the diagonal stands for
 * two, so it is multiplied by √2. In 2-D that is D₀v₀, (D₁v₀ + D₀v₁)/√2 and D₁v₁.
 */
function symmetrisedGradient(shape: Shape): LinearOperator {
  const n = pixelCount(shape);
  const differences = differencesOf(shape);
  const axes = [...shape.keys()];
  const entries = axes.flatMap((a) => axes.slice(a).map((b) => [a, b]));
  const terms = entries.flatMap(([a, b], entry) =>
    a === b
      ? [{ entry, along: differences[a], of: 1 + a, factor: 1 }]
      : [
          { entry, along: differences[b], of: 1 + a, factor: Math.SQRT1_2 },
          { entry, along: differences[a], of: 1 + b, factor: Math.SQRT1_2 },
        ],
  );
  return {
    rows: entries.length * n,
    columns: (1 + shape.length) * n,
    forward(u, out) {
      out.fill(0);
      for (const { entry, along, of, factor } of terms) {
        along.add(channelOf(u, of, n), channelOf(out, entry, n), factor);
      }
    },
    adjoint(p, out) {
      out.fill(0);
      for (const { entry, along, of, factor } of terms) {
        along.addTransposed(channelOf(p, entry, n), channelOf(out, of, n), factor);
      }
    },
  };
}
